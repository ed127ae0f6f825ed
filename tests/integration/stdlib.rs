use crate::support::{Folder, assert_maps};
use phonc::Grammar;

#[test]
fn textbook_rules_give_the_expected_segments() {
    let rules = [
        ("[-sonorant] -> [-voice] / _ #", "ab>ap ad>at aɡ>ak az>as av>af aʒ>aʃ ad͡ʒ>at͡ʃ aɣ>ax að>aθ an>an"),
        (
            "N -> [αplace] / _ [+cons αplace]",
            "anpa>ampa anka>aŋka amda>anda anfa>aɱfa anca>aɲca anqa>aɴqa anʈa>aɳʈa aŋsa>ansa anʃa>an̠ʃa",
        ),
        ("C -> [+high -back] / _ i", "ti>tʲi ki>kʲi pi>pʲi ni>nʲi sa>sa"),
        ("Sibilant -> [-anterior +distributed] / _ i", "si>ʃi zi>ʒi t͡si>t͡ʃi"),
        ("{t, d} -> [+delrel +strident -ant +distr] / _ [+high -back]", "ti>t͡ʃi dj>d͡ʒj"),
        ("Velar -> [+coronal -anterior +distributed -back] / _ [-back]", "ki>ci ɡe>ɟe xi>çi"),
        ("Stop -> [+continuant] / V _ V", "aba>aβa ada>aða aɡa>aɣa apa>aɸa ata>aθa aka>axa aqa>aχa"),
        ("V -> [-back] / _ C₀ i", "uti>yti osti>østi ati>æti ʊni>ʏni ɔli>œli uta>uta"),
        ("V -> [+long] / _ [+voice -son]", "ad>aːd iz>iːz at>at"),
        ("V -> [+nasal] / _ N", "an>ãn om>õm ɛŋ>ɛ̃ŋ"),
        ("[-cont -voice] -> [+sg] / # _", "pa>pʰa t͡ʃa>t͡ʃʰa"),
        ("[+high] -> [-syllabic] / _ V", "ia>ja ua>wa ya>ɥa"),
        ("[+son] -> [-voice] / [-voice] _", "pla>pl̥a twa>tʍa"),
        ("V -> [+round] / _ w", "iw>yw ew>øw ɯw>uw"),
        ("V -> [+high] / _ #", "te>ti to>tu"),
        ("Stop -> [+nasal +son] / _ N", "bn>mn ɡm>ŋm"),
    ];
    for (rule, pairs) in rules {
        assert_maps(&format!("use ipa\nrule r: {rule}"), pairs);
    }
}

#[test]
fn every_letter_of_the_chart_is_there_with_a_bundle_of_its_own() {
    let consonants = "pbtdʈɖcɟkɡqɢʔmɱnɳɲŋɴʙrʀⱱɾɽɸβfvθðszʃʒʂʐçʝxɣχʁħʕhɦɬɮʋɹɻjɰlɭʎʟ";
    let chart = format!("{consonants}wʍɥiyɨʉɯuɪʏʊeøɘɵɤoəɛœɜɞʌɔæɐaɶɑɒt͡sd͡zt͡ʃd͡ʒp͡f");
    let grammar = Grammar::parse("use ipa").unwrap();
    assert_eq!(grammar.interpret(&chart).unwrap(), chart);
    assert_eq!(grammar.check().messages().to_string(), "");
}

#[test]
fn diacritics_need_no_declaration() {
    assert_maps(
        "use ipa\ninventory kʷʰ k a aː\nrule r: kʰʷ -> [-sg] / _ Vː\nrule s: V -> [+nasal]",
        "kʷʰaːkʷʰa>kʷãːkʷʰã",
    );
    assert_maps("use ipa\nrule r: aː -> ã", "taː>tã");
    assert_maps(
        "features f g\ndiacritic \"'\" = [+g]\nsegment t = [+f -g]\nrule r: t -> [+g] / _ #",
        "tt>tt'",
    );
}

#[test]
fn an_inventory_may_leave_out_the_tie_bar() {
    assert_maps("use ipa\ninventory tʃ dʒ a\nrule r: [-son] -> [-voice] / _ #", "dʒadʒ>dʒatʃ");
}

#[test]
fn a_grammars_own_names_hide_the_standard_classes() {
    assert_maps("use ipa\nsymbols N\nclass V = {a}\nrule r: N -> m / V _", "aNiN>amiN");
}

#[test]
fn inventory_answers_questions_about_classes() {
    let folder = Folder::with_grammar("use ipa\ninventory p t k b d m n i a");
    assert_eq!(folder.phonc("inventory g.phon Nasal").ok(), "m n\n");
    assert_eq!(folder.phonc("inventory g.phon '[-son +voice]'").ok(), "b d\n");
    assert_eq!(folder.phonc("inventory g.phon p,t,k").ok(), "{p, t, k} is the natural class [-voice]\n");
    assert!(folder.phonc("inventory g.phon '{p, d}'").ok().ends_with("where 2 segments intrude: b t\n"));
    assert!(
        folder
            .phonc("inventory g.phon")
            .ok()
            .lines()
            .any(|line| line.split_whitespace().eq("voice - + - + - + + + +".split(' ')))
    );
    folder.phonc("inventory g.phon [+voise]").ends(1, &["did you mean `voice`"]);
}
