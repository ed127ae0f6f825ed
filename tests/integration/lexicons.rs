//! `apply --column`.

use crate::support::Folder;

const DEVOICE: &str = "apply examples/papers/german-devoicing.phon";

/// The messages and the output.
fn extended(flags: &str, table: &str) -> (String, String) {
    let run = Folder::new().pipe(&format!("{DEVOICE} {flags}"), table);
    (run.stderr.clone(), run.ok())
}

#[track_caller]
fn assert_extends(flags: &str, table: &str, expected: &str) {
    assert_eq!(extended(flags, table), (String::new(), expected.to_string()));
}

#[track_caller]
fn assert_extends_with_note(flags: &str, table: &str, expected: &str, note: &str) {
    let (messages, output) = extended(flags, table);
    assert!(output == expected && messages.contains(note), "{messages}{output}");
}

#[test]
fn a_lexicon_gains_a_column_and_is_otherwise_left_alone() {
    let folder = Folder::new();
    folder.write(
        "l.csv",
        "\u{feff}My words\r\nid; Form ;gloss\r\n1;tad;\"a; \"\"b\"\"\r\nc\"\r\n\r\n2;\"dad ad\";=1+1\r\n3;x;",
    );
    let expected = "\u{feff}My words\r\nid; Form ;surface;gloss\r\n1;tad;tat;\"a; \"\"b\"\"\r\nc\"\r\n\r\n2;\"dad ad\";dat at;=1+1\r\n3;x;<?>;";
    assert_eq!(folder.phonc(&format!("{DEVOICE} l.csv --column form")).ends(1, &["l.csv:7:3:"]), expected);
    folder.phonc(&format!("{DEVOICE} l.csv --column from")).ends(1, &["did you mean `Form`"]);
    assert_eq!(folder.pipe(&format!("{DEVOICE} --column 2"), "1\ttad\n").ok(), "1\ttad\ttat\n");
    folder.pipe(&format!("{DEVOICE} --column 1"), "a,b\n\"tad,b\nad,c\n").ends(1, &["row 2", "never closed"]);
}

#[test]
fn no_new_cell_is_a_formula() {
    let folder = Folder::with_grammar("symbols a \"+\" \"=\" \"-\" \"@\"\nrule r: a -> ∅ / # _");
    assert_eq!(
        folder.pipe("apply g.phon --column 1", "a=a,1\na+a,2\na-a,3\na@a,4\n").ok(),
        "a=a,'=a,1\na+a,'+a,2\na-a,'-a,3\na@a,'@a,4\n"
    );
}

#[test]
fn a_cell_of_two_lines_survives_the_end_of_a_read() {
    let folder = Folder::new();
    for padding in 0..18 {
        let top = format!("form\t{}\n", "x".repeat(padding));
        folder.write("l.tsv", top.clone() + &"tad\t\"book\nvolume\"\n".repeat(20_000));
        let expected = top.replace('\t', "\tsurface\t") + &"tad\ttat\t\"book\nvolume\"\n".repeat(20_000);
        assert!(folder.phonc(&format!("{DEVOICE} l.tsv --column form")).ok() == expected, "{padding}");
    }
}

#[test]
fn ditto_marks_and_quotations_swallow_no_rows() {
    assert_extends("--column 1", "tad\t\"\ndad\tx\nad\t\"\n", "tad\ttat\t\"\ndad\tdat\tx\nad\tat\t\"\n");
    assert_extends_with_note(
        "--column 1",
        "tad,\"\ndad,x\nad,\"\n",
        "tad,tat,\"\ndad,dat,x\nad,at,\"\n",
        "read as rows",
    );
    assert_extends_with_note(
        "--column 1",
        "tad\t\"come\nad\there\"\n",
        "tad\ttat\t\"come\nad\tat\there\"\n",
        "<stdin>:1: a quote",
    );
}

