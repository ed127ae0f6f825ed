//! Rules across words, in every command.

use crate::support::Folder;
use crate::transcription::assert_all_map;

const GRAMMAR: &str = "use ipa\ninventory t d b a\nrule r phrasal: t -> d / _ b\n";

#[test]
fn a_phrase_ends_at_punctuation_and_at_the_end_of_a_line() {
    let folder = Folder::with_grammar(GRAMMAR);
    folder.phonc("compile g.phon -o g.pfst").ok();
    for source in ["g.phon", "g.phon --engine reference", "g.pfst"] {
        let output =
            folder.pipe(&format!("apply {source}"), "at ba  at\u{a0}ba at, ba (at) ba at\nba\n").ok();
        assert_eq!(output, "ad ba  ad\u{a0}ba at, ba (at) ba at\nba\n", "{source}");
    }
}

#[test]
fn no_phrase_is_cut_where_a_long_text_is() {
    let folder = Folder::with_grammar(GRAMMAR);
    for phrase in ["at bat bat ba\n", "at bat bat ba, ", "bat "] {
        let text = phrase.repeat(150_000) + "\n";
        assert!(
            folder.pipe("apply g.phon --threads 2", &text).ok() == text.replace("t b", "d b"),
            "{phrase:?}"
        );
    }
}

#[test]
fn a_cell_of_a_table_is_a_phrase() {
    let folder = Folder::with_grammar(GRAMMAR);
    let table =
        folder.pipe("apply g.phon --column form --unsegmented", "form\tnext\nat ba\tba\nat\tba\n").ok();
    assert_eq!(table, "form\tsurface\tnext\nat ba\tad ba\tba\nat\tat\tba\n");
}

#[test]
fn the_workbench_speaks_of_phrases() {
    let folder = Folder::with_grammar(GRAMMAR);
    assert!(folder.phonc("apply g.phon -w 'at ba' --trace").ok().contains("[ad ba]"));
    assert_eq!(folder.phonc("unapply g.phon -w 'ad ba'").ok(), "at ba\tad ba\n");
    folder.write("pairs.tsv", "at ba\tad ba\n").phonc("test g.phon --pairs pairs.tsv").ok();
    let difference = folder
        .write("words.phon", GRAMMAR.replace(" phrasal", ""))
        .phonc("equiv g.phon words.phon")
        .ends(1, &[]);
    assert!(difference.contains("t b") && difference.contains("d b"), "{difference}");
}

#[test]
fn the_edge_of_a_phrase_in_another_rule_is_doubted() {
    Folder::with_grammar("symbols a b\nrule r: a -> b / _ ##").phonc("check g.phon").ends(0, &["phrasal"]);
}

#[test]
fn a_bar_ends_a_phrase_unless_a_rule_names_it() {
    let rules = "rule r phrasal: t -> d / _ ##\nrule s: ∅ -> b / # _ a";
    for header in ["use ipa\ninventory t d b a", "symbols t d b a"] {
        assert_all_map(
            &format!("{header}\n{rules}"),
            "",
            "at at | at ‖ at| |at",
            "bat bad | bad ‖ bad| |bad",
        );
    }
    assert_all_map(&format!("use ipa\n{rules}"), "", "at|at", "bat|ad");
    assert_all_map("use ipa\nrule r phrasal: t -> d / _ # \"|\" # a", "", "at | at ‖ | at", "ad | at ‖ | at");
    assert_all_map("symbols t d a \"|\"\nrule r phrasal: t -> d / _ ##", "", "at | at", "at | ad");
}
