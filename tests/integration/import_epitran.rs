//! `phonc import` on a small language in Epitran's format. The outputs are those of Epitran 1.35.

use crate::support::{Folder, assert_maps};

const MAP: &str = "Orth,Phon\na,a\ne,ə\né,e\nc,k\nch,ʃ\nt,t\nr,r\nh,\n";

fn with(pre: &str, post: &str) -> Folder {
    let folder = Folder::new();
    folder.write("map/xxx.csv", MAP).write("pre/xxx.txt", pre).write("post/xxx.txt", post);
    folder
}

#[test]
fn the_map_takes_its_longest_key_and_copies_the_rest() {
    assert_maps(&with("", "").phonc("import map/xxx.csv").ok(), "Chécha>ʃeʃa hach-9>aʃ-9 cèq>kə̀q");
}

#[test]
fn rules_are_regular_expressions_that_use_up_their_contexts() {
    for (pre, post, pairs) in [
        ("t -> d / a _ a", "", "atata>adata"),
        ("t -> d / a _ (?=a)", "", "atata>adada"),
        ("::front:: = e|é\nc -> s / _ (::front::)", "ə -> 0 / _ #", "cecace>səkas"),
        ("0 -> a / # _ [^aer]", "", "ta>ata ra>ra"),
        ("", "(?P<sw1>r)(?P<sw2>[aə]) -> 0 / t _", "tratre>tartər"),
        ("", "t -> s / #[tr]* _ a", "rtta>rtsa atta>atta"),
    ] {
        assert_maps(&with(pre, post).phonc("import map/xxx.csv").ok(), pairs);
    }
}

#[test]
fn classes_and_comments_are_kept_and_consuming_is_said_only_where_it_matters() {
    let grammar = with("::front:: = e|i\n% Soft c\nc -> s / _ (::front::)\nt -> d / a _ a\n", "")
        .phonc("import map/xxx.csv")
        .ok();
    for part in [
        "class front = {e, i}",
        "// Soft c",
        "rule pre-3: c -> s / _ front",
        "rule pre-4 consuming: t -> d / a _ a",
    ] {
        assert!(grammar.contains(part), "{part} in\n{grammar}");
    }
}

#[test]
fn what_cannot_be_stated_is_named_with_its_line() {
    with("a -> e / _\nt+ -> t / _\n", "\n\nno rule\n")
        .phonc("import map/xxx.csv")
        .ends(1, &["repetition", "xxx.txt:2:", "neither", "xxx.txt:3:"]);
    let deep = format!("a -> e / _ {}a{}", "(".repeat(500), ")".repeat(500));
    with(&deep, "").phonc("import map/xxx.csv").ends(1, &["error[limit]"]);
    Folder::new().write("table.csv", "ipa,voice\np,-\n").phonc("import table.csv").ends(1, &["Orth,Phon"]);
}

#[test]
fn a_map_without_its_rules_gets_a_note() {
    Folder::new().write("xxx.csv", MAP).phonc("import xxx.csv").ends(0, &["only the map is imported"]);
}