#[test]
fn a_header_may_leave_columns_unnamed() {
    for flags in ["--column underlying", "--column 2 --header"] {
        assert_extends(flags, ",underlying\n0,tad\n1,ad\n", ",underlying,surface\n0,tad,tat\n1,ad,at\n");
        assert_extends(
            flags,
            "\"underlying\"\t\"x\"\n\"1\"\t\"tad\"\t2\n",
            "\"underlying\"\tsurface\t\"x\"\n\"1\"\t\"tad\"\ttat\t2\n",
        );
    }
    for flags in ["--column underlying", "--column 1 --header"] {
        assert_extends(flags, "underlying,\ntad,day\n", "underlying,surface,\ntad,tat,day\n");
    }
    assert_extends(
        "--column form",
        "Form,\nform,gloss\ntad,day\n",
        "Form,,\nform,surface,gloss\ntad,tat,day\n",
    );
    assert_extends_with_note(
        "--column 1 --header",
        "Nouns\nipa,gloss\ntad,day\n",
        "Nouns,\nipa,surface,gloss\ntad,tat,day\n",
        "row 2 is taken",
    );
}

#[test]
fn segmented_cells_are_known_and_phrases_stay_phrases() {
    let table = "x\td a d\ny\ttad\nz\ta t a d\nw\ttad ad\n";
    assert_extends_with_note(
        "--column 2",
        table,
        "x\td a d\td a t\ny\ttad\ttat\nz\ta t a d\ta t a t\nw\ttad ad\ttat at\n",
        "separate segments",
    );
    assert_extends("--column 1 --segmented", "d a d\n", "d a d\td a t\n");
    assert_extends("--column 1 --unsegmented", "d a d\n", "d a d\tt a t\n");
    assert_extends_with_note(
        "--column 1",
        "tad ad\nd a\n",
        "tad ad\ttat at\nd a\tt a\n",
        "<stdin>:2: each segment",
    );
    let output = Folder::new()
        .pipe(&format!("{DEVOICE} --column 1"), "d a d\nd a ta d\n")
        .ends(1, &["did you mean `t a`"]);
    assert_eq!(output, "d a d\td a t\nd a ta d\t<?>\n");
}

#[test]
fn the_delimiter_is_guessed_or_given() {
    assert_extends("--column 2", "ad,ad,house; home\n", "ad,ad,at,house; home\n");
    assert_extends("--column 1 --delimiter |", "ad|a,b\n", "ad|at|a,b\n");
    assert_extends("--column 2 --delimiter semicolon", "x,y;ad\n", "x,y;ad;at\n");
    assert_extends("--column b", "a,x;b\ny,z;ad\n", "a,x;b;surface\ny,z;ad;at\n");
    assert_extends_with_note("--column 1", "ad,x;y\n", "ad,at,x;y\n", "`--delimiter semicolon`");
    Folder::new().phonc(&format!("{DEVOICE} --column 1 --delimiter ab")).ends(2, &["tab, comma"]);
}

#[test]
fn a_result_in_tsv_gains_no_quotes() {
    assert_extends("--column 1", "tad, ad; \"d\"\tx\n", "tad, ad; \"d\"\ttat, at; \"t\"\tx\n");
}

#[test]
fn what_column_writes_is_read_back() {
    let folder = Folder::with_grammar("symbols a d t \"-\"\nrule r: d -> t / _ #");
    let table = folder.pipe("apply g.phon --column underlying", "underlying,gloss\n-ad,suffix\n").ok();
    assert_eq!(table, "underlying,surface,gloss\n-ad,'-at,suffix\n");
    assert_eq!(folder.pipe("test g.phon --pairs -", &table).ok(), "correct: 1 of 1 (100.00%)\n");
    assert!(folder.pipe("apply g.phon --column surface", &table).ok().ends_with("-ad,'-at,'-at,suffix\n"));
}

#[test]
fn the_rows_before_a_fault_are_written() {
    let folder = Folder::new();
    folder.write("l.csv", ["tad,x\n".repeat(30_000).as_bytes(), b"\xe3,x\n"].concat());
    let output = folder.phonc(&format!("{DEVOICE} l.csv --column 1")).ends(1, &["row 30001", "Windows-1252"]);
    assert!(output == "tad,tat,x\n".repeat(30_000));
}
