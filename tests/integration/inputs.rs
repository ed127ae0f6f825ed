//! Every kind of input gives one result however it was saved.

use crate::support::{Folder, saved_variants};

const FILES: [(&str, &str); 4] = [
    (
        "g.phon",
        "// Nasal vowels\nsegments from \"t.csv\"\nrule r: [+syl] -> [+nasal] / _ n\ntest \"ãtan\" -> \"ãtãn\"\n",
    ),
    ("t.csv", "ipa, syl, nasal\na, +, -\nã, +, +\nn, -, +\nt, -, -\n"),
    ("words", "tan\nãtan\n\ntata\n"),
    ("pairs.csv", "Input, Output\ntan, tãn\nãta, ãta\n"),
];

#[test]
fn encodings_line_ends_and_normal_forms_make_no_difference() {
    let folder = Folder::new();
    for (name, text) in FILES {
        for (variant, bytes) in saved_variants(text) {
            FILES.iter().for_each(|(name, text)| _ = folder.write(name, text));
            folder.write(name, bytes);
            let output = folder.phonc("apply g.phon words").ok().replace("a\u{303}", "ã");
            assert_eq!(output, "tãn\nãtãn\n\ntata\n", "{name} with {variant}");
            assert_eq!(
                folder.phonc("test g.phon --pairs pairs.csv").ok(),
                "correct: 2 of 2 (100.00%)\n",
                "{name} with {variant}"
            );
        }
    }
}

#[test]
fn a_legacy_code_page_is_refused_by_name_or_read_on_request() {
    let folder = Folder::new();
    let latin = |text: &str| text.chars().map(|c| c as u8).collect::<Vec<u8>>();
    for (name, text) in FILES {
        FILES.iter().for_each(|(name, text)| _ = folder.write(name, text));
        folder.write(name, latin(text));
        let command =
            if name == "pairs.csv" { "test g.phon --pairs pairs.csv" } else { "apply g.phon words" };
        folder.phonc(command).ends(1, &["Windows-1252", "`ã`"]);
        if ["words", "pairs.csv"].contains(&name) {
            assert!(!folder.phonc(&format!("{command} --encoding latin-1")).ok().contains("<?>"));
        }
    }
}

#[test]
fn pairs_are_scored_and_the_misses_shown() {
    let folder = Folder::new();
    folder.write("p.tsv", "/tad/\t[tat]\ndad\tdad\nx\tx\n∅\t∅\n");
    let output = folder.phonc("test examples/papers/german-devoicing.phon --pairs p.tsv").ends(1, &[]);
    assert!(
        output.contains("2     dad         dad       dat\n")
            && output.ends_with("correct: 2 of 4 (50.00%)\nno output: 1 of 4 (25.00%)\n"),
        "{output}"
    );
    folder.write("p.tsv", "My data\nid\tSurface form\tUR\n1\ttat\ttad\n");
    folder.phonc("test examples/papers/german-devoicing.phon --pairs p.tsv").ok();
    folder.write("p.tsv", "tad\ttat\ndad\n");
    folder.phonc("test examples/papers/german-devoicing.phon --pairs p.tsv").ends(1, &["line 2"]);
}

#[test]
fn utf16_needs_no_mark_even_without_latin_letters() {
    let folder = Folder::with_grammar("symbols ʃ ə ŋ д а\nrule r: ŋ -> ∅ / _ #");
    for (text, expected) in [("ʃəŋʃəŋ", "ʃəŋʃə\n"), ("\nʃəŋ\r\nдада\r\n", "\nʃə\nдада\n")]
    {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let saved: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
            assert_eq!(folder.write("words", &saved).phonc("apply g.phon words").ok(), expected);
            assert_eq!(folder.pipe("apply g.phon", &saved).ok(), expected);
        }
    }
}

#[test]
fn pairs_are_read_as_people_have_them() {
    for (flags, pairs) in [
        ("", "tad,tat,day; daytime\nad,at,to; at\n"),
        ("", "tad\ttat\t\"\nad\tat\t\"\n"),
        ("", ",underlying,surface\n0,tad,tat\n1,ad,at\n"),
        ("", "0,tad,tat\n1,ad,at\n"),
        ("", "\"underlying\",\"surface\"\n\"1\",\"tad\",\"tat\"\n\"2\",\"ad\",\"at\"\n"),
        ("", "// underlying, then surface\ntad -> tat\nad at\n"),
        ("", "d a d\td a t\ntad ad\ttat at\n"),
        ("--delimiter |", "tad|tat|a,b\nad|at|c,d\n"),
    ] {
        let run = Folder::new()
            .pipe(&format!("test examples/papers/german-devoicing.phon --pairs - {flags}"), pairs);
        assert_eq!(run.ok(), "correct: 2 of 2 (100.00%)\n", "{pairs}");
    }
}

#[test]
fn one_spaced_form_does_not_turn_words_into_segments_in_silence() {
    Folder::new()
        .pipe("learn - -o m.pfst", "tad,tat\nad,at\nd a,d a\n")
        .ends(0, &["-:3: a form here has spaces"]);
}

#[test]
fn another_tools_file_in_the_place_of_a_grammar_points_to_import() {
    let folder = Folder::new();
    folder.write("r.lsc", "shift:\n  k => c / _ i\n");
    for command in ["apply r.lsc -w ki", "check r.lsc", "test r.lsc", "explain r.lsc", "fmt r.lsc"] {
        folder.phonc(command).ends(1, &["Lexurgy", "`phonc import r.lsc -o r.phon`"]);
    }
    folder.write("map.csv", "Orth,Phon\nc,k\n").phonc("check map.csv").ends(1, &["Epitran", "phonc import"]);
    folder.write("config.toml", "alphabet_path = \"a.csv\"\n");
    folder.phonc("check config.toml").ends(1, &["snc2fst", "phonc import"]);
    folder.write("own.lsc", "symbols a b\nrule r: a -> b");
    assert_eq!(folder.phonc("apply own.lsc -w a").ok(), "b\n");
}
