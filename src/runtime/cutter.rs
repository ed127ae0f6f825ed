//! Spelling and cutting as transducers. A letter is a character of an NFD name, as a [`Symbol`].

use crate::fst::{
    Alphabet, Budget, Numbering, StateId, Symbol, TooLarge, Transducer, Word, WordId, heap_bytes,
};
use crate::phonology::Segments;
use crate::text::{TIE, is_unstable, nfc, nfd};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use unicode_normalization::char::{canonical_combining_class, compose};

pub fn letters(text: &str) -> Word {
    nfd(text).chars().map(|c| Symbol(c as u32)).collect()
}

/// The ways in which segments are written.
pub type Spelled<'a> = [(&'a str, Symbol)];

pub fn names<'a>(alphabet: &Alphabet, segments: &'a Segments) -> Vec<(&'a str, Symbol)> {
    alphabet.iter().map(|segment| (segments.name(segment), segment)).collect()
}

/// Segments to letters, but for those that are `left_out`.
pub fn speller(alphabet: &Alphabet, left_out: &[Symbol], segments: &Segments) -> Transducer {
    Transducer::homomorphism(alphabet, |segment| {
        letters(if left_out.contains(&segment) { "" } else { segments.name(segment) })
    })
}

/// Every prefix of every name, with the segment that it is the whole name of.
struct Prefixes {
    texts: Numbering<Word>,
    named: FxHashMap<u32, Symbol>,
    children: FxHashMap<(u32, Symbol), u32>,
}

impl Prefixes {
    const ROOT: u32 = 0;

    fn of(spelled: &Spelled, budget: Budget) -> Result<Prefixes, TooLarge> {
        let mut trie = Prefixes {
            texts: Numbering::starting_with(Word::new()),
            named: FxHashMap::default(),
            children: FxHashMap::default(),
        };
        for &(name, segment) in spelled {
            let name = letters(name);
            let mut node = Prefixes::ROOT;
            for (end, &letter) in (1..).zip(&name) {
                node = *trie.children.entry((node, letter)).or_insert_with(|| {
                    trie.texts.number_holding(name[..end].to_vec(), |text| heap_bytes(text))
                });
            }
            trie.named.insert(node, segment);
            budget.admit_bytes(2 * trie.texts.bytes())?;
        }
        Ok(trie)
    }

    fn descend(&self, node: u32, text: &[Symbol]) -> Option<u32> {
        text.iter().try_fold(node, |node, &letter| self.children.get(&(node, letter)).copied())
    }

    /// The longest name that the prefix `node` starts with, and the letters after it.
    fn longest_name(&self, node: u32) -> Option<(Symbol, &[Symbol])> {
        let text = self.texts.value(node);
        let named =
            |end: usize| Some((*self.named.get(&self.descend(Prefixes::ROOT, &text[..end])?)?, &text[end..]));
        (1..=text.len()).rev().find_map(named)
    }
}

