//! Stress and tone stay on vowels; `stable` lines; captures; barriers.

use crate::support::{Folder, assert_maps};
use crate::transcription::assert_all_map;
use serde_json::Value;

const SEGMENTS: &str = "use ipa\ninventory p t k b d s h m n r l j w ʔ a e i o u\n";
const SYLLABLES: &str = "syllables:\n nucleus V\n onset {C, C G, Stop Liquid}\n coda C\n";

fn with_syllables(lines: &str) -> String {
    format!("{SEGMENTS}{SYLLABLES}{lines}\n")
}

fn with_tone(lines: &str) -> String {
    format!("{SEGMENTS}use tone\n{lines}\n")
}

fn with_acutes(lines: &str) -> String {
    format!("{SEGMENTS}floating stress\n{lines}\n")
}

#[test]
fn stress_and_tone_go_to_a_vowel_of_the_output() {
    for (rule, pairs) in [
        ("e -> j e", "pédra>pjédra"),
        ("j u -> u", "tjún>tún"),
        ("r i -> i r", "brída>bírda"),
        ("a i -> e ∅", "taíta>téta"),
        ("G V -> ∅ V", "twá>tá"),
        ("[V +high] V -> [-syl] V", "túa>twá"),
        ("[] [] -> o / # _", "tá>ó át>ó"),
        // The vowel that is repeated comes first, also where a class has matched it.
        ("s t V -> e s t a", "stá>está stó>está"),
        ("t V -> e t i t a", "tá>etitá tí>etíta tó>étita"),
        ("a i -> i a", "tái>tía"),
        ("k a -> i k o", "ká>íko"),
        ("∅ k a -> i k o", "ká>ikó"),
        ("V$1 V$2 -> $2 $1", "tái>tiá"),
        ("V$1 -> j $1", "té>tjé"),
        ("V V$1 -> $1", "tái>tí"),
        ("e -> j e!", "té>tje"),
        ("é -> j e", "té>tje"),
    ] {
        assert_maps(&with_acutes(&format!("rule r: {rule}")), pairs);
        assert_maps(&with_tone(&format!("rule r: {rule}")), pairs);
    }
    assert_maps(&with_syllables("rule r: [o +stress] -> w e"), "ˈporto>ˈpwer.to ˌporto>ˌpwer.to");
    assert_maps(&with_syllables("rule r rtl: j u -> u"), "kanˈtinju>kanˈti.nu ˈnju>ˈnu");
}

#[test]
fn of_two_that_meet_the_stronger_stress_and_the_first_tone_stay() {
    assert_maps(&with_syllables("rule r: a i -> e"), "ˌtaˈi>ˈte ˈtaˌi>ˈte taˌi>ˌte");
    assert_maps(&with_tone("rule r: a i -> e"), "táì>té tàí>tè taî>tê");
    assert_maps(&with_tone("rule r: a i -> é"), "taì>té");
    assert_maps(&with_syllables("rule r: V V -> [-stress] ∅"), "taˈi>ta");
}

#[test]
fn features_and_marks_float_as_before_and_beside_stress_and_tone() {
    let coalescence = "rule r: a i -> e";
    assert_maps(&format!("{SEGMENTS}floating nasal\n{coalescence}"), "ãi>ẽ aĩ>e");
    assert_maps(&format!("{SEGMENTS}floating ◌̃\n{coalescence}"), "ãi>ẽ aĩ>ẽ");
    assert_maps(&format!("{SEGMENTS}floating long\nrule r: ∅ e -> j e"), "teː>tjeː");
    assert_maps(&with_syllables(&format!("floating ◌̃\n{coalescence}")), "taˈĩ>ˈtẽ");
    assert_maps(&with_tone(&format!("floating ◌̃ long\n{coalescence}")), "taːĩ́>tẽ́ː taíː>té");
}

#[test]
fn stable_stress_and_tone_move_to_the_nearest_vowel_on_their_side() {
    assert_maps(&with_syllables("stable stress left\nrule r: i -> ∅"), "taˈtita>ˈtat.ta ˈtita>ˈtta ˈti>t");
    assert_maps(&with_syllables("stable stress right\nrule r: σ -> ∅ / # _"), "ˈtakaˌma>ˈkaˌma");
    assert_maps(&with_tone("stable tone right\nrule r: u -> w / _ V"), "kúàri>kwâri kùári>kwǎri kúǎ>kwá");
    assert_maps(&with_tone("stable tone left\nrule r: i -> ∅"), "tāí>ta᷄ tátìtí>tátt");
    let search = "stable tone right\nsearch s:\n inr [V +high]\n trm V\n dir right\n out {-syl} ⊔ inr";
    assert_maps(&with_tone(search), "túa>twá");
    let both = with_syllables("use tone\nstable tone right\nstable stress left\nrule r: i -> ∅");
    assert_maps(&both, "taˈtíta>ˈtat.tá");
    assert_all_map(
        &with_tone("stable tone right\nrule r phrasal: i -> ∅ / _ # V"),
        "",
        "tatí ata",
        "tát ata",
    );
    assert_all_map(&with_tone("stable tone right\nrule r optional: i -> ∅"), "", "tíka", "tká~tíka");
}

