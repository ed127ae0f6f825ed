//! Corners of the language that the random grammars do not reach.

use crate::support::{Folder, assert_maps};

const VOICING: &str =
    "features voice son\nsegment a = [+son +voice]\nsegment d = [-son +voice]\nsegment t = [-son -voice]\n";

#[test]
fn operators_have_several_spellings() {
    for rule in [
        "[-son] → [−voice] / ___ #",
        "[-son]->[-voice]/_#",
        "[- son, + voice] -> [-voice-son] / _ # #",
        "[-son @a voice] -> [-voice] / _ (a*)* #",
    ] {
        assert_maps(&format!("{VOICING}rule r: {rule}"), "tad>tat");
    }
    assert_maps(&format!("{VOICING}rule r: 0 -> a / d₀_t"), "tdt>atdat");
    assert_maps(&format!("{VOICING}rule r: [-son] -> [-@b voice] / _ [βvoice]"), "dada>tata tt>dt");
    assert_maps(
        &format!("{VOICING}search s:\n inr []\n trm [-son]\n dir right\n out proj{{son}}(inr) | trm"),
        "dt>tt td>dd",
    );
}

#[test]
fn keywords_are_reserved_only_at_the_start_of_a_line() {
    assert_maps(
        "symbols rule on test inr\nrule on on {rule, on}: rule -> test / on _\nrule search:\n  inr -> on",
        "oninrrule>onontest",
    );
}

#[test]
fn a_statement_goes_on_inside_brackets() {
    assert_maps("symbols a b c\nclass X = {a, // the first\n  b}\nrule r: X -> c / (\n  c) _ #", "ab>ac");
}

#[test]
fn names_may_hold_underscores_hyphens_and_colons() {
    assert_maps(
        "symbols a a: b\nclass long_vowel = {a:}\nclass Any-V = {a, a:}\nrule 1st-rule_x: long_vowel -> a / b_Any-V",
        "ba:a>baa ba:b>ba:b",
    );
}

#[test]
fn a_run_is_cut_by_longest_match_and_suffixes_bind_its_last_name() {
    assert_maps("symbols t s ts a\nclass C = {t, s}\nrule r: a -> ts / atsC* _", "atstta>atsttts ata>ata");
}

#[test]
fn a_change_prefers_the_inventory_and_keeps_an_unchanged_twin() {
    let twins = "features f\nsegment a = [+f]\nsegment b = [-f]\nsegment c = [-f]\n";
    assert_maps(&format!("{twins}rule r: [] -> [-f]"), "abc>bbc");
    assert_maps(&format!("{twins}inventory a c\nrule r: [] -> [-f]"), "ac>cc");
}

#[test]
fn lists_map_member_by_member_through_classes() {
    assert_maps(
        "symbols p t k b d a\nclass P = {p, t}\nclass B = {b, d}\nrule r: {P, k, a a} -> {B, ∅, a}",
        "ptkaaa>bdaa",
    );
}

#[test]
fn a_grammar_may_have_256_features_and_a_search_pays_only_for_those_it_mentions() {
    let features: String = (0..256).map(|number| format!(" f{number}")).collect();
    let segments = "segment a = [+f0 +f255]\nsegment b = [+f0]\nsegment c = [+f0 -f255]\nsymbols t\n";
    assert_maps(
        &format!(
            "features{features}\n{segments}search s:\n inr []\n trm [+f0]\n dir left\n out inr ⊔ π{{f255}}(trm)"
        ),
        "atbctb>atactc",
    );
}

#[test]
fn rules_in_both_directions_work_together() {
    assert_maps(
        "symbols a b x y\nrule one ltr: a -> x / x _\nrule two rtl: b -> y / _ {y, x} []*\nrule three: x -> a / y y _",
        "bbxaa>yyaxx abab>abab",
    );
}

#[test]
fn imports_are_relative_and_read_once() {
    let folder =
        Folder::with_grammar("use \"lib/rules.phon\"\nuse \"./lib/../lib/base.phon\"\nrule second: b -> c");
    folder
        .write("lib/base.phon", "symbols a b c")
        .write("lib/rules.phon", "use \"base.phon\"\nrule first: a -> b\ntest \"a\" -> \"b\"");
    assert_eq!(folder.phonc("apply g.phon -w ab").ok(), "cc\n");
    assert_eq!(folder.phonc("test g.phon").ok(), "0 passed, 0 failed\n");
}

#[test]
fn a_subtracted_set_may_hold_both_values_of_a_feature() {
    assert_maps(
        &format!(
            "{VOICING}search s:\n inr [-son]\n trm []\n dir right\n out inr \\ {{+voice, -voice}} ⊔ π{{voice}}(trm)"
        ),
        "dt>tt ta>da",
    );
}
