//! `phonc import` on a small project in snc2fst's format.

use crate::support::{Folder, assert_maps};

const ALPHABET: &str = ",i,u,U,t,d\nSyl,+,+,+,-,-\nBack,-,+,0,0,0\nVoice,+,+,+,-,+\n";

fn with(initiators: &str, terminators: &str, side: &str, output: &str) -> Folder {
    let rule = format!(
        "# Harmony\n[[rules]]\nId = \"R\"\nInr = {initiators}\nTrm = {terminators}\nDir = \"{side}\"\nOut = \"{output}\"\n"
    );
    let folder = Folder::new();
    folder.write("alphabet.csv", ALPHABET).write("tests.csv", "Input,Output\nitU,iti\n");
    folder.write(
        "config.toml",
        format!("alphabet_path = \"alphabet.csv\"\ntests_path = \"tests.csv\"\n{rule}"),
    );
    folder
}

#[test]
fn a_rule_on_single_segments_is_a_search_and_the_tests_come_along() {
    let folder = with("[['+Syl']]", "[['+Syl', '*Back']]", "L", "(unify INR[1] (proj TRM[1] (Back)))");
    folder.phonc("import config.toml -o g.phon").ok();
    let grammar = folder.text("g.phon");
    assert!(
        grammar.contains("// Harmony\nsearch R:") && grammar.contains("test \"itU\" -> \"iti\""),
        "{grammar}"
    );
    folder.phonc("test g.phon").ok();
    assert_maps(&grammar, "utUtU>ututu Uti>Uti");
}

#[test]
fn any_other_rule_rewrites_its_window() {
    for (initiators, side, output, pairs) in [
        ("[['-Syl'], ['-Syl']]", "L", "(INR[1] &i INR[2])", "tdt>tidt"),
        ("[['-Syl'], ['-Syl']]", "R", "(INR[1] &i INR[2])", "tdt>tdit"),
        ("[['-Syl'], ['+EOS']]", "L", "((unify (subtract INR[1] {+Voice}) {-Voice}) INR[2])", "did>dit"),
        ("[['+Syl'], ['-Syl']]", "L", "(if (in? INR[1] [{+Back}]) (INR[2] INR[1]) INR)", "utit>tuit"),
    ] {
        assert_maps(&with(initiators, "[]", side, output).phonc("import config.toml").ok(), pairs);
    }
}

#[test]
fn what_cannot_be_stated_is_named_with_its_line() {
    with("[['-Syl'], []]", "[]", "R", "INR[2]")
        .phonc("import config.toml")
        .ends(1, &["windows that can overlap"]);
    with("[['+Round']]", "[]", "L", "INR")
        .phonc("import config.toml")
        .ends(1, &["`Round`", "config.toml:6:"]);
    with("[['+Syl']]", "[]", "L", "INR[2]")
        .phonc("import config.toml")
        .ends(1, &["outside its window", "config.toml:9:"]);
    with("[['+Syl']]", "[]", "L", &"(".repeat(5_000)).phonc("import config.toml").ends(1, &["error[limit]"]);
    with("[['+Syl']]", "[]", "L", "INR").phonc("import config.toml -o tests.csv").ends(2, &["tests.csv"]);
}
