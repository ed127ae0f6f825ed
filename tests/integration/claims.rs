//! A message claims only what is proved, and says what a limit left open.

use crate::support::Folder;
use serde_json::{Value, json};

fn report(source: &str, flags: &str) -> Value {
    Folder::with_grammar(source).phonc(&format!("check g.phon --format json {flags}")).json()
}

#[track_caller]
fn assert_notes(report: &Value, mentions: &[&str]) {
    let mut notes = report["notes"].as_array().unwrap().iter().map(|note| note.as_str().unwrap());
    assert!(
        notes.any(|note| mentions.iter().all(|text| note.contains(text))),
        "{mentions:?} in {}",
        report["notes"]
    );
}

/// The warning about these rules behind eighty others, which are too many to try every set of.
fn cascade_warning(rules: &str) -> Value {
    let swaps: String = (0..80).map(|n| format!("rule swap{n}: {{m, n}} -> {{n, m}}\n")).collect();
    let report = report(&format!("symbols a b c d m n q z\ninventory a b c m n\n{swaps}{rules}"), "");
    report["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .find(|found| found["code"] == "non-local")
        .unwrap()
        .clone()
}

#[test]
fn two_rules_that_undo_each_other_are_not_blamed() {
    let warning = cascade_warning(
        "rule hide: a -> q\nrule back: {a, q} -> {z, a}\nrule drop: c -> ∅\nrule spread:\n  b -> d / {a, q} _\n  {a, q} -> b",
    );
    assert!(warning["message"].as_str().unwrap().contains(": `drop` and `spread` together"), "{warning}");
    assert!(warning["label"].as_str().unwrap().ends_with("no smaller set of rules is"));
}

#[test]
fn a_search_for_culprits_that_stops_says_so() {
    let warning =
        cascade_warning("rule mark: c -> q\nrule drop: q -> ∅\nrule spread:\n  b -> d / a _\n  a -> b");
    assert!(warning["label"].as_str().unwrap().ends_with("none of them can be left out"), "{warning}");
    assert_notes(&warning, &["a smaller set of other rules", "stops after 3,000 sets"]);
}

#[test]
fn a_warning_that_could_not_be_checked_is_named() {
    let source = "symbols a b c\nrule one: a -> b / _ c c c\nrule two: a -> c / _ c c c";
    let unlimited = report(source, "");
    assert_eq!(
        [&unlimited["diagnostics"][0]["code"], &unlimited["unchecked"]],
        [&json!("never-applies"), &json!([])]
    );
    let limited = report(source, "--max-states 3");
    assert_eq!(
        [&limited["unchecked"][0]["codes"], &limited["unchecked"][0]["rules"]],
        [&json!(["never-applies"]), &json!(["two"])]
    );
    assert_notes(&limited, &["not checked for `never-applies`, in `two`", "--max-states 12"]);
}

#[test]
fn what_follows_a_rule_that_is_too_large_is_unchecked() {
    let source = format!(
        "symbols a b c\ninventory a b\nclass Late = c\nrule big: a -> b / _ {}b\nrule late: a -> c",
        "[] ".repeat(24)
    );
    let report = report(&source, "--max-states 5");
    assert_eq!(report["diagnostics"].as_array().unwrap().len(), 1, "the class is not empty");
    assert_notes(&report, &["unknown", "rule `big`", "--max-states 400000"]);
    assert_notes(&report, &["not checked for `ambiguous`", "`big` and `late`"]);
}

#[test]
fn a_tier_search_that_ran_out_is_unknown() {
    let source = "use ipa\ninventory p t i u e o\nrule r ltr on V: V -> [αback] / [αback] V _";
    assert_eq!(report(source, "")["rules"][0]["tier"]["k"], 3);
    let limited = report(source, "--max-states 8");
    assert_eq!(limited["rules"][0]["tier"], "unknown");
    assert_notes(&limited, &["tier unknown", "--max-states 32"]);
    assert_notes(&limited["diagnostics"][0], &["Whether it is local on a tier is unknown"]);
}

#[test]
fn the_cap_on_a_whole_grammar_is_not_blamed_on_one_rule() {
    let symbols: String = (0..30_000).map(|n| format!(" s{n}x")).collect();
    let rules: String = (0..400).map(|n| format!("rule r{n}: s0x -> s1x\n")).collect();
    let run = Folder::with_grammar(&format!("symbols{symbols}\n{rules}")).phonc("compile g.phon -o g.pfst");
    assert!(!run.stderr.contains("` is too large"), "{}", run.stderr);
    run.ends(1, &["too large to compile as a whole", "the largest is rule"]);
}

#[test]
fn over_omega_an_ambiguous_rule_is_called_ambiguous() {
    let source = "features f g\nsegment a = [+f +g]\nsegment b = [+f -g]\nrule r: [-g] -> [αf] / [αf] []* _";
    assert_notes(
        &report(source, "--alphabet omega"),
        &["over all bundles it is ambiguous", "has two outputs"],
    );
    Folder::with_grammar(source).phonc("explain g.phon r --alphabet omega").ends(1, &["has two outputs"]);
    let many = "use ipa\ninventory a\nrule r: [+syl -cons +son +cont +voice -nasal -high +low -round -long -labial] -> ∅";
    assert_notes(&report(many, "--alphabet omega"), &["the 11 features", "60,000 segments"]);
}

#[test]
fn a_limit_that_the_flag_does_not_raise_gets_no_such_advice() {
    let doubling: String = (0..20).map(|n| format!("rule r{n}: a -> a a\n")).collect();
    let report = report(&format!("symbols a b\n{doubling}"), "--max-states 50000000");
    assert_notes(&report, &["unknown", "50,000 segments written", "cannot be raised"]);
    assert!(!report["notes"].to_string().contains("--max-states"));
}

#[test]
fn order_says_why_a_pair_is_unknown() {
    let source = "features f g\nsegment a = [+f +g]\nsegment b = [+f -g]\nsegment c = [-f +g]\ninventory a b\n\
                  rule copy: [-g] -> [αf] / [αf] []* _\nrule make: a -> c";
    Folder::with_grammar(source).phonc("order g.phon").ends(0, &["rule `copy` is ambiguous"]);
    Folder::new()
        .phonc("order examples/yawelmani.phon --max-states 2 --json")
        .ends(0, &["a pair is over", "--max-states"]);
}
