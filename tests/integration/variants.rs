//! Optional and repeated rules, in every command.

use crate::support::{Folder, assert_maps};

const GRAMMAR: &str = "symbols a b c\nrule r optional: a -> b\n";

#[test]
fn the_first_variant_has_every_rule_applied_and_none_comes_twice() {
    assert_maps(GRAMMAR, "aa>bb~ba~ab~aa c>c");
    assert_maps(&format!("{GRAMMAR}rule s: b -> a"), "aa>aa");
}

#[test]
fn a_list_is_cut_and_says_so() {
    let folder = Folder::with_grammar(GRAMMAR);
    for engine in ["compiled", "reference"] {
        let apply = |arguments: &str, word: &str| {
            folder.pipe(&format!("apply g.phon --engine {engine} {arguments}"), word).ok()
        };
        assert_eq!(apply("--variants 3", "aa\n"), "bb~ba~ab~…\n");
        assert_eq!(apply("--variants 4", "aa\n"), "bb~ba~ab~aa\n");
        assert_eq!(apply("--variants 1", "aa\n"), "bb\n");
        assert_eq!(apply("", &"a".repeat(2_000)).matches('~').count(), 100);
    }
    folder.phonc("apply g.phon --variants 0").ends(2, &["--variants"]);
}

#[test]
fn very_many_derivations_of_few_variants_are_all_found() {
    let folder = Folder::with_grammar("symbols a\nrule r optional: a -> ∅");
    let mut lengths: Vec<usize> =
        folder.pipe("apply g.phon", "a".repeat(60)).ok().trim_end().split('~').map(str::len).collect();
    lengths.sort_unstable();
    assert!(lengths.into_iter().eq(0..=60));
}

#[test]
fn a_trace_has_a_column_for_each_variant() {
    let folder = Folder::with_grammar(&format!("{GRAMMAR}rule s: b -> c"));
    let trace = folder.phonc("apply g.phon -w a --trace").ok();
    let lines = trace.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    assert!(lines.eq(["underlying /a/ /a/", "r b (skipped)", "s c —", "surface [c] [a]"]), "{trace}");
}

#[test]
fn a_test_line_lists_all_variants_and_a_pair_needs_only_one() {
    let folder = Folder::with_grammar(&format!("{GRAMMAR}test \"a\" -> \"a\" ~ \"b\""));
    folder.phonc("test g.phon").ok();
    folder
        .write("short.phon", format!("{GRAMMAR}test \"a\" -> \"b\""))
        .phonc("test short.phon")
        .ends(1, &["failed-test"]);
    // The last of 2^40 variants is far beyond the cut.
    let long = "a".repeat(40);
    folder
        .write("right.tsv", format!("aa\tab\n{long}\t{long}\n"))
        .phonc("test g.phon --pairs right.tsv")
        .ok();
    folder
        .write("wrong.tsv", format!("{long}\t{long}c\n"))
        .phonc("test g.phon --pairs wrong.tsv")
        .ends(1, &[]);
}

#[test]
fn unapply_finds_words_where_the_rule_was_skipped() {
    let folder = Folder::with_grammar(GRAMMAR);
    assert_eq!(folder.phonc("unapply g.phon -w ab").ok(), "aa ab\n");
}

#[test]
fn unapply_undoes_rules_that_reach_one_form_in_several_ways() {
    let cases = [
        ("h -> ∅", "aha", "aha haha ahha ahah"),
        ("∅ -> h", "hah", "a ha ah hah"),
        ("h -> h h", "hhha", "hha hhha"),
    ];
    for (rule, surface, expected) in cases {
        let folder = Folder::with_grammar(&format!("symbols h a\nrule r optional: {rule}"));
        assert_eq!(folder.phonc(&format!("unapply g.phon -w {surface} --max 4")).ok().trim_end(), expected);
    }
}

#[test]
fn equiv_compares_the_variants() {
    let folder = Folder::with_grammar(GRAMMAR);
    folder.phonc("compile g.phon -o g.pfst").ok();
    assert_eq!(folder.phonc("apply g.pfst -w ac").ok(), "bc~ac\n");
    folder.phonc("equiv g.phon g.pfst").ok();
    let difference = folder
        .write("always.phon", GRAMMAR.replace(" optional", ""))
        .phonc("equiv g.phon always.phon")
        .ends(1, &[]);
    assert!(difference.contains("b~a"), "{difference}");
}

#[test]
fn what_treats_an_optional_rule_as_obligatory_says_so() {
    let folder = Folder::with_grammar(&format!("{GRAMMAR}rule s: b -> c"));
    for command in ["check g.phon", "explain g.phon r", "order g.phon"] {
        let run = folder.phonc(command);
        assert!((run.stderr + &run.stdout).contains("obligatory"), "{command}");
    }
    folder.phonc("compile g.phon -o g.json").ends(0, &["at every site"]);
}

#[test]
fn a_persistent_rule_follows_each_later_rule_and_again_repeats_one() {
    let rules = "rule r: c -> a a\nrule s: b -> c\n";
    assert_maps(&format!("symbols a b c\nrule fix persistent: a a -> b\n{rules}"), "aa>c c>c b>c");
    assert_maps(&format!("symbols a b c\n{rules}again r"), "b>aa");
    let folder = Folder::with_grammar(&format!("symbols a b c\nrule fix persistent: a -> b\n{rules}"));
    assert!(folder.phonc("apply g.phon -w c --trace").ok().contains("fix (after r)"));
    assert_eq!(folder.phonc("check g.phon").stderr, "");
}