/// Letters to segments, by longest match. It is undefined on a word that cannot be cut.
pub fn cutter(spelled: &Spelled, budget: Budget) -> Result<Transducer, TooLarge> {
    let trie = Prefixes::of(spelled, budget)?;
    let all_letters: Alphabet = trie.children.keys().map(|key| key.1).collect();
    budget.admit(0, trie.texts.count() * all_letters.size())?;
    let mut machine = Transducer::new(all_letters.clone());
    machine.ensure_state(StateId(trie.texts.count() as u32 - 1));
    machine.set_final(StateId::START, &[]);
    // Shorter prefixes first: giving up on a longer name falls back on their arcs.
    let mut nodes: Vec<u32> = (0..trie.texts.count() as u32).collect();
    nodes.sort_by_key(|&node| trie.texts.value(node).len());
    let mut children = vec![Vec::new(); nodes.len()];
    trie.children.iter().for_each(|(&(node, letter), &child)| children[node as usize].push((letter, child)));
    for node in nodes {
        let mut written = Word::new();
        let fallback = trie.longest_name(node).and_then(|(segment, rest)| {
            written.push(segment);
            machine.walk(StateId::START, rest, &mut written)
        });
        let just_settled = machine.intern(&written);
        for letter in all_letters.iter() {
            match fallback.and_then(|state| machine.arc(state, letter)) {
                None => {}
                // Most arcs are of this kind, and storing their output again would take most of the time.
                Some(arc) if arc.output == WordId::EMPTY => {
                    machine.set_interned_arc(StateId(node), letter, just_settled, arc.next)
                }
                Some(arc) => machine.set_arc(
                    StateId(node),
                    letter,
                    &[&written[..], machine.word(arc.output)].concat(),
                    arc.next,
                ),
            }
        }
        for &(letter, child) in &children[node as usize] {
            machine.set_interned_arc(StateId(node), letter, WordId::EMPTY, StateId(child));
        }
        if let Some(last) = fallback.and_then(|state| machine.final_output(state)) {
            machine.set_final(StateId(node), &[&written[..], last].concat());
        }
        budget.admit_bytes(trie.texts.bytes() + machine.bytes())?;
    }
    Ok(machine)
}

/// Those of the names, those that are composed of one of these and accents that are names, and perhaps their capitals.
fn typed_characters(spelled: &Spelled, is_caseless: bool) -> BTreeSet<char> {
    /// Its small letter depends on its place in the word.
    const SIGMA: char = 'Σ';
    let spellings = spelled.iter().flat_map(|&(name, _)| [name.to_string(), nfc(name), nfd(name)]);
    let mut characters: BTreeSet<char> = spellings.collect::<String>().chars().collect();
    let accents: Vec<char> =
        spelled.iter().filter_map(|(name, _)| name.parse().ok()).filter(|&c| is_unstable(c)).collect();
    let mut open = Vec::from_iter(characters.iter().copied().filter(|_| !accents.is_empty()));
    while let Some(letter) = open.pop() {
        open.extend(
            accents
                .iter()
                .filter_map(|&accent| compose(letter, accent))
                .filter(|&whole| characters.insert(whole)),
        );
    }
    let capitals = characters
        .iter()
        .filter(|_| is_caseless)
        .filter_map(|c| c.to_uppercase().to_string().parse::<char>().ok());
    characters.extend(Vec::from_iter(capitals.filter(|&capital| capital != SIGMA)));
    characters
}

/// UTF-8 bytes to letters, for names as declared, in NFC and in NFD. It is undefined on marks
/// out of canonical order and on other spellings, which are left to the slow path.
pub fn decoder(spelled: &Spelled, is_caseless: bool, budget: Budget) -> Result<Transducer, TooLarge> {
    let characters = typed_characters(spelled, is_caseless);
    let class_of = |letter: Symbol| char::from_u32(letter.0).map_or(0, canonical_combining_class);
    let mut machine =
        Transducer::new(characters.iter().collect::<String>().bytes().map(|b| Symbol(b.into())).collect());
    // A state is the combining class of the last letter, and the bytes of an unfinished character.
    let mut states = Numbering::starting_with((0, Vec::new()));
    let mut state = StateId::START;
    while let Some((last_class, begun)) = states.values().get(state.index()).cloned() {
        for character in characters.iter().filter(|_| begun.is_empty()).map(char::to_string) {
            let output = letters(&if is_caseless { character.to_lowercase() } else { character.clone() });
            let bytes = character.as_bytes();
            if (1..last_class).contains(&class_of(output[0])) {
                continue;
            }
            let mut from = state;
            for (read, &byte) in (1..).zip(bytes) {
                let done = read == bytes.len();
                let key = if done {
                    (class_of(output[output.len() - 1]), Vec::new())
                } else {
                    (last_class, bytes[..read].to_vec())
                };
                let next = StateId(states.number(key));
                machine.set_arc(from, Symbol(byte.into()), if done { &output } else { &[] }, next);
                from = next;
            }
        }
        if begun.is_empty() {
            machine.set_final(state, &[]);
        }
        budget.admit_bytes(machine.bytes())?;
        state.0 += 1;
    }
    Ok(machine)
}

