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

#[test]
fn a_variant_beyond_those_that_are_listed_is_attested_without_boundaries() {
    let folder = Folder::with_grammar("use ipa\nrule r optional: a -> e");
    folder.write("p.tsv", "tata+tata+tata+tata\ttatatatatatatata\n").phonc("test g.phon --pairs p.tsv").ok();
}

/// What `apply --no-boundaries` prints. The grammar on both engines and its `.pfst` must agree.
#[track_caller]
fn applied(source: &str, flags: &str, input: &str) -> String {
    let folder = Folder::with_grammar(source);
    folder.phonc("compile g.phon -o g.pfst").ok();
    let run = |machine| folder.pipe(&format!("apply {machine} --no-boundaries {flags}"), input).ok();
    let output = run("g.phon");
    assert_eq!(run("g.phon --engine reference"), output);
    assert_eq!(run("g.pfst"), output);
    output
}

#[test]
fn results_can_be_printed_without_boundaries() {
    let source = format!("use ipa\n{DEVOICING}\nrule s: b -> v / _ + V");
    assert_eq!(applied(&source, "", "ˈklub+i=d, a-ka.ta‿ma˥\n"), "ˈkluvit, aka.tama˥\n");
    assert_eq!(applied(&source, "--stats", "klub+i\n"), "kluvi\n");
    assert_eq!(applied(&source, "--until r", "klub+id\n"), "klubit\n");
    assert_eq!(applied(&source, "--segmented", "+ k u b + i = d +\n"), "k u v i t\n");
    assert_eq!(
        applied(&source, "--column ur", "ur,gloss\nkub+i,a+b\n"),
        "ur,surface,gloss\nkub+i,kuvi,a+b\n"
    );
    // So long a list is given tables of its own for the marks that no rule names.
    assert_eq!(applied(&source, "", &"kub+i=d\n".repeat(20_000)), "kuvit\n".repeat(20_000));
    let syllables = "use ipa\nsyllables:\n  nucleus V\n  onset C";
    assert_eq!(applied(syllables, "", "kat+a\n"), "ka.ta\n");
    assert_eq!(applied(syllables, "--no-dots", "kat+a\n"), "kata\n");
}

#[test]
fn only_transparent_marks_are_left_out() {
    assert_eq!(applied("symbols a \"+\"\ntransparent \"=\"", "", "a+a=a\n"), "a+aa\n");
    let unnamed = "features f g\nsegment a = [-f -g]\ntransparent \"+\" \"-\"\nrule r: a -> [+f] / _ +";
    assert_eq!(applied(unnamed, "", "a+a\n"), "[+f -g]a\n");
}

#[test]
fn variants_that_differ_only_in_boundaries_are_listed_once() {
    let source = "use ipa\nrule r optional: + -> ∅\nrule s optional: d -> t / _ #";
    assert_eq!(applied(source, "", "a+d\n"), "at~ad\n");
}

#[test]
fn a_derivation_keeps_the_boundaries_in_its_steps() {
    let source = format!("use ipa\n{DEVOICING}");
    assert_eq!(
        applied(&source, "--trace", "a+d\n"),
        "underlying  /a+d/\nr            a+t\nsurface     [at]\n"
    );
    assert!(applied(&source, "--trace --format json", "a+d\n").contains("\"output\":\"at\""));
}
