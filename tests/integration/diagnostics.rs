//! A snapshot of every kind of message. Review changes with `cargo insta review`.

use crate::support::{Folder, files_in};

const PRELUDE: &str =
    "features voice son\nsegment a = [+son +voice]\nsegment d = [-son +voice]\nsegment t = [-son -voice]\n";

const CASES: &[(&str, &str)] = &[
    (
        "syntax",
        "rule a: d -> t / a\nrule b: d -> / _ #\nrule c d -> t\nrule e: d > t\nrule f: d -> t / _ [+son\nsegmnt x = []\nrule g: d -> t / + _\ntest “a” -> \"a\"",
    ),
    ("unknown-name", "symbols ɡ ã́\nclass Vowel = {a, ã́}\nrule r: ã́ã́g -> Ø / Vowl _ d0\nexpect nothing isl"),
    ("invisible", "rule r: d\u{200b} -> t"),
    ("unknown-feature", "rule r: [-son] -> [-voise]"),
    ("duplicate", "class a = [+son]\nfeatures son\nrule r: d -> t\nrule r: t -> d"),
    ("bad-value", "group all = voice son\nsegment z = [+voice -voice]\nrule r: [voice] -> [+all]"),
    ("unbound-variable", "rule r: d -> [αvoice] / ([αvoice]) _\nrule s: d -> $1"),
    ("variable-clash", "group all = voice son\nrule r: d -> [αvoice] / [αall] _"),
    ("modifier-clash", "rule r ltr rtl: d -> t\nrule s ranked optional: d -> t"),
    ("bad-target", "rule r: d* -> t\nrule s: (d) -> t\nrule u on [+son]: ∅ -> a"),
    ("bad-output", "rule r: {d, t} -> {a, d, t}\nrule s: ∅ -> [+voice]"),
    ("bad-class", "rule r: {d t, a}$1 -> $1"),
    ("bad-search", "search s:\n  inr [-son]\n  dir up"),
    (
        "bad-syllables",
        "syllables:\n  nucleus (a)\n  onset σ\nrule r: d -> [+coda]\nrule s: d . -> t\nrule u: σ d -> t\nrule v: σ -> a\nrule w: d -> σ",
    ),
    ("ambiguous", "rule r: [-son] -> [αvoice] / [αvoice] []* _"),
    ("bad-word", "symbols ɡ\ntest \"tag\" -> \"tak\""),
    ("unreadable", "segments from \"missing.csv\"\nuse ipaa"),
    ("import-cycle", "use \"other.phon\""),
    ("bad-table", "segments from \"bad.csv\""),
    ("limit", "class A = {a, d, t, a a}\nrule r: A A A A A A A -> t"),
    ("too-large", "rule r: d -> t / a [] [] [] [] [] [] [] [] [] [] [] [] [] [] [] [] [] [] [] [] _"),
    ("failed-test", "rule r: d -> t / _ #\nrule s: a -> ∅ / t _ t\ntest \"tad\" -> \"tat\""),
    ("false-expect", "rule r: d -> t / _ #\nexpect r left-osl\nexpect r isl 1\nexpect r isl 3"),
    ("empty-class", "class Odd = [+son -voice]\nrule r: d -> t / {a, [0son]} _"),
    ("no-change", "rule r: t -> [-voice]\nrule s:\n  d -> t\n  d -> a / _ #"),
    ("never-applies", "rule r: d -> t\nrule s: d -> a / _ #"),
    ("twin-segments", "segment e = [+son +voice]"),
    ("table-reading", "segments from \"odd.csv\""),
    ("unnamed-segment", "rule r: [] -> [-voice] / t _"),
    ("likely-intent", "class O = [-son]\nrule r: O[+voice] -> a\nrule s: {t a} -> d"),
    (
        "outlandish-segment",
        "features nasal\ndiacritic ◌̃ = [+nasal]\nclass Outlandish = [+nasal -son]\ninventory a t\nrule r: [] -> [+nasal]",
    ),
    ("stranded", "features syllabic\nsegment i = [+syllabic]\nsyllables:\n  nucleus i\nrule r: i -> ∅ / _ i"),
    ("non-local-overlap", "rule r: a a -> t"),
];

fn messages(command: &str, folder: &Folder) -> String {
    folder.phonc(command).stderr
}

#[test]
fn every_message_is_as_its_snapshot() {
    let mut all = String::new();
    for (name, lines) in CASES {
        let folder = Folder::with_grammar(&format!("{PRELUDE}{lines}\n"));
        folder.write("other.phon", "use \"g.phon\"").write("bad.csv", "ipa,voice,son\nm,+,+\nñ,x,+\n");
        folder.write("odd.csv", "id,ipa,nasal,long\ns1,m,+,-\ns2,mb,\"+,-\",-\ns3,m,+,0\n");
        let drawn = messages(if *name == "failed-test" { "test g.phon" } else { "check g.phon" }, &folder);
        insta::assert_snapshot!(*name, drawn);
        all += &drawn;
    }
    let folder = Folder::new();
    let drawn = messages("import r.lsc", folder.write("r.lsc", "loss:\n  a+ h => *\n"));
    insta::assert_snapshot!("not-imported", drawn);
    all += &drawn;
    for path in files_in("examples/papers", "phon") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let drawn = messages(&format!("check examples/papers/{name}.phon"), &folder);
        if !drawn.is_empty() {
            insta::assert_snapshot!(format!("example-{name}"), drawn);
            all += &drawn;
        }
    }
    for code in folder.phonc("explain").ok().lines().filter_map(|line| line.split(' ').next()) {
        // No grammar is known to cause an internal error; a property test stages one.
        assert!(all.contains(&format!("[{code}]")) || code == "internal", "no snapshot shows {code}");
        assert!(folder.phonc(&format!("explain {code}")).ok().lines().count() > 2);
    }
}

#[test]
fn columns_count_graphemes_in_every_format() {
    let folder = Folder::with_grammar("symbols a\u{303}\u{301}\nrule r: a\u{303}\u{301} -> x\n");
    let error = &folder.phonc("check g.phon --format json").json()["diagnostics"][0];
    assert_eq!((error["line"].as_u64(), error["column"].as_u64()), (Some(2), Some(14)));
    folder.phonc("check g.phon --format short").ends(1, &["g.phon:2:14: error[unknown-name]"]);
    folder.phonc("check g.phon").ends(1, &["g.phon:2:14"]);
}

#[test]
fn colour_appears_only_on_request_away_from_a_terminal() {
    let folder = Folder::with_grammar("rule r: x -> y");
    assert!(!folder.phonc("check g.phon").stderr.contains('\u{1b}'));
    folder.phonc("check g.phon --color always").ends(1, &["\u{1b}[", "g.phon:1:9"]);
}

#[test]
fn warnings_fail_only_when_denied_and_json_is_printed_for_a_missing_file() {
    let folder = Folder::new();
    folder.phonc("check examples/papers/kikongo.phon").ok();
    folder.phonc("check examples/papers/kikongo.phon --deny-warnings").ends(1, &["non-local"]);
    folder.phonc("check examples/turkish.phon --deny-warnings").ok();
    assert_eq!(
        folder.phonc("check nowhere.phon --format json").json()["diagnostics"][0]["code"],
        "unreadable"
    );
    folder.phonc("check").ends(2, &["Usage"]);
}
