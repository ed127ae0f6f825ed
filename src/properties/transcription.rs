//! Any spelling, read alike by the tables, by the slow path and by the interpreter, whatever came before.

use super::{BUDGET, load, mapped};
use crate::runtime::{Engine, Layout, Mapper, Outcome, Programs, UNMAPPED, pfst};
use crate::settings::Settings;
use crate::text::{is_modifier, nfc, nfd};
use fastrand::Rng;

const LETTERS: [&str; 18] =
    ["a", "a", "i", "u", "t", "d", "s", "ʒ", "n", "b", "g", "ɡ", "ɓ", "ǃ", "ʧ", "ˈ", ".", "˩"];
const MARKS: [&str; 18] = [
    "ʰ", "ʷ", "ː", ":", "ⁿ", "ᵐ", "ˀ", "ᵊ", "\u{303}", "\u{300}", "\u{30a}", "\u{325}", "\u{33a}", "\u{320}",
    "\u{32a}", "\u{30c}", "\u{361}", "\u{35c}",
];
const HEADS: [&str; 7] = [
    "use ipa",
    "use ipa\nfloating long grave",
    "use americanist",
    "use ipa\nsymbols ʰ \"ᵐb\"\nsegment ng = ŋ",
    "use ipa\nrule named: {aʰ, ⁿd, kʷʰ, a͡i} -> u / _ .",
    "use ipa\ninventory a aː ã i u t tʰ tʰʷ d s ts n n̊ b g ʒ",
    "use ipa\nfloating long\ninventory a i u t d s t͜s n b ɡ",
];
const RULES: [&str; 8] = [
    ": [-son] -> [-voice] / _ #",
    ": N -> [αplace] / _ [-son αplace]",
    " nearest: [-son] -> [+nasal] / _ N",
    ": a -> i / _ C₀ u",
    ": Vː -> V / _ C",
    ": ∅ -> u / # _ C | C _ C",
    " rtl: V -> [+long] / ˈ C₀ _",
    ": {t, s}$1 {a, i}$2 -> $2 $1",
];

fn pick<'a>(options: &[&'a str], random: &mut Rng) -> &'a str {
    options[random.usize(..options.len())]
}

fn letter(random: &mut Rng) -> String {
    let marks = [0, 0, 0, 0, 1, 1, 2][random.usize(..7)];
    (0..marks).fold(pick(&LETTERS, random).to_string(), |letter, _| letter + pick(&MARKS, random))
}

fn in_layout(engine: Engine, spaced: bool, text: &str) -> String {
    let mut outcome = Outcome::default();
    Mapper::new(engine, Layout { spaced, ..Layout::default() }).map(text.as_bytes(), &mut outcome);
    outcome.into_text()
}

#[test]
fn a_word_in_a_long_list_comes_out_as_it_does_alone() {
    let mut read = 0;
    for seed in 0..42 {
        let mut random = Rng::with_seed(seed);
        let (first, second) = (pick(&RULES, &mut random), pick(&RULES, &mut random));
        let source = format!("{}\nrule r{first}\nrule s{second}", HEADS[seed as usize % HEADS.len()]);
        let (grammar, spaced) = (load(&source), seed % 3 == 2);
        assert!(!grammar.has_errors(), "{source}");
        let word = |random: &mut Rng| {
            let word = (0..random.usize(1..5)).map(|_| letter(random)).collect::<Vec<_>>().join(if spaced {
                " "
            } else {
                ""
            });
            (if random.bool() { nfc(&word) } else { word }) + "\n"
        };
        let words: Vec<String> = (0..250).map(|_| word(&mut random)).collect();
        let alone: Vec<String> =
            words.iter().map(|word| in_layout(grammar.interpreter(), spaced, word)).collect();
        // Words that are read come often, so that both ways of mending a batch are taken.
        let is_rare = |index: usize| alone[index].contains(UNMAPPED) && seed % 2 == 0;
        let order: Vec<usize> =
            (0..12_000).map(|_| random.usize(..words.len())).filter(|&index| !is_rare(index)).collect();
        let plan = grammar.plan(&Settings::default().max_states(200));
        let program = Programs::default();
        let engine = Engine { rules: Some(grammar.rules()), ..Engine::compiled(&plan, Some(&program)) };
        let outputs =
            in_layout(engine, spaced, &order.iter().map(|&index| words[index].as_str()).collect::<String>());
        assert_eq!(outputs.lines().count(), order.len());
        for (output, &index) in outputs.split_inclusive('\n').zip(&order) {
            assert_eq!(output, alone[index], "{} in\n{source}", words[index]);
        }
        read += alone.iter().filter(|output| !output.contains(UNMAPPED)).count();
    }
    assert!(read > 5_000, "{read}");
}

