//! What is said of a non-local rule, and what is offered in its place.

use crate::support::{Folder, repository};
use serde_json::{Value, json};

const VOWELS: &str = "use ipa\ninventory i y ɯ u e ø a o p t s ʃ\n";

fn report(source: &str) -> Value {
    Folder::with_grammar(source).phonc("check g.phon --format json").json()
}

fn example(name: &str) -> String {
    std::fs::read_to_string(repository(&format!("examples/papers/{name}.phon"))).unwrap()
}

fn warning(source: &str) -> Value {
    let all = report(source)["diagnostics"].clone();
    all.as_array().unwrap().iter().find(|found| found["code"] == "non-local").expect(source).clone()
}

/// The new text of each fix.
fn fixes(source: &str) -> Vec<String> {
    warning(source)["fixes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|fix| fix["text"].as_str().unwrap().trim().to_string())
        .collect()
}

#[test]
fn the_declared_tier_comes_first_and_the_others_are_listed() {
    let rule = &report(&format!("{VOWELS}rule r ltr on V: [+high] -> [+round] / [+round] _"))["rules"][0];
    assert_eq!(rule["tier"], json!({"class": "tier-osl", "k": 2, "direction": "left", "tier": "V"}));
    let sizes = rule["tiers"]
        .as_array()
        .unwrap()
        .iter()
        .map(|tier| (tier["class"].as_str().unwrap(), tier["members"].as_array().unwrap().len()));
    assert_eq!(Vec::from_iter(sizes), [("tier-osl", 8), ("tier-isl", 6)]);
    assert_eq!(
        report("symbols a b c d\nrule r ltr: d -> a b / d a* _")["rules"][0]["tiers"][0]["members"],
        json!(["b", "c", "d"])
    );
    assert_eq!(report("symbols a b\nrule r: a -> b")["rules"][0]["tiers"], json!([]));
}

#[test]
fn a_long_list_is_named_by_what_it_skips() {
    assert_eq!(
        report("symbols a b c d e f g h i j k\nrule r: a -> b / c k* _")["rules"][0]["tier"]["tier"],
        "without {k}"
    );
}

#[test]
fn a_textbook_harmony_gets_a_short_warning_and_its_rule_on_the_tier() {
    let source = format!("{VOWELS}rule vowel-harmony ltr: V -> [αback] / [V αback]C₀ (p) _  // a comment");
    let drawn = Folder::with_grammar(&source.replace(" (p)", "")).phonc("check g.phon").stderr;
    assert!(
        drawn.contains("is local on the tier V")
            && !drawn.contains("subsequential")
            && drawn.lines().count() <= 15,
        "{drawn}"
    );
    assert_eq!(
        fixes(&source)[..2],
        ["rule vowel-harmony ltr on V: V -> [αback] / [V αback] _", "expect vowel-harmony tier-osl"]
    );
    assert_eq!(
        fixes(&format!("{VOWELS}rule r: s -> ʃ / _ []* ʃ"))[0],
        "rule r rtl on Fricative: s -> ʃ / _ ʃ"
    );
}

#[test]
fn without_an_inventory_a_rewrite_says_what_its_proof_covers() {
    let help = warning("use ipa\nrule r: a -> e / _ C₀ i")["help"].to_string();
    assert!(help.contains("the same rule for the declared segments"), "{help}");
}

#[test]
fn expect_takes_the_tier_classes() {
    let check = |line: &str| {
        Folder::with_grammar(&format!(
            "{}\nrule b: e -> o / _ #\n{line}",
            example("tier-harmony").replace("test", "//")
        ))
        .phonc("check g.phon --deny-warnings")
    };
    check("expect harmony tier-osl 2\nexpect b tier-isl 2").ok();
    check("expect harmony tier-isl").ends(1, &["is not tier-ISL: it is left tier-OSL with k = 2"]);
    check("expect harmony tier-osl 1").ends(1, &["with k up to 1"]);
    let folder = Folder::with_grammar(&format!("{}expect even tier-osl", example("even-n")));
    folder.phonc("test g.phon").ends(1, &["is not tier-OSL: it is non-local"]);
    folder.phonc("test g.phon --max-states 1").ends(1, &["is unknown"]);
}

#[test]
fn a_cascade_tells_of_its_rules_different_tiers() {
    let folder = Folder::with_grammar(&format!(
        "{VOWELS}rule h ltr on V: V -> [αback] / [αback] _\nrule s ltr on Sibilant: s -> ʃ / ʃ _"
    ));
    for command in ["check g.phon", "explain g.phon"] {
        let text = folder.phonc(command).ok().split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(text.contains("though the cascade is on none: `h` on V and `s` on Sibilant"), "{text}");
    }
}

#[test]
fn no_repair_fails_a_test() {
    for name in ["french-schwa-ltr", "french-schwa-rtl", "tier-harmony"] {
        assert!(matches!(&fixes(&example(name))[..], [only] if only.starts_with("expect ")), "{name}");
        let untested = example(name).replace("\ntest", "\n//");
        assert!(warning(&untested)["fixes"].to_string().contains("would give"), "{name}");
    }
    assert_eq!(fixes(&example("votic")), ["expect R2 tier-isl"]);
    assert_eq!(fixes("symbols a b\nrule r: a a -> a\nexpect cascade nonlocal"), ["expect r nonlocal"]);
}

#[test]
fn a_search_is_repaired_at_its_neighbour() {
    let search = |more: &str| {
        fixes(&format!("{VOWELS}search s:\n  inr V\n  trm V\n  dir left\n  out π{{round}}(trm) ⊔ inr{more}"))
            .remove(1)
    };
    assert!(search("").contains("  cnd V\n  trm []\n"));
    assert!(search("\n  cnd [+round]").ends_with("cnd [+round]"));
}

#[test]
fn overlap_is_named_and_what_is_only_copied_moves_into_the_context() {
    for (written, offered) in [
        ("t t -> t", "t -> ∅ / _ t"),
        ("Cs -> C / _ [] unless # _", "s -> ∅ / C _ [] unless # C _"),
        ("C$1 $1 -> $1", "C$1 -> ∅ / _ $1"),
        ("C$1 C$2 -> $1 a $2", "∅ -> a / C$1 _ C$2"),
        ("a a -> o", "a a -> o unless a _"),
    ] {
        let source = format!("{VOWELS}rule r:\n  i p -> y\n  {written}");
        assert_eq!(
            warning(&source)["message"],
            "rule `r` is not local, only because its matches can overlap"
        );
        assert_eq!(
            (&warning(&source)["line"], &fixes(&source)[0]),
            (&json!(5), &format!("rule r:\n  i p -> y\n  {offered}"))
        );
    }
    let help = warning("symbols t a\nrule r: t t -> t")["help"].to_string();
    assert!(help.contains("`ttt` would give `t`, not `tt`"), "{help}");
}

#[test]
fn a_long_target_that_cannot_overlap_is_not_blamed() {
    let message = warning("symbols a b c\nrule r:\n  a b -> c\nelse\n  c -> a")["message"].to_string();
    assert!(message.contains("waits on the whole word") && !message.contains("overlap"), "{message}");
}

#[test]
fn either_side_is_told_from_both_sides() {
    let either = "symbols H L\nrule r:\n  L -> H / H L* _ | _ L* H";
    assert_eq!(report(either)["rules"][0]["sides"], "one-pass-from-each-end");
    assert_eq!(fixes(either)[0], "rule r:\n  L -> H / H L* _\nrule r-2:\n  L -> H / _ L* H");
    assert_eq!(
        fixes(&format!("{either}\nrule s: H -> L / _ #\nagain r")),
        ["rule r:\n  L -> H / H L₀² _ | _ L₀² H", "expect r nonlocal"]
    );
    assert_eq!(report(&example("plateau"))["rules"][0]["sides"], "circumambient");
    assert_eq!(report(&example("liquid-displacement"))["rules"][0]["sides"], "unknown");
    assert_eq!(
        report("symbols a b\nrule l ltr: a -> b / b _\nrule r rtl: a -> b / _ b")["cascade"]["sides"],
        "one-pass-from-each-end"
    );
}

#[test]
fn with_syllables_the_four_words_have_their_stress_where_it_can_stand() {
    let source = "use ipa\ninventory p a i\nsyllables:\n  nucleus V (V)\n  onset C\n  coda C (C)\n\
                  rule r ltr: σ -> [+stress] / # [σ +stress] [σ -heavy]* _ [σ -heavy] #\nelse\n  [σ -heavy] -> [+stress] / [σ -heavy] _ σ #";
    assert_eq!(report(source)["rules"][0]["sides"], "circumambient");
    assert!(
        Folder::new().phonc("check examples/pintupi.phon").ok().contains("both sides at once, across strays")
    );
}

#[test]
fn a_window_over_both_tapes_is_found_or_ruled_out_up_to_a_size() {
    let iosl = |source: &str| report(source)["rules"][0]["iosl"].clone();
    assert_eq!(iosl(&example("french-schwa-ltr")), json!({"none_up_to": 7}));
    assert_eq!(
        iosl("symbols a b c\nrule r ltr: a -> b / b _ {a, c}"),
        json!({"direction": "left", "read": 1, "written": 1})
    );
    assert_eq!(iosl(&example("plateau")), Value::Null);
    assert!(
        Folder::new()
            .phonc("explain examples/papers/french-schwa-ltr.phon")
            .ok()
            .contains("(IOSL): none up to 7")
    );
}

#[test]
fn a_rule_in_an_imported_file_is_not_rewritten() {
    let folder = Folder::with_grammar("use \"examples/papers/kikongo.phon\" // agreement\n\n");
    let fixes = folder.phonc("check g.phon --format json").json()["diagnostics"][0]["fixes"].clone();
    assert_eq!(
        [&fixes[0]["text"], &fixes[0]["line"], &fixes[1]],
        [&json!("\nexpect agreement tier-osl"), &json!(1), &Value::Null]
    );
}
