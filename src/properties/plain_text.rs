//! Ranked and consuming rules, and grammars that read plain text, held to the reference interpreter.

use super::random::{self, NOTATION, Shape, for_sources};
use super::{BUDGET, interpret, load, mapped, maps_once};
use crate::runtime::{Engine, Programs, UNMAPPED, pfst};
use crate::settings::Settings;
use crate::text::nfd;
use fastrand::Rng;

#[test]
fn a_rule_that_chooses_among_its_sites_agrees_with_the_reference() {
    let shape = Shape { segments: 2..=3, rules: 1..=1, selecting: true, ..NOTATION };
    for_sources(
        600,
        |random| random::source(&shape, random),
        |grammar, source, random| {
            let (nft, mut segments) = (grammar.cascade.nft(BUDGET), grammar.cascade.segments.clone());
            let typed = grammar.cascade.inventory.alphabet.with(segments.find("=").filter(|_| random.bool()));
            let Some(wider) = grammar.cascade.widened(grammar.rules(), &typed, segments.clone(), BUDGET)
            else {
                return;
            };
            for word in (0..40).map(|_| random::word(&typed, 9, random)) {
                let expected = interpret(grammar.rules(), &word, &mut segments);
                let found = wider.apply(&word).map(|output| wider.segments.spell(&output));
                assert_eq!(found, Ok(segments.spell(&expected)), "{} in\n{source}", segments.spell(&word));
                if let Some(nft) = nft.as_ref().ok().filter(|nft| nft.alphabet().covers(&word)) {
                    assert!(maps_once(nft, &word, &expected), "one machine on {word:?} in\n{source}");
                }
            }
        },
    );
}

const CHARACTERS: [&str; 16] =
    ["a", "a", "e", "t", "t", "s", "k", "x", "é", "ü", "\u{301}", "\u{303}", "ː", "ˈ", "A", ","];