/// UTF-8 bytes to segments, where one space stands between each two. Any other spacing is left to the slow path, and
/// so is a spelling without its name's tie, since the output then does without ties too.
pub fn token_reader(spelled: &Spelled, segments: &Segments, budget: Budget) -> Result<Transducer, TooLarge> {
    let is_plain = |&&(name, segment): &&(&str, Symbol)| {
        !name.contains(char::is_whitespace) && (name.contains(TIE) || !segments.name(segment).contains(TIE))
    };
    let tokens = spelled
        .iter()
        .filter(is_plain)
        .flat_map(|&(name, segment)| [name.to_string(), nfc(name), nfd(name)].map(|token| (token, segment)));
    let (tokens, byte): (Vec<_>, _) = (tokens.collect(), |byte: u8| Symbol(byte.into()));
    let mut machine =
        Transducer::new(tokens.iter().flat_map(|token| token.0.bytes()).chain([b' ']).map(byte).collect());
    for (token, segment) in tokens {
        let end = token.bytes().map(byte).fold(StateId::START, |state, read| {
            let next = machine.next(state, read).unwrap_or(StateId(machine.state_count() as u32));
            machine.set_arc(state, read, &[], next);
            next
        });
        machine.set_arc(end, byte(b' '), &[segment], StateId::START);
        machine.set_final(end, &[segment]);
        budget.admit(machine.state_count(), machine.state_count() * usize::from(u8::MAX))?;
    }
    Ok(machine)
}

/// Copies just the strings over `alphabet` that a user can type: those that the `inventory` cuts back into themselves.
pub fn typeable(
    alphabet: &Alphabet,
    inventory: &Alphabet,
    segments: &Segments,
    budget: Budget,
) -> Result<Transducer, TooLarge> {
    let trie = Prefixes::of(&names(inventory, segments), budget)?;
    let names: Vec<Word> = alphabet.iter().map(|segment| letters(segments.name(segment))).collect();
    let initials: Alphabet = names.iter().filter_map(|name| name.first().copied()).collect();
    let mut extensible = vec![false; trie.texts.count()];
    for &(node, _) in trie.children.keys().filter(|key| initials.contains(key.1)) {
        extensible[node as usize] = true;
    }
    let mut machine = Transducer::new(alphabet.clone());
    // A state is the set of longer names that are begun, and that the next segments must not finish; and
    // whether the word space came last, unless nothing is read yet; and the joint that the last segment ends in.
    let has_space = segments.word_space().is_some_and(|space| alphabet.contains(space));
    let mut states = Numbering::starting_with((Vec::<u32>::new(), (!has_space).then_some(false), None));
    let mut state = StateId::START;
    while let Some((begun, is_after_space, joint)) = states.values().get(state.index()).cloned() {
        budget.admit(states.count(), states.count() * alphabet.size())?;
        if is_after_space != Some(true) {
            machine.set_final(state, &[]);
        }
        for (segment, name) in alphabet.iter().zip(&names) {
            let finishes = |&node: &u32| {
                (1..=name.len())
                    .any(|end| trie.descend(node, &name[..end]).is_some_and(|n| trie.named.contains_key(&n)))
            };
            let is_space = Some(segment) == segments.word_space();
            let is_joined = joint.is_some() && segments.joint_before(segment) == joint;
            if !is_joined && !begun.iter().any(finishes) && (!is_space || is_after_space == Some(false)) {
                let longer =
                    begun.iter().chain(&[Prefixes::ROOT]).filter_map(|&node| trie.descend(node, name));
                let still_begun = longer.filter(|&node| extensible[node as usize]).collect();
                let next = states.number((still_begun, Some(is_space), segments.joint_after(segment)));
                machine.set_arc(state, segment, &[segment], StateId(next));
            }
        }
        state.0 += 1;
    }
    Ok(machine)
}
