//! Rules as the textbooks print them.

use crate::support::{Folder, assert_maps};
use phonc::{Answer, Grammar};

#[test]
fn counts_have_two_spellings() {
    for (counts, pairs) in [
        (["C₁²", "C^1..2", "[-syl]₁²"], "a>a ta>ti tta>tti ttta>ttta"),
        (["C₂", "C^2..", "{t, k}₂"], "ta>ta tta>tti ttta>ttti"),
        (["C₀¹", "C^0..1", "(t)₀¹"], "a>i ta>ti tta>tta"),
        (["C₁₀¹⁰", "C^10", "(tt)₅⁵"], "ttttttttta>ttttttttta tttttttttta>tttttttttti"),
    ] {
        counts.iter().for_each(|count| {
            assert_maps(&format!("use ipa\ninventory t k a\nrule r: a -> i / # {count} _"), pairs)
        });
    }
}

#[test]
fn declared_names_that_look_like_notation_keep_their_meaning() {
    assert_maps("rule r: a -> b / C₁ _ h₂ ³\nsymbols a b h₂ ³\nclass C₁ = {b}", "bah₂³>bbh₂³ bbah₂>bbah₂");
    assert_maps("rule r: ⟨a⟩ -> Ø\nsymbols a ⟨ ⟩ Ø", "⟨a⟩a>Øa");
    assert_maps("symbols else floating a\nrule r:\n  else -> a\n  floating -> ∅", "elsefloating>a");
    assert_maps("use ipa\nrule r: a -> e / _ C₀ ³", "at³>et³ at>at");
}

#[test]
fn a_class_stands_among_values() {
    let source = "use ipa\nclass S = {s, z, ʃ}\nrule r: [S -voice] -> h / [V-high] _\nrule s: [C Labial] -> [+round] / _ u";
    assert_maps(source, "as>ah az>az is>is pu>pʷu tu>tu");
    assert_maps(
        "use ipa\nrule r: [Stop -voice] -> [+spread glottis] / ˈ _\nrule s: V -> [V +LONG] / _ #",
        "taˈta>taˈtʰaː",
    );
}

#[test]
fn a_mark_is_taken_off() {
    assert_maps(
        "use ipa\nrule r: Cʲ -> C / _ #\nrule s: Ṽː -> Ṽ\nrule t: V̀ -> V",
        "akʲ>ak atʲ>at aj>aj ãː>ã aː>aː à>a",
    );
}

#[test]
fn floating_features_are_carried_unless_a_name_has_them() {
    let source = "use ipa\nfloating long stress\ninventory t n a e i o u\nrule a: a -> e / _ n\nrule b: iː -> i\nrule c: {o, u} -> {u, o}";
    assert_maps(source, "táːn>téːn tíː>tí tóːú>túːó");
    assert_maps("use ipa\nfloating long\nrule r: a -> eː\nrule s: o -> ∅ / _ #", "a>eː aː>eː toː>t");
}

#[test]
fn nearest_keeps_the_marks_of_a_segment_that_no_inventory_lists() {
    assert_maps("use ipa\nrule r nearest: [-son] -> [+nasal] / _ N", "pm>mm tʷn>nʷn");
}

#[test]
fn disjunctive_parentheses_and_angle_brackets_mix() {
    assert_maps(
        "symbols a b c x\nrule r disjunctive: a -> x / _ (b) (c c) #",
        "abcc>xbcc aaccab>aaccxb aab>axb aa>ax",
    );
    assert_maps("symbols a b c x\nrule r: ⟨b⟩ a -> x / _ ⟨c⟩", "bac>xc ba>bx");
    let many = format!("symbols a b\nrule r disjunctive: a -> b / _ {}", "(a) ".repeat(7));
    Folder::with_grammar(&many).phonc("check g.phon").ends(1, &["64 expansions"]);
    for misplaced in ["else\nrule r: a -> b", "rule r: a -> b\nelse", "rule r:\nelse\n  a -> b"] {
        Folder::with_grammar(&format!("symbols a b\n{misplaced}"))
            .phonc("check g.phon")
            .ends(1, &["between two clauses"]);
    }
}

#[test]
fn a_search_is_written_as_azadegan_does() {
    let source = "use ipa\ninventory l ɫ i a\nsearch R1:\n  INR = 𝒩({+LATERAL, +HIGH})\n  TRM = 𝒩(∅)\n  DIR = RIGHT\n  \
                  OUT = λs_i. λs_j. (s_i ∖ {+HIGH, +BACK}) ⊔ π_{STRESS}(s_j)\n  CND = N({-BACK})";
    assert_maps(source, "ɫi>li ɫa>ɫa ɫ.i>l.i");
}

#[test]
fn a_verdict_leaves_out_the_marks_that_the_rule_does_not_name() {
    let source = "use ipa\ninventory a i t d\nrule boundary: d -> t / _ +\nrule voicing: t -> d / V _ V";
    let report = Grammar::parse(source).unwrap().check();
    assert_eq!(
        report.rules().map(|(_, verdict)| verdict.isl()).collect::<Vec<_>>(),
        [Answer::Yes(2), Answer::Yes(3)]
    );
    assert!(report.cascade().is_local() && report.messages().iter().next().is_none());
    let folder = Folder::with_grammar(source);
    assert!(folder.phonc("order g.phon").ok().contains("d+"));
    assert!(folder.phonc("sample g.phon --rule boundary").ok().contains("d+"));
    assert!(!folder.phonc("sample g.phon --rule voicing").ok().contains('+'));
}

#[test]
fn the_report_shows_each_written_clause_once() {
    let source = "use ipa\ninventory t a i\nrule r disjunctive:\n  a -> i / _ (t) C₀² <t> #\nelse\n  i -> a";
    let page = Folder::with_grammar(source).phonc("report g.phon -o -").ok();
    let counts = ["C₀² ⟨t⟩", "<em>else</em>", "<em>disjunctive</em>"].map(|text| page.matches(text).count());
    assert_eq!(counts, [1; 3]);
}

#[test]
fn nearest_keeps_the_manner_and_takes_the_closest_place() {
    let rule = "rule r nearest: N -> [αplace] / _ [C αplace]";
    assert_maps(
        &format!("use ipa\ninventory p t tʃ k q f ʔ m n ɲ ŋ\n{rule}"),
        "np>mp nk>ŋk mtʃ>ɲtʃ nf>mf nq>ŋq nʔ>nʔ mʔ>mʔ",
    );
    // Where no other place is closer than its own, a segment stays.
    assert_maps(&format!("use ipa\ninventory p tʃ k m n\n{rule}"), "mtʃ>ntʃ nk>nk mk>mk");
    assert_maps(&format!("use ipa\n{rule}"), "nf>ɱf mt͡ʃ>ɲt͡ʃ nːk>ŋːk ntʲ>nʲtʲ");
    assert_maps("use ipa\nuse tone\nrule r nearest: V -> [αtone] / [V αtone] C _", "áta>átá");
}