fn plain_grammar(random: &mut Rng) -> String {
    let mut pick = |options: &[&'static str]| *random.choice(options).unwrap();
    let mut source = format!(
        "spelling {} {} {}\nprivative long high stress\nletters a e t s k {}\n",
        pick(&["open", "open", ""]),
        pick(&["", "caseless"]),
        pick(&["verbatim", "verbatim", "decomposed", ""]),
        pick(&["", "ts", "é", "◌̃", "X"])
    );
    source += pick(&[
        "",
        "diacritic ː = [+long]\n",
        "diacritic ː = [+long]\ndiacritic ◌́ = [+high]\ndiacritic ˈ◌ = [+stress]\nfloating ◌́ ˈ\n",
        "diacritic sk = [+long]\ndiacritic ˈ◌ = [+stress]\nfloating ˈ\n",
    ]);
    for number in 0..3 {
        let change = pick(&[
            "a -> e",
            "ae -> a",
            "a -> ea",
            "t -> s",
            "{at, ta} -> {k, sk}",
            "a e -> e ∅",
            "a! -> e",
            "a -> e!",
            "[!a !t] -> k",
            "[] -> [+long]",
            "[+long] -> [-long]",
            "ˈt -> k",
            "[]$1 a -> a $1",
            "[]$1 $1 -> $1",
            "∅ -> e",
        ]);
        source += &format!(
            "rule r{number}: {change} / {}\n",
            pick(&["_", "_ #", "_ [!t]", "\\p{L} _", "a _", "[] _ t"])
        );
    }
    source
}

#[test]
fn plain_text_is_read_alike_by_the_tables_the_interpreter_and_a_file() {
    let mut undeclared = 0;
    for_sources(250, plain_grammar, |grammar, source, random| {
        let word =
            |_| String::from_iter((0..random.usize(1..6)).filter_map(|_| random.choice(CHARACTERS))) + "\n";
        // The second half is mapped once the tables have been widened.
        let text = String::from_iter((0..60).map(word)).repeat(if random.usize(..10) == 0 { 150 } else { 1 });
        let (plan, programs) =
            (grammar.plan(&Settings::default()), [Programs::default(), Programs::default()]);
        let expected = mapped(grammar.interpreter(), &text);
        let tables = mapped(
            Engine { rules: Some(grammar.rules()), ..Engine::compiled(&plan, Some(&programs[0])) },
            &text,
        );
        let loaded = pfst::read(&pfst::write(&plan)).unwrap();
        let from_file = mapped(Engine::compiled(&loaded, Some(&programs[1])), &text);
        for (((word, expected), tables), from_file) in
            text.lines().zip(expected.lines()).zip(tables.lines()).zip(from_file.lines())
        {
            assert_eq!(tables, expected, "{word} in\n{source}");
            assert!(
                from_file == expected || from_file.contains(UNMAPPED),
                "{word}: {from_file}, not {expected}, in\n{source}"
            );
            undeclared += usize::from(from_file.contains('x'));
        }
    });
    assert!(undeclared > 100, "{undeclared}");
}

/// Holds the tables and a file to the interpreter on random words, which are repeated until the tables have been widened.
/// Returns the words that the rules change.
fn assert_engines_agree(source: &str, pieces: &[&str], random: &mut Rng) -> usize {
    let grammar = load(source);
    assert!(!grammar.has_errors(), "{source}");
    let word =
        |_| String::from_iter((0..random.usize(1..6)).filter_map(|_| random.choice(pieces).copied())) + "\n";
    let words = String::from_iter((0..100).map(word));
    let expected = mapped(grammar.interpreter(), &words);
    let plan = grammar.plan(&Settings::default());
    let file = pfst::read(&pfst::write(&plan)).unwrap();
    for (plan, rules) in [(&plan, Some(grammar.rules())), (&file, None)] {
        let programs = Programs::default();
        let outputs = mapped(Engine { rules, ..Engine::compiled(plan, Some(&programs)) }, &words.repeat(60));
        for ((word, expected), output) in words.lines().zip(expected.lines()).cycle().zip(outputs.lines()) {
            assert_eq!(output, expected, "{word}, with rules: {}, in\n{source}", rules.is_some());
        }
    }
    let is_changed = |(word, output): &(&str, &str)| nfd(word) != nfd(output) && !output.contains(UNMAPPED);
    words.lines().zip(expected.lines()).filter(is_changed).count()
}

#[test]
fn hangul_is_read_alike_by_the_tables_the_interpreter_and_a_file() {
    const PIECES: [&str; 8] = ["가", "가", "나", "각", "낙", "간", "\u{11a8}", "\u{1100}\u{1161}"];
    let mut random = Rng::with_seed(0);
    for spelling in ["spelling open", "spelling open verbatim", "spelling open decomposed", ""] {
        for letters in ["", "각", "\u{11a8}", "낙 \u{11a8} \u{11ab}"] {
            let source = format!("{spelling}\nletters 가 나 {letters}\nrule r: 가 -> 나");
            assert!(assert_engines_agree(&source, &PIECES, &mut random) > 0, "{source}");
        }
    }
}

#[test]
fn a_verbatim_file_with_syllables_maps_every_word_that_its_grammar_does() {
    let mut random = Rng::with_seed(0);
    for spelling in ["verbatim", "decomposed", "caseless verbatim"] {
        for rule in ["optional: σ -> [+stress] / _ #", "optional: [t +coda] -> s", ": a -> e / _ . t"] {
            let source = format!(
                "spelling {spelling}\nletters a e t s\nsyllables:\n nucleus {{a, e}}\n onset {{t, s}}\n coda t\nrule r {rule}"
            );
            assert!(
                assert_engines_agree(&source, &["a", "a", "e", "t", "t", "s", "ˈ", "."], &mut random) > 0,
                "{source}"
            );
        }
    }
}

#[test]
fn the_order_in_which_a_rule_writes_marks_of_different_classes_does_not_matter() {
    const MARKS: [&str; 4] = ["\u{64e}", "\u{650}", "\u{651}", "\u{323}"];
    let mut changed = 0;
    for mut random in (0..60).map(Rng::with_seed) {
        let mut marks = MARKS;
        random.shuffle(&mut marks);
        let named = &mut marks[..random.usize(2..=3)];
        let clause = *random
            .choice(&["M -> x", "b M -> x", "b -> x / _ M", "∅ -> x / M _ b", "b -> x unless _ M"])
            .unwrap();
        let word = |_| {
            String::from_iter(["b"].into_iter().chain(MARKS.into_iter().filter(|_| random.bool()))) + "b\n"
        };
        let words = String::from_iter((0..60).map(word));
        let output_for = |named: &[&str]| {
            let grammar = load(&format!(
                "spelling decomposed\nletters b x {}\nrule r: {}",
                MARKS.join(" "),
                clause.replace('M', &named.join(" "))
            ));
            let plan = grammar.plan(&Settings::default());
            let output = mapped(grammar.interpreter(), &words);
            assert_eq!(mapped(Engine::compiled(&plan, None), &words), output, "{clause} with {named:?}");
            output
        };
        let output = output_for(named);
        named.rotate_left(1);
        assert_eq!(output_for(named), output, "{clause} with {named:?}");
        changed += usize::from(output.contains('x'));
    }
    assert!(changed > 40, "{changed}");
}