#[test]
fn a_faulty_stable_line_says_what_is_missing() {
    for (source, mention) in [
        ("use ipa\nstable tone left", "use tone"),
        ("use ipa\nstable stress left", "floating stress"),
        ("use ipa\nuse tone\nstable long left", "only `stress` and `tone`"),
        ("use ipa\nuse tone\nstable tone up", "stable tone left"),
        ("use ipa\nuse tone\nstable tone", "stable tone right"),
        ("use ipa\nuse tone\nstable tone left\nstable tone right", "both to the left and to the right"),
        ("symbols a\nsyllables:\n nucleus a\nstable stress left", "`syllabic`"),
    ] {
        Folder::with_grammar(source).phonc("check g.phon").ends(1, &[mention]);
    }
    assert_maps("symbols stable a\nrule r:\n stable -> a", "stable>a");
}

fn warnings(source: &str, code: &str) -> Vec<Value> {
    let report = Folder::with_grammar(source).phonc("check g.phon --format json").json();
    report["diagnostics"].as_array().unwrap().iter().filter(|found| found["code"] == code).cloned().collect()
}

#[test]
fn a_rule_that_strands_is_warned_of_with_a_word_and_the_line_to_add() {
    for (source, line) in [
        (with_syllables("rule r: i -> j / _ V"), "stable stress right\n"),
        (with_syllables("rule s: σ -> [+stress] / _ #\nrule r: V -> ∅ / V C _ #"), "stable stress left\n"),
        (with_acutes("rule r: V -> ∅ / _ V"), "stable stress right\n"),
        ("use ipa\nfloating stress\nrule r: i -> j / V _\n".to_string(), "stable stress left\n"),
        (with_tone("rule r: [V +H] -> ∅ / [+H] C _"), "stable tone left\n"),
    ] {
        let found = warnings(&source, "stranded");
        assert_eq!(found.len(), 1, "{source}");
        assert_eq!(found[0]["fixes"][0]["text"], line, "{source}");
        let witness = &found[0]["witness"][0];
        assert_maps(
            &source,
            &format!("{}>{}", witness["input"].as_str().unwrap(), witness["output"].as_str().unwrap()),
        );
        assert_eq!(warnings(&format!("{source}{line}"), "stranded").len(), 0, "{source}");
    }
}

#[test]
fn a_rule_that_cannot_strand_is_not_warned_of() {
    for source in [
        with_syllables("rule r: [V -stress] -> ∅ / _ #"),
        with_syllables("rule r: a i -> e"),
        with_syllables("rule r: V -> ∅ / V C _ #\nrule s: σ -> [+stress] / # _"),
        with_syllables("rule s: σ -> [-stress] / _ #\nrule r: V -> ∅ / V C _ #"),
        with_tone("rule r: [V +high] -> [-syl -H -L] / _ V"),
        with_tone("rule r: V -> ∅ / _ V\nallow stranded"),
        format!("{SEGMENTS}rule r: V -> ∅ / _ V"),
    ] {
        assert_eq!(warnings(&source, "stranded"), Vec::<Value>::new(), "{source}");
    }
}

#[test]
fn only_a_distance_of_the_rule_s_own_is_warned_of_under_stable() {
    let local = with_tone("stable tone left\nrule r: u -> ∅ / m _ #");
    assert_eq!(warnings(&local, "non-local").len(), 0);
    assert!(Folder::with_grammar(&local).phonc("check g.phon").ok().contains("non-local"));
    assert_eq!(warnings(&with_tone("stable tone left\nrule r: u -> ∅ / m []* _"), "non-local").len(), 1);
}

#[test]
fn a_capture_ignores_stress_and_keeps_tone() {
    assert_maps(&with_syllables("rule r: V$1 -> ∅ / $1 _"), "ˈtaata>ˈta.ta");
    assert_maps(&with_syllables("rule r: V$1 $1 -> $1"), "taˈata>ˈta.ta");
    assert_maps(&with_syllables("rule r: V$1 -> $1 ʔ $1"), "ˈta>ˈta.ʔa");
    assert_maps(&with_syllables("rule r: V -> $1 / _ h V$1"), "ˈtahi>ˈti.hi taˈhi>tiˈhi");
    assert_maps(&with_acutes("rule r: ∅ -> $1 / V$1 C _ #"), "pát>páta");
    assert_maps("use ipa\nfloating stress\nrule r: V$1 -> ∅ / $1 _", "tɨ́ːɨː>tɨ́ː");
    assert_maps(&with_tone("rule r: V$1 -> ∅ / $1 _"), "táa>táa táá>tá");
    assert_maps(&with_tone("rule r: V -> $1 / _ h V$1"), "táhi>tihi tahí>tíhí");
    assert_maps(&with_tone("rule r: ∅ -> $1 / V$1 C _ #"), "pát>pátá");
    assert_maps(&with_tone("rule r: ∅ -> [$1 -H +long] / V$1 C _ #"), "pát>pátaː");
    assert_maps(&format!("{SEGMENTS}rule r: C$1 -> $1 [$1 +voice] / _ #"), "at>atd");
}

