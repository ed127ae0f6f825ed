//! Seeded mutation of the three kinds of file. Whatever comes in, nothing may panic, a refusal must
//! point at a place in the file, and what is accepted must work.
//! `PHONC_MUTATIONS=200000 cargo test mutated` runs a longer campaign.

use super::registers::with_all_registers;
use super::{interpret, load, mapped, random};
use crate::compiler::Grammar;
use crate::lint::{Space, check, check_machine};
use crate::render::Voice;
use crate::runtime::{Engine, Programs, pfst};
use crate::settings::Settings;
use crate::text::nfd;
use crate::text::pairs::Pairs;
use fastrand::Rng;

const GRAMMARS: [&str; 5] = [
    "use ipa\nfloating long\ntransparent \"%\"\nsegment y = j\ninventory a tʃʰ t͜s n̊ ᵐb g y\nrule r disjunctive nearest:\n  [V <+long>] -> [+high] / \
     C₁² (+ (C^0..2)) _ <ˈ>\nelse\n  Vː -> V\nsearch s:\n  INR = 𝒩({+son})\n  TRM = {[], #}\n  DIR = LEFT\n  OUT = λsᵢ. sᵢ ⊔ π_{BACK}(sⱼ)\ntest \"a:+g\" -> \"ag\"\n",
    include_str!("../../examples/finnish.phon"),
    include_str!("../../examples/papers/votic.phon"),
    include_str!("../../examples/papers/rotuman-metathesis.phon"),
    "features f g\ngroup p = f g\ndiacritic ʰ = [+g] on [-f]\nsegment a = [+f]\nsegment t = [-f -g]\nclass X = {a, t tʰ}\n\
     rule r rtl on []: {a, t}$1 -> {[αp], $1 a} / (X)* _ [αp] | # [αp] _ unless _ $1\nexpect r isl 2\ntest \"ta\" -> \"ta\"\n",
];
const PIECES: [&str; 44] = [
    "[",
    "]",
    "{",
    "}",
    "(",
    ")",
    "*",
    "_",
    "#",
    "∅",
    "->",
    "/",
    "|",
    ",",
    ":",
    "\"",
    "$1",
    "$2",
    "α",
    "+",
    "-",
    "0",
    "\n",
    " ",
    "\t",
    ";",
    "\r",
    "\u{303}",
    "ʰ",
    "\u{200b}",
    " unless ",
    "\nrule x: ",
    "\nclass V = ",
    "\nuse ipa\n",
    " ltr",
    "𝔞",
    "<",
    ">",
    "₁",
    "₀³",
    "\u{361}",
    "ⁿ",
    "◌",
    "\nelse\n",
];

fn seeds() -> impl Iterator<Item = Rng> {
    (0..std::env::var("PHONC_MUTATIONS").map_or(1_000, |count| count.parse().unwrap())).map(Rng::with_seed)
}

fn mutated(original: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..=3) {
        let at = random.usize(..=bytes.len());
        let end = bytes.len().min(at + random.usize(..8));
        let from = random.usize(..=bytes.len());
        match random.u8(..8) {
            0 => drop(bytes.splice(at..end.min(at + 1), [random.u8(..)])),
            1 => drop(bytes.splice(at..end.min(at + 1), [random.u8(..4)])),
            2 | 3 => drop(bytes.drain(at..end)),
            4 => drop(bytes.splice(at..at, bytes[from..bytes.len().min(from + 30)].to_vec())),
            _ => drop(bytes.splice(at..at, PIECES[random.usize(..PIECES.len())].bytes())),
        }
    }
    bytes
}

/// Checks that each message is drawn at its place, and that a grammar that compiles maps words as the
/// interpreter does. Returns whether it compiles.
fn exercise(grammar: &Grammar, random: &mut Rng) -> bool {
    let sources = &grammar.resolved.sources;
    let messages = Voice(&quick()).messages(grammar, &check(grammar, Space::Inventory, &quick()));
    assert!(!grammar.has_errors() || messages.iter().any(|message| message.is_error()), "a silent refusal");
    for message in messages {
        let text = sources.text(message.span.file);
        assert!(text.get(message.span.range()).is_some(), "{message:?} in\n{text}");
        let line = 1 + text[..message.span.range().start].matches('\n').count();
        let place = format!("{}:{line}:", sources.file_name(message.span.file));
        for drawn in [message.human(sources, false), message.short(sources)] {
            assert!(drawn.contains(&place), "{place} in\n{drawn}");
        }
        assert_ne!(message.code.name(), "internal", "{message:?} in\n{text}");
    }
    let (alphabet, mut segments) = (&grammar.cascade.inventory.alphabet, grammar.cascade.segments.clone());
    let compiles = !grammar.has_errors() && grammar.stopped.is_none() && alphabet.size() > 0;
    for word in (0..if compiles { 5 } else { 0 }).map(|_| random::word(alphabet, 8, random)) {
        assert_eq!(grammar.cascade.apply(&word), Ok(interpret(grammar.rules(), &word, &mut segments)));
    }
    compiles
}