#[test]
fn no_mark_is_lost_where_a_rule_changes_something_else() {
    let grammar = load("use ipa\nrule r: [-son] -> [-voice]\nrule s: V -> [+low -high] / _ i");
    let (script, mut random, mut changed) = (grammar.cascade.segments.script, Rng::with_seed(1), 0);
    let marks = |form: &str| {
        let marks = script.key(form).chars().filter(|&c| is_modifier(c)).collect::<String>();
        // Voicelessness and aspiration have other spellings on a voiceless letter.
        script.key(&marks.replace(['\u{325}', 'ʼ', 'ˀ'], ""))
    };
    for _ in 0..3_000 {
        let word = ["b", "d", "ʒ", "ɡ", "d͡ʐ", "ɢ͡ʁ"][random.usize(..6)].to_string()
            + pick(&MARKS[..16], &mut random)
            + pick(&MARKS[..16], &mut random);
        let output = mapped(grammar.interpreter(), &word);
        assert_eq!(marks(&output), marks(&word), "{word} gives {output}");
        assert!(
            !nfd(&output).contains(['b', 'd', 'ʒ', 'ɡ', 'ɢ', '[']) || output.contains('\u{325}'),
            "{word} gives {output}"
        );
        changed += usize::from(script.key(&output) != script.key(&word));
    }
    assert!(changed > 2_000);
}

const TONAL_HEADS: [&str; 4] = [
    "use ipa\ninventory m t a i",
    "use ipa\ninventory m t a i\nsyllables:\n nucleus V\n onset C\n coda C",
    "symbols m t a i\ntransparent ˥ ˩ ² ¹ ⁴ ⁻ \"|\" 3 5",
    "use ipa\ninventory m t a i\nsymbols ¹a",
];
const TONAL_RULES: [&str; 10] = [
    ": ²¹ -> ⁴ / _ m",
    ": ²¹⁴ -> ²¹",
    ": ˥ -> ˩ / _ #",
    ": {˥, ˩} -> ∅ / _ {m, t} {a, i} ˥˩",
    ": \"3\" -> \"5\"",
    ": a -> ∅ / _ {a, i}",
    ": ∅ -> ˥ / i _",
    " optional: t -> m / _ ˩",
    " phrasal: ∅ -> t / ## _ | _ ##",
    " phrasal: m -> t / \"|\" (#) _",
];
const TONAL_PIECES: [&str; 18] =
    ["m", "t", "a", "a", "i", "ma", "˥", "˥", "˩", "²", "¹", "²¹", "⁴", "⁻", "3", "5", "|", "‖"];

#[test]
fn tones_and_bars_are_read_alike_by_the_tables_the_interpreter_and_a_file() {
    let mut changed = 0;
    for seed in 0..48 {
        let mut random = Rng::with_seed(seed);
        let head = TONAL_HEADS[seed as usize % TONAL_HEADS.len()];
        let first = pick(&TONAL_RULES, &mut random);
        let second = pick(&TONAL_RULES, &mut random);
        let source = format!("{head}\nrule r{first}\nrule s{second}");
        let grammar = load(&source);
        assert!(!grammar.has_errors(), "{source}");

        let is_segmented = seed % 3 == 2;
        let mut line = || {
            let mut line = String::new();
            for _ in 0..random.usize(1..7) {
                line += pick(&TONAL_PIECES, &mut random);
                // Every other list has single words, which go through the tables without being picked out.
                let has_space =
                    if is_segmented { random.u8(..5) > 0 } else { seed % 8 < 4 && random.u8(..5) == 0 };
                line += if has_space { " " } else { "" };
            }
            line.trim_end().to_string() + "\n"
        };
        let lines: String = (0..200).map(|_| line()).collect();
        let expected = in_layout(grammar.interpreter(), is_segmented, &lines);
        changed += lines
            .lines()
            .zip(expected.lines())
            .filter(|(line, output)| line != output && !output.contains(UNMAPPED))
            .count();

        // The later copies of the lines are mapped once the tables have been widened.
        let text = lines.repeat(30);
        let plan = grammar.plan(&Settings::default());
        let file = pfst::read(&pfst::write(&plan.reading_marks(grammar.rules(), BUDGET).unwrap())).unwrap();
        for (plan, rules) in [(&plan, Some(grammar.rules())), (&file, None)] {
            let programs = Programs::default();
            let outputs =
                in_layout(Engine { rules, ..Engine::compiled(plan, Some(&programs)) }, is_segmented, &text);
            assert_eq!(outputs.lines().count(), text.lines().count());
            for ((line, output), expected) in text.lines().zip(outputs.lines()).zip(expected.lines().cycle())
            {
                assert_eq!(output, expected, "{line}, with rules: {}, in\n{source}", rules.is_some());
            }
        }
    }
    assert!(changed > 1_000, "{changed}");
}

#[test]
fn a_file_knows_its_tone_marks() {
    let grammar = load("use ipa\nsymbols 7\nrule r: {²¹⁴, ˧˩̰, \"35\"} -> ∅");
    let file = pfst::read(&pfst::write(&grammar.plan(&Settings::default()))).unwrap();
    for segments in [&grammar.cascade.segments, &file.cascade.segments] {
        let is_tone_mark = |name: &str| segments.is_tone_mark(segments.find(name).unwrap());
        assert_eq!(["˥", "²", "3", "²¹⁴", "˧˩̰", "35"].map(is_tone_mark), [true; 6]);
        assert_eq!(["a", "7", "⁻", "+", "ˈ", "ꜜ"].map(is_tone_mark), [false; 6]);
    }
}