#[test]
fn registers_hold_a_segment_without_its_stress() {
    let source = "use ipa\nfloating stress\nrule r: C$1 V$2 -> ∅ / $1 $2 _";
    assert_all_map(source, "", "tatá tátaka táka", "ta táka táka");
    let passes =
        Folder::with_grammar(source).phonc("check g.phon --format json").json()["passes"].to_string();
    assert!(passes.contains("registers"), "{passes}");
}

#[test]
fn no_part_of_a_syllable_crosses_a_barrier() {
    let source = with_syllables(" barrier \".\" \"=\"\nrule r: [-son +coda] -> [-voice]\nrule s: e -> ∅");
    let words = "abla ab.la ab=la abˈla ablˈa at.sta a.be.la a.be.ta";
    assert_all_map(&source, "", words, "a.bla ap.la ap=.la apˈla aˈbla at.sta a.bla a.bta");
    let diphthongs = format!("{SEGMENTS}syllables:\n nucleus {{V, a i}}\n onset C\n barrier \"+\"");
    assert_all_map(&diphthongs, "", "tai ta+i ta=i", "tai ta+.i ta=i");
    assert_all_map(&with_syllables(""), "", "man˥an˩ ma˥n ma²¹⁴pla³⁵", "man˥.an˩ ma˥n ma²¹⁴.pla³⁵");
    Folder::with_grammar(&with_syllables(" barrier t"))
        .phonc("check g.phon")
        .ends(1, &["not a transparent mark"]);
    Folder::with_grammar(&with_syllables(" barrier ˈ")).phonc("check g.phon").ends(1, &["counts as a dot"]);
}

#[test]
fn unapply_shows_the_dots_and_tone_marks_that_decide_the_parse() {
    let devoicing = "rule r: [-son +coda] -> [-voice]";
    let kept = Folder::with_grammar(&with_syllables(&format!(" barrier \".\"\n{devoicing}")));
    let mut forms: Vec<String> =
        kept.phonc("unapply g.phon -w ap.la").ok().split_whitespace().map(String::from).collect();
    forms.sort();
    assert_eq!(forms, ["ab.l.a", "ab.la", "ap.l.a", "ap.la"]);
    let folder = Folder::with_grammar(&with_syllables(devoicing));
    folder.phonc("compile g.phon -o g.pfst").ok();
    for rules in ["g.phon", "g.pfst"] {
        assert_eq!(folder.phonc(&format!("unapply {rules} -w map˥.a˧˩")).ok(), "map˥a˧˩ mab˥a˧˩\n");
    }
}

#[test]
fn a_note_says_when_the_parse_has_moved_a_typed_dot() {
    let folder = Folder::with_grammar(&with_syllables(""));
    folder.phonc("apply g.phon -w a.pla -w ab.la").ends(0, &["`ab.la`", "`a.bla`", "barrier \".\""]);
    assert_eq!(folder.phonc("apply g.phon -w a.pla -w ta.ˈka -w tak.").stderr, "");
    folder.write("t.csv", "ipa,gloss\na.pla,ab.la\n");
    assert_eq!(folder.phonc("apply g.phon t.csv --column ipa").stderr, "");
    folder
        .write("t.csv", "ipa,gloss\nab.la,x\n")
        .phonc("apply g.phon t.csv --column ipa")
        .ends(0, &["`a.bla`"]);
    assert_eq!(
        Folder::with_grammar(&with_syllables(" barrier \".\"")).phonc("apply g.phon -w ab.la").stderr,
        ""
    );
}

#[test]
fn a_mark_stays_in_its_word_when_a_segment_crosses_the_space() {
    let phrasal = |rule: &str| format!("{SEGMENTS}rule r phrasal: {rule}");
    assert_all_map(&phrasal("\" \" n -> n \" \""), "", "a ˈnapa", "an ˈapa");
    assert_all_map(&phrasal("\" \" C$1 -> $1 \" \""), "", "a˥ ˈtapa", "a˥t ˈapa");
    assert_all_map(&phrasal("n \" \" -> \" \" n"), "", "an˥ apa", "a˥ napa");
}

#[test]
fn a_tier_rule_takes_long_targets_with_any_scan() {
    for modifiers in ["", "ltr", "ranked", "consuming"] {
        assert_maps(&format!("{SEGMENTS}rule r {modifiers} on V: a i -> i a"), "tati>tita takstiti>tikstati");
    }
    assert_maps(&format!("{SEGMENTS}rule r rtl on V: a a -> e"), "tatata>tatet");
    assert_maps(&with_syllables("rule r on V: a i -> i a / _ ."), "ˈtati>ˈti.ta ˈtaki>ˈti.ka taita>ti.a.ta");
}
