//! Boundaries such as `+` in expected forms and in results.

use crate::support::Folder;
use phonc::Grammar;

const DEVOICING: &str = "rule r: [-son] -> [-voice] / _ #";

/// Whether a word may be expected so. A `test` line, and a pair against the grammar and its `.pfst`, must agree.
#[track_caller]
fn is_accepted(rules: &str, word: &str, expected: &str) -> bool {
    let grammar = Grammar::parse(&format!("use ipa\n{rules}\ntest \"{word}\" -> \"{expected}\"")).unwrap();
    let saved = phonc::Machine::from_bytes(&grammar.compile().unwrap().to_bytes()).unwrap();
    let pairs = phonc::Pairs::from_iter([(word, expected)]);
    let passes = grammar.test().is_ok();
    for mapper in [grammar.mapper(), grammar.interpreter(), saved.mapper()] {
        assert_eq!(mapper.score(&pairs).unwrap().correct == 1, passes, "{word} -> {expected} under {rules}");
    }
    passes
}

#[test]
fn an_expected_form_may_leave_out_each_kind_of_boundary() {
    for expected in ["klubit", "klub+it", "klubi=t", "klub+i=t"] {
        assert!(is_accepted(DEVOICING, "klub+i=d", expected), "{expected}");
    }
    assert!(is_accepted(DEVOICING, "a-ka.ta‿ma", "akatama"));
    assert!(is_accepted("transparent \"&\"", "a&ka", "aka"));
    assert!(!is_accepted(DEVOICING, "klub+i=d", "klubid"));
}

#[test]
fn a_kind_that_is_written_once_is_compared_everywhere() {
    assert!(!is_accepted(DEVOICING, "klub+i+d", "klub+it"));
    assert!(!is_accepted(DEVOICING, "klub+i", "klu+bi"));
    assert!(!is_accepted(DEVOICING, "klubi", "klub+i"));
}

#[test]
fn stress_and_tone_are_always_compared() {
    for word in ["ˈma", "ˌma", "ꜜma", "ꜛma", "ma˥", "ma²¹⁴", "ma↗"] {
        assert!(!is_accepted(DEVOICING, word, "ma"), "{word}");
        assert!(is_accepted(DEVOICING, &format!("{word}+ta"), &format!("{word}ta")), "{word}");
    }
    assert!(!is_accepted("transparent \"3\"", "ma3", "ma"));
}

#[test]
fn a_boundary_that_a_rule_rewrites_is_compared() {
    let rewriting = [
        "rule r: + -> ∅ / V _ V",
        "rule r: ∅ -> + / s _ s",
        "rule r: + -> \"=\" / _ s",
        "rule r: + s -> s +",
        "rule r optional: + -> ∅ / s _",
        "rule r: C$1 + -> ∅ / _ $1",
    ];
    for rule in rewriting {
        assert!(!is_accepted(rule, "klub+i", "klubi"), "{rule}");
        assert!(is_accepted(rule, "klub-i", "klubi"), "{rule}");
    }
}

#[test]
fn a_boundary_that_a_rule_only_looks_at_is_not() {
    assert!(is_accepted("rule r: b -> v / _ + i", "klub+i", "kluvi"));
    assert!(is_accepted("rule r: b + i -> v + e", "klub+i", "kluve"));
    assert!(is_accepted("rule r: ∅ -> ə / b _ +", "klub+i", "klubəi"));
    assert!(is_accepted("rule r: C$1 -> ∅ / _ + $1", "klub+bi", "klubi"));
}

#[test]
fn a_sign_that_is_no_transparent_mark_is_compared() {
    let fails = |source: &str| Grammar::parse(source).unwrap().test().is_err();
    assert!(fails("symbols a \"+\"\ntest \"a+a\" -> \"aa\""));
    let with_sign = "symbols a t \"t-\"\ntransparent \"-\"\n";
    assert!(fails(&format!("{with_sign}test \"t-a\" -> \"ta\"")));
    assert!(!fails(&format!("{with_sign}test \"t-a-a\" -> \"t-aa\"")));
}

#[test]
fn dots_variants_and_phrases_are_expected_without_boundaries_too() {
    let syllables = "syllables:\n  nucleus V\n  onset C\nrule r: σ -> [+stress] / _ σ #";
    assert!(is_accepted(syllables, "ka+tama", "kaˈtama"));
    assert!(!is_accepted(syllables, "ka+tama", "katama"));
    assert!(is_accepted(&format!("{syllables}\nrule s: [t +onset] -> d / + _"), "ka+tama", "kaˈdama"));
    assert!(is_accepted(DEVOICING, "ta+d | ma", "tat ma"));
    let optional = "use ipa\nrule r optional: d -> t / _ #\ntest \"a+d\" -> ";
    assert!(Grammar::parse(&format!("{optional}\"at\" ~ \"a+d\"")).unwrap().test().is_ok());
    assert!(Grammar::parse(&format!("{optional}\"at\"")).unwrap().test().is_err());
}

#[test]
fn one_attested_form_with_a_boundary_has_it_compared_in_all_pairs() {
    let folder = Folder::with_grammar(&format!("use ipa\n{DEVOICING}"));
    folder.write("p.tsv", "klub+i\tklubi\nklub=a\tklub=a\n").phonc("test g.phon --pairs p.tsv").ok();
    folder.write("p.tsv", "k l u b + i\tk l u b i\n").phonc("test g.phon --pairs p.tsv").ok();
    folder.write("p.tsv", "klub+i\tklubi\nklub+a\tklub+a\n");
    assert!(folder.phonc("test g.phon --pairs p.tsv").ends(1, &[]).contains("correct: 1 of 2"));
}