fn quick() -> Settings {
    Settings::default().max_states(30)
}

#[test]
fn mutated_grammars_are_checked_or_refused() {
    let mut compiled = 0;
    for mut random in seeds() {
        let source = mutated(GRAMMARS[random.usize(..GRAMMARS.len())].as_bytes(), &mut random);
        let grammar =
            Grammar::load("g.phon", &source, &|_| Err(std::io::ErrorKind::NotFound.into()), &quick());
        compiled += usize::from(exercise(&grammar, &mut random));
    }
    assert!(compiled > seeds().count() / 20, "{compiled}");
}

#[test]
fn mutated_tables_are_read_or_refused() {
    let tables = [
        "ipa,syl,\"back ness\"\na,+,-\ni,+,0\nt,-,\n",
        "My table\n\n\tp\tb\tã\nvoice\t−\t+\t+\nnasal\t-\t-\t+\n",
        "syl;voice\na;+;+\n",
    ];
    for mut random in seeds() {
        let table = mutated(tables[random.usize(..tables.len())].as_bytes(), &mut random);
        let grammar = Grammar::load("g.phon", b"segments from \"t.csv\"", &|_| Ok(table.clone()), &quick());
        exercise(&grammar, &mut random);
        let text = String::from_utf8_lossy(&table);
        let Ok(pairs) = Pairs::read(text.to_string(), None) else { continue };
        assert_eq!(pairs.iter().count(), pairs.count());
        // Quotes and spaces may be dropped, and a cell may go on over several lines, but nothing is made up.
        let lines: Vec<String> = text.replace("\r\n", "\n").split(['\n', '\r']).map(nfd).collect();
        for pair in pairs.iter() {
            let (rest, forms) =
                (lines[pair.line - 1..].concat(), nfd(&[&pair.input[..], &pair.output].concat()));
            let mut rest = rest.chars();
            let is_there = forms.chars().filter(|c| !c.is_whitespace()).all(|c| rest.any(|own| own == c));
            assert!(is_there, "{forms:?} on line {} of {text:?}", pair.line);
        }
    }
}

#[test]
fn mutated_machines_run_or_are_refused() {
    let files = [
        include_str!("../../examples/papers/plateau.phon"),
        include_str!("../../examples/papers/tier-harmony.phon"),
    ];
    let captures = load(
        "features f\nsegment H = [+f]\nsegment L = [-f]\nrule r ltr: []$1 []$2 -> $2 [+f] H / $1 _ unless _ $2",
    );
    let grammars = files.map(load).into_iter().chain([with_all_registers(&captures).unwrap()]);
    let files: Vec<_> = grammars.map(|grammar| pfst::write(&grammar.plan(&Settings::default()))).collect();
    let mut accepted = 0;
    for mut random in seeds() {
        let original = &files[random.usize(..files.len())];
        let damaged = mutated(original, &mut random);
        assert!(damaged == *original || pfst::read(&damaged).is_err(), "damage must be noticed");
        // With a header to match, the damage reaches the validation behind the checksum.
        let body = mutated(&original[24..], &mut random);
        let resealed = [
            &original[..12],
            &(body.len() as u64).to_le_bytes(),
            &crc32fast::hash(&body).to_le_bytes(),
            &body,
        ]
        .concat();
        if let Ok(plan) = pfst::read(&resealed) {
            let [by_tables, by_passes] = [Some(&Programs::default()), None]
                .map(|program| mapped(Engine::compiled(&plan, program), "HLLH\ntoe\n"));
            assert_eq!((by_tables.lines().count(), &by_tables), (2, &by_passes));
            let rewritten = pfst::write(&plan);
            assert_eq!(pfst::write(&pfst::read(&rewritten).unwrap()), rewritten);
            assert!(check_machine(&plan, &quick()).cascade.is_some());
            accepted += 1;
        }
    }
    assert!(accepted > 0);
}
