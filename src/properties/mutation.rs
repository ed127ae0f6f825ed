//! Seeded mutation of the three kinds of file. Whatever comes in, nothing may panic.
//! `PHONC_MUTATIONS=200000 cargo test mutated` runs a longer campaign.

use super::load;
use crate::compiler::Grammar;
use crate::lint::check_machine;
use crate::lint::{Space, check};
use crate::render::Voice;
use crate::runtime::{Engine, Layout, Mapper, Outcome, Program, pfst};
use crate::settings::Settings;
use crate::text::pairs::Pairs;
use fastrand::Rng;

const GRAMMARS: [&str; 4] = [
    include_str!("../../examples/finnish.phon"),
    include_str!("../../examples/papers/votic.phon"),
    include_str!("../../examples/papers/rotuman-metathesis.phon"),
    "features f g\ngroup p = f g\ndiacritic ʰ = [+g] on [-f]\nsegment a = [+f]\nsegment t = [-f -g]\nclass X = {a, t tʰ}\n\
     rule r rtl on []: {a, t}$1 -> {[αp], $1 a} / (X)* _ [αp] | # [αp] _ unless _ $1\nexpect r isl 2\ntest \"ta\" -> \"ta\"\n",
];
const PIECES: [&str; 36] = [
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

/// Draws every message, and checks that each points into its file.
fn exercise(grammar: &Grammar) {
    let sources = &grammar.resolved.sources;
    for diagnostic in Voice(&quick()).messages(grammar, &check(grammar, Space::Inventory, &quick())) {
        assert!(sources.text(diagnostic.span.file).get(diagnostic.span.range()).is_some(), "{diagnostic:?}");
        assert!(diagnostic.human(sources, false).contains(diagnostic.code.name()));
        assert!(diagnostic.short(sources).contains(diagnostic.code.name()));
    }
}

fn quick() -> Settings {
    Settings::default().max_states(30)
}

#[test]
fn mutated_grammars_are_checked_or_refused() {
    for mut random in seeds() {
        let source = mutated(GRAMMARS[random.usize(..GRAMMARS.len())].as_bytes(), &mut random);
        exercise(&Grammar::load("g.phon", &source, &|_| Err(std::io::ErrorKind::NotFound.into()), &quick()));
    }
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
        exercise(&Grammar::load("g.phon", b"segments from \"t.csv\"", &|_| Ok(table.clone()), &quick()));
        let text = String::from_utf8_lossy(&table);
        if let Ok(pairs) = Pairs::read(text.to_string(), None) {
            // What was validated is what is given out, in the order of the lines.
            let lines: Vec<usize> = pairs.iter().map(|pair| pair.line).collect();
            assert!(
                lines.len() == pairs.count()
                    && lines.is_sorted()
                    && lines.last() <= Some(&text.lines().count())
            );
        }
    }
}

#[test]
fn mutated_machines_run_or_are_refused() {
    let files = [
        include_str!("../../examples/papers/plateau.phon"),
        include_str!("../../examples/papers/tier-harmony.phon"),
    ];
    let files = files.map(|source| pfst::write(&load(source).plan(&Settings::default())));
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
            let mut outcome = Outcome::default();
            Mapper::new(Engine::Compiled(&plan, Program::new(&plan).as_ref()), Layout::default())
                .map(b"HLLH\ntoe\n", &mut outcome);
            assert_eq!(outcome.text.iter().filter(|&&byte| byte == b'\n').count(), 2);
            assert!(check_machine(&plan, &quick()).cascade.is_some());
            accepted += 1;
        }
    }
    assert!(accepted > 0);
}
