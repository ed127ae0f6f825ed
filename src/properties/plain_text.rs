//! Ranked and consuming rules, and grammars that read plain text, held to the reference interpreter.

use super::random::{self, NOTATION, Shape, for_sources};
use super::{BUDGET, interpret, mapped, maps_once};
use crate::runtime::{Engine, Programs, UNMAPPED, pfst};
use crate::settings::Settings;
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
