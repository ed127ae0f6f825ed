use crate::support::{Folder, PHONC};
use std::io::{BufRead, BufReader, Write};

const DEVOICE: &str = "apply examples/papers/german-devoicing.phon";

#[test]
fn white_space_and_punctuation_are_copied() {
    for engine in ["compiled", "reference"] {
        let output = Folder::new()
            .pipe(&format!("{DEVOICE} --engine {engine}"), "/tad/,  (dad)\t!\n\n \u{a0}ad\u{2003}d.\n")
            .ok();
        assert_eq!(output, "/tat/,  (dat)\t!\n\n \u{a0}at\u{2003}t.\n");
    }
}

#[test]
fn declared_punctuation_is_a_segment_and_an_empty_line_is_no_word() {
    let folder = Folder::with_grammar("symbols a h \".\"\nrule r: \".\" -> ∅\nrule s: ∅ -> h / # _");
    assert_eq!(folder.pipe("apply g.phon", "a.\n\n.\n").ok(), "ha\n\nh\n");
}

#[test]
fn a_bad_word_is_reported_and_the_rest_is_done() {
    let folder = Folder::with_grammar("symbols ɡ k a aː ã\nrule r: ɡ -> k / _ #");
    let output = folder.pipe("apply g.phon", "aɡ\na\u{303}ɡ ãag, a:\na\u{200b}\na,a\n").ends(
        1,
        &[
            "<stdin>:2:6:",
            "U+0067",
            "did you mean `ɡ`",
            "<stdin>:2:10:",
            "did you mean `ː`",
            "ZERO WIDTH SPACE",
            "<stdin>:4:2:",
        ],
    );
    assert_eq!(output, "ak\nãk <?>, <?>\n<?>\n<?>\n");
}

#[test]
fn a_missing_file_does_not_stop_the_others() {
    let folder = Folder::new();
    folder.write("words", "tad");
    assert_eq!(
        folder.phonc(&format!("{DEVOICE} nowhere words -w ad")).ends(1, &["cannot read nowhere"]),
        "at\ntat\n"
    );
}

#[test]
fn a_word_in_the_place_of_a_file_points_to_the_flag() {
    let folder = Folder::with_grammar("use ipa");
    folder.phonc("apply g.phon kætz").ends(1, &["`-w kætz`"]);
    folder.phonc("apply g.phon -w ta ka.ta /tad/").ends(1, &["`-w ka.ta`", "`-w /tad/`"]);
    folder.phonc("unapply g.phon 'ta ka'").ends(1, &["`-w 'ta ka'`"]);
    assert!(!folder.phonc("apply g.phon words.txt").stderr.contains("-w"));
}

#[test]
fn threads_keep_the_order_and_the_line_numbers() {
    let word = |number: u32| format!("{number:b}").replace('0', "a").replace('1', "d");
    let input: String = (0..120_000)
        .map(|number| if number == 100_000 { "x\n".to_string() } else { word(number) + "\n" })
        .collect();
    let folder = Folder::new();
    folder.write("words", &input);
    for threads in [1, 4] {
        let output =
            folder.phonc(&format!("{DEVOICE} words --threads {threads}")).ends(1, &["words:100001:1:"]);
        assert!(output == input.replace("d\n", "t\n").replace('x', "<?>"));
    }
}

#[test]
fn very_long_words_and_lines_are_mapped() {
    for input in ["tad".repeat(400_000), "tad ".repeat(300_000)] {
        assert!(
            Folder::new().pipe(DEVOICE, &input).ok()
                == format!("{input}\n").replace("d ", "t ").replace("d\n", "t\n")
        );
    }
}

#[test]
fn each_line_is_answered_as_it_is_typed() {
    let folder = Folder::new();
    let mut child = folder.command(PHONC, DEVOICE).spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (word, expected) in [("d\n", "t"), ("tad\n", "tat"), ("\n", ""), ("ada\n", "ada")] {
        input.write_all(word.as_bytes()).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), expected);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    folder.write("words", "tad\n".repeat(500_000));
    let mut child = folder.command(PHONC, &format!("{DEVOICE} words")).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn segmented_words_are_not_cut_again() {
    let folder = Folder::with_grammar("symbols t s ts a\nrule r: ts -> s");
    assert_eq!(
        folder.pipe("apply g.phon --segmented", "a t s  ts\nta\n").ends(1, &["did you mean `t a`"]),
        "a t s s\n<?>\n"
    );
}

#[test]
fn a_long_line_loses_no_word_whatever_space_separates_them() {
    let input = "tatatatatatatad\u{a0}".repeat(1_100_000);
    assert!(Folder::new().pipe(DEVOICE, &input).ok() == input.replace('d', "t") + "\n");
}

#[test]
fn tables_of_derivations_are_full_across_reads() {
    let folder = Folder::new();
    let output =
        folder.write("words", "tadat\n".repeat(50_000)).phonc(&format!("{DEVOICE} words --trace")).ok();
    assert_eq!(output.matches("underlying").count(), 10_000);
}

#[test]
fn the_words_before_a_fault_in_the_encoding_are_mapped() {
    let saved: Vec<u8> =
        "\u{feff}tad\nad d".encode_utf16().chain([0xdc00, 0x61]).flat_map(u16::to_le_bytes).collect();
    assert_eq!(Folder::new().pipe(DEVOICE, saved).ends(1, &["not valid UTF-16LE"]), "tat\nat \n");
}

#[test]
fn a_list_that_looks_segmented_gets_a_note() {
    let folder = Folder::new();
    assert_eq!(
        folder.pipe(DEVOICE, "tad\nd a d\n").ends(0, &["<stdin>:2:", "`--segmented`"]),
        "tat\nt a t\n"
    );
    assert_eq!(folder.pipe(DEVOICE, "tad a dad\na d\n").stderr, "");
}
