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

#[test]
fn ids_and_other_transcriptions_are_skipped_with_a_warning() {
    let tables = [
        (
            "segment,GlyphID,voice,delayed_release,round\nð,00F0,+,-,0\nθ,03B8,-,-,0\nʊ,028A,+,-,+\n",
            "`GlyphID`",
        ),
        ("id\tipa\tvoice\tdelayed_release\tround\ns1\tð\t+\t-\t0\ns2\tθ\t-\t-\t0\ns3\tʊ\t+\t-\t+\n", "`id`"),
        ("ipa,voice,delayed_release,round,id\nð,+,-,0,0\nθ,-,-,0,1\nʊ,+,-,+,2\n", "`id`"),
        (",,,voice,delayed release,round\nD,DH,ð,+,-,0\nT,TH,θ,-,-,0\nU,,ʊ,+,-,+\n", "column 1 and column 2"),
        (
            "SAMPA,IPA,Arpabet,APA,a,b,voice,delayed release,round\nD,ð,DH,đ,x,x,+,-,\nT,θ,TH,ŧ,y,y,-,-,\nU,ʊ,UH,ᴜ,z,z,+,-,+\n",
            "`Arpabet`",
        ),
        (
            "Language,Phoneme,SegmentClass,voice,delayed_release,round\neng,ð,c,+,-,0\neng,θ,c,-,-,0\neng,ʊ,v,+,-,+\nisl,θ,c,-,-,0\n",
            "`Language`",
        ),
        (",ð,θ,ʊ\nvoice,+,-,+\ndelayed release,-,-,-\nround,,,+\nsampa,D,T,U\n", "the row `sampa`"),
    ];
    for (table, skipped) in tables {
        let folder = Folder::with_grammar(GRAMMAR);
        assert_eq!(folder.write("t.csv", table).phonc("apply g.phon -w ðʊð").ok(), "ðʊθ\n", "{table}");
        folder.phonc("check g.phon --format short").ends(0, &["table-reading", skipped]);
    }
}

#[test]
fn a_contour_is_unspecified_and_so_is_what_repeated_entries_do_not_share() {
    let folder = Folder::with_grammar("segments from \"t.tsv\"");
    folder
        .write("t.tsv", "segment\tnasal\tback\nm\t+\t-\nb\t-\t-\nmb\t+,-\t-\nmm\t+,+\t+\nʟ\t-\t+\nʟ\t-\t0\n");
    for (class, members) in [("[+nasal]", "m mm\n"), ("[0nasal]", "mb\n"), ("[0back]", "ʟ\n")] {
        assert_eq!(folder.phonc(&format!("inventory g.phon {class}")).ok(), members);
    }
    folder
        .phonc("check g.phon")
        .ends(0, &["read as unspecified, in 1 segment", "contour: mb (nasal)", "`ʟ` more than once"]);
}
