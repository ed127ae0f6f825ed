use crate::support::Folder;

const GRAMMAR: &str = "segments from \"t.csv\"\nrule r: [-delayed_release 0round] -> [-voice] / _ #";

#[test]
fn tables_are_read_as_people_have_them() {
    let tables = [
        "ipa,voice,delayed_release,round\nd,+,-,0\nt,-,-,0\nu,+,-,+\n",
        ",d,t,u\nvoice,+,-,+\ndelayed release,-,-,-\nround,,,+\n",
        "Table 1: my features;;;\n;;;\nsegment; voice ; delayed release ; round\n\n d ; + ; − ; 0\n t ; – ; - ;\n u ; + ; - ; +\n",
        "\tvoice\tdelayed release\tround\nd\t+\t-\nt\t-\t-\t0\nu\t+\t-\t+\n",
        "sep=;\n\"\";\"voice\";\"delayed release\";\"round\"\n\"d\";\"'+\";\"'-\";0\nt;-;-;0\nVowels;;;\nu;+;-;+\n",
        ",ipa,voice,delayed_release,round\n0,d,+,-,0\n1,t,-,-,0\n2,u,+,-,+\n",
        "voice,delayed_release,round,segment\n+,-,0,d\n-,-,0,t\n+,-,+,u\n",
        "voice,delayed_release,round\nd,+,-,0\nt,-,-,0\nu,+,-,+\n",
        ",ipa,name,voice,delayed release,round,\n,d,voiced stop,+,-,0,\n,t,plain stop,-,-,0,\n,u,back vowel,+,-,+,\n",
    ];
    for table in tables {
        assert_eq!(
            Folder::with_grammar(GRAMMAR).write("t.csv", table).phonc("apply g.phon -w dud -w du").ok(),
            "dut\ndu\n",
            "{table}"
        );
    }
}

#[test]
fn the_grammar_settles_the_layout_when_names_do_not() {
    for table in [",f,g\na,+,+\nb,-,+\n", ",a,b\nf,+,-\ng,+,+\n"] {
        let folder = Folder::with_grammar("segments from \"t.csv\"\nrule r: [+f] -> [-f]");
        assert_eq!(folder.write("t.csv", table).phonc("apply g.phon -w ab").ok(), "bb\n");
    }
}

#[test]
fn a_fault_is_reported_with_its_file_row_and_column() {
    let header = "ipa,voice,delayed_release,round\nd,+,-,0\n";
    let faults = [
        (
            "t,-,±,0\n",
            "t.csv:3:5: error[bad-table]: row 3, column 3: `±` is not a feature value (t, delayed_release)",
        ),
        ("t,-,-\n", "row 3, column 3: this row ends before"),
        ("t,-,-,0,+\n", "row 3, column 5: this cell has no heading"),
        ("t,\"-,-,0\nu,+,-,+\n", "t.csv:3:3: error[bad-table]: this quote is never closed"),
        ("d,-,-,0\n", "t.csv:3:1: error[duplicate]"),
        ("t\u{200b},-,-,0\n", "ZERO WIDTH SPACE"),
    ];
    for (rows, message) in faults {
        Folder::with_grammar(GRAMMAR)
            .write("t.csv", [header, rows].concat())
            .phonc("check g.phon --format short")
            .ends(1, &[message]);
    }
    Folder::with_grammar(GRAMMAR).write("t.csv", "").phonc("check g.phon").ends(1, &["not a feature table"]);
}
