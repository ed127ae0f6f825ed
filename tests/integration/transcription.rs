//! Words as dictionaries have them.

use crate::support::{Folder, assert_maps, saved_variants};

const DEVOICING: &str = "use ipa\nrule r: [-son] -> [-voice] / _ #";

#[test]
fn a_rule_sees_through_marks_and_loses_none() {
    assert_maps(
        DEVOICING,
        "b̺>p̺ ʒ̠>ʃ̠ ɡˠ>kˠ bʱ>pʰ dːː>tːː dᵊ>tᵊ aᵐb>aᵐp aʰd>aʰt ɓ>ɓ̥ ʢ>ʜ ǃ̬>ǃ d⁽ʲ⁾>t⁽ʲ⁾ ma˧˩̰>ma˧˩̰",
    );
    assert_maps(DEVOICING, "d̪͡z̪>t̪͡s̪ d͡ʐ>t͡ʂ ɢ͡ʁ>q͡χ a͡id>a͡it d͜z>t͡s gag>ɡak ʧ>ʧ ə˞>ə˞ ɚ>ɚ");
    assert_maps("use ipa\nrule n: V -> [+nasal] / _ N\nrule l: V -> [+long] / _ #", "a͡in>ã͡ĩn a͡i>a͡iː o̞n>õ̞n");
}

#[test]
fn a_mark_between_two_letters_goes_to_the_one_that_it_suits() {
    assert_maps("use ipa\nrule r: V -> ∅", "aʰt>ʰt tʰa>tʰ aⁿd>ⁿd dⁿa>dⁿ aⁿ> ˀa>");
}

#[test]
fn segmented_words_keep_their_tokens() {
    let words = "ts a dz\nm a ˩˩˦\nm a ˥ ˩\nai d ˧˥\nt͡s a dʒ\nk ⁽ʲ ⁾ a\nᵐ b a\n";
    for engine in ["compiled", "reference"] {
        let output = Folder::with_grammar(DEVOICING)
            .pipe(&format!("apply g.phon --segmented --engine {engine}"), words)
            .ok();
        assert_eq!(output, "ts a ts\nm a ˩˩˦\nm a ˥ ˩\nai t ˧˥\nt͡s a t͡ʃ\nk⁽ʲ⁾ a\nᵐb a\n");
    }
    Folder::with_grammar(DEVOICING).pipe("apply g.phon --segmented", "ta d").ends(1, &["did you mean `t a`"]);
}

#[test]
fn americanist_letters_are_the_same_segments() {
    let source = "use americanist\nrule d: [-son] -> [-voice] / _ #\nrule g: i -> [-syl] / _ V\nrule l: V -> [+long] / _ r";
    assert_maps(source, "aǰ>ač až>aš aḍ>aṭ ia>ya yar>yār ür>ǖr ʃa>ša ǰ̥a>ǰ̥a");
}

#[test]
fn a_grammar_overrides_the_library() {
    assert_maps(
        "use ipa\nsegment y = j\nrule r: i -> [-syl] / _ V\nrule s: u -> [-syl] / V _",
        "ia>ya au>aw",
    );
    assert_maps("use ipa\nsymbols a \"+\"\nrule r: d -> t / V _", "ad>ad i+d>i+d id>it");
    assert_maps(
        "use ipa\nfeatures voice\nclass N = {m}\ngroup place = voice\nrule r: t -> [αplace] / _ [N αplace]",
        "tm>dm tn>tn",
    );
    assert_maps("use ipa\nfeatures rhotic\ndiacritic ˞ = [+rhotic]\nrule r: ə -> [+rhotic]", "ə>ə˞");
    assert_maps("use ipa\ndiacritic ˈ = [+stress]\nrule r: [+stress] -> ∅", "taˈt>tt");
    assert_maps("use ipa\nrule r: [V -rhotic] -> ∅\nrule s: V -> [-rhotic]", "aɚa˞>əa");
}

#[test]
fn an_inventory_comes_from_a_list_or_a_column_however_it_was_saved() {
    let rule = "rule r: [-son] -> [-voice] / _ #";
    for (variant, bytes) in saved_variants("kʰaːd, /gãb̺/\nˈtad\n") {
        let folder = Folder::with_grammar(&format!("use ipa\ninventory from \"w.txt\"\n{rule}"));
        assert_eq!(
            folder.write("w.txt", bytes).phonc("inventory g.phon []").ok(),
            "t d g a kʰ aː ã b̺\n",
            "{variant}"
        );
        folder.phonc("compile g.phon -o g.pfst").ok();
        assert_eq!(folder.phonc("apply g.pfst -w ɡa:b̺").ok(), "gaːp̺\n", "{variant}");
    }
    let folder = Folder::with_grammar(&format!("use ipa\ninventory from \"w.csv\" column ipa\n{rule}"));
    folder.write("w.csv", "gloss,ipa\n\"a, b\",ts a dz ˥˩\nc,k a X\nd,t a t\n");
    assert_eq!(
        folder.phonc("apply g.phon --segmented -w 'a dz'").ends(0, &["1 word of this list", "line 3"]),
        "a ts\n"
    );
    folder.write("w.csv", "gloss,ipaa\na,b\n").phonc("check g.phon").ends(1, &["no column `ipa`", "`ipaa`"]);
    folder.write("w.csv", "gloss,ipa\n").phonc("check g.phon").ends(1, &["no words"]);
    assert_maps("symbols from \"x\"\ninventory from \"x\"", "fromx>fromx");
}

#[test]
fn every_command_takes_marks_and_new_segments() {
    let folder = Folder::with_grammar(&format!("{DEVOICING}\ntest \"ˈkʷʰa:g\" -> \"ˈkʰʷaːk\""));
    folder.phonc("test g.phon").ok();
    folder.write("p.tsv", "ˈkʰad+\tˈkʰat+\nad͜z\tat͜s\n").phonc("test g.phon --pairs p.tsv").ok();
    assert!(folder.phonc("apply g.phon -w kʰa.d --trace").ok().contains("[kʰa.t]"));
    assert!(folder.phonc("check g.phon").ok().contains("declared or named in a rule"));
    assert!(folder.phonc("unapply g.phon -w ˈa.t").ok().contains("ad"));
    folder.phonc("unapply g.phon -w kʰat").ends(1, &["`kʰ`", "inventory from"]);
    assert_eq!(
        folder.write("l.txt", "kʰad\nkʰat\nkad\n").phonc("unapply g.phon -w kʰat --lexicon l.txt").ok(),
        "kʰad kʰat\n"
    );
    folder
        .write("same.phon", format!("{DEVOICING}\nrule idle: tʰ -> tʰ / + _"))
        .phonc("equiv g.phon same.phon")
        .ok();
    folder.write("other.phon", format!("{DEVOICING}\nrule s: tʰ -> t / + _"));
    assert!(folder.phonc("equiv g.phon other.phon").ends(1, &[]).contains("differs: +tʰ"));
    folder.phonc("compile g.phon -o g.pfst").ok();
    assert_eq!(folder.phonc("apply g.pfst -w ˈa+g˥ -w '“ad.”'").ok(), "ˈa+k˥\n“at.”\n");
}

#[test]
fn a_failed_test_or_pair_names_a_tie_or_a_look_alike() {
    let folder = Folder::with_grammar(&format!("{DEVOICING}\ntest \"ad͡ʒ\" -> \"atʃ\""));
    folder.phonc("test g.phon").ends(1, &["the output has a tie bar"]);
    let table = folder.write("p.tsv", "atʃ\tat͡ʃ\nəd\tǝt\n").phonc("test g.phon --pairs p.tsv").ends(1, &[]);
    assert!(table.contains("the attested form has a tie bar") && table.contains("U+01DD"), "{table}");
}

#[test]
fn an_apostrophe_is_reported_and_other_punctuation_is_copied() {
    let folder = Folder::with_grammar("use ipa\nrule r: ∅ -> ʔ / # _");
    assert_eq!(folder.pipe("apply g.phon", "«a» ... *a? .a a:").ok(), "«ʔa» ... *ʔa? .ʔa ʔaː\n");
    folder.pipe("apply g.phon", "t'a").ends(1, &["`ʼ` for an ejective"]);
}

/// Checks the output for a text from both engines and from a `.pfst`.
#[track_caller]
pub fn assert_all_map(source: &str, flags: &str, text: &str, expected: &str) {
    let folder = Folder::with_grammar(source);
    folder.phonc("compile g.phon -o g.pfst").ok();
    for rules in ["g.phon", "g.phon --engine reference", "g.pfst"] {
        let output = folder.pipe(&format!("apply {rules} {flags}"), text).ok();
        assert_eq!(output.trim_end(), expected, "{rules} for\n{source}");
    }
}

const SANDHI: &str =
    "use ipa\ninventory m n x a i u\nrule sandhi: ²¹⁴ -> ³⁵ / _ C₀ V₁ C₀ ²¹⁴\nrule low: ²¹ -> ³³";

#[test]
fn a_run_of_tone_marks_is_one_mark() {
    assert_all_map(SANDHI, "", "ma²¹ ma²¹⁴ ma⁴²¹ ma⁵¹ ni²¹⁴xau²¹⁴", "ma³³ ma²¹⁴ ma⁴²¹ ma⁵¹ ni³⁵xau²¹⁴");
    // A raised minus ends a run, and so does another notation.
    assert_all_map(SANDHI, "", "ma²¹⁻²¹³ ma²¹˥ ma21", "ma³³⁻²¹³ ma³³˥ ma21");
    assert_all_map(
        SANDHI,
        "--segmented",
        "n i ²¹⁴ + x a ²¹⁴\nm a ²¹ ⁴\nm a ⁵¹",
        "n i ³⁵ + x a ²¹⁴\nm a ³³ ⁴\nm a ⁵¹",
    );
    assert_maps("use ipa\nrule r: {˩, ˦ˀ˥} -> {˥, ˧}", "ma˩>ma˥ ma˧˩>ma˧˩ ma˩̰>ma˩̰ ma˩̰˩>ma˩̰˩ ma˦ˀ˥>ma˧");
}

#[test]
fn runs_are_cut_only_when_a_word_is_read() {
    assert_all_map("use ipa\nrule loss: a -> ∅\nrule r: ˥ ˩ -> ˧", "", "ma˥a˩ ma˥˩", "m˧ m˥˩");
}

#[test]
fn an_endless_run_matches_no_rule() {
    let word = format!("ma{}", "˥".repeat(258 + 257));
    assert_all_map("use ipa\nrule r: ˥ -> ˧", "", &word, &word);
}

#[test]
fn plain_digits_are_tones_unless_the_grammar_has_a_use_for_them() {
    let source =
        "use ipa\nrule r: \"3\" -> \"2\" / _ C₀ V₁ C₀ \"3\"\nrule s: \"0\" -> 0\nrule t: n -> m / _ #";
    assert_all_map(source, "", "ni3hau3 ni33hau3 ma0 ma10 san214", "ni2hau3 ni33hau3 ma ma10 sam214");
    assert_maps("use ipa\nsymbols 3\nrule r: n -> m / _ #", "san3>san3 san2>sam2");
    assert_maps("use ipa\ntransparent 1 2\nrule r: 1 -> 2", "ma12>ma22");
    assert_maps("use ipa\ndiacritic 1 = [+long]\nrule r: [+long] -> ∅", "ma1>m");
    assert_maps("use ipa\nspelling open\nrule r: n -> m / _ #", "san3>san3");
    Folder::with_grammar("use ipa\nrule r: 3 -> ∅").phonc("check g.phon").ends(1, &["unknown-name"]);
}

#[test]
fn a_word_list_may_hold_any_tones() {
    let folder = Folder::with_grammar("use ipa\ninventory from \"w.txt\"\nrule r: ˥ -> ˧");
    folder.write("w.txt", "ma˥˩\nni214\nta˧˩̰\n").phonc("compile g.phon -o g.pfst").ok();
    assert_eq!(folder.phonc("inventory g.phon []").ok(), "t m n i a ˥ ˧\n");
    assert_eq!(folder.phonc("apply g.pfst -w ma˥ -w ta˥˩̰ -w ni35").ok(), "ma˧\nta˥˩̰\nni35\n");
}

#[test]
fn a_machine_follows_runs_that_it_has_never_met() {
    let source =
        "symbols a b\ntransparent ˥ ˩\nsyllables:\n nucleus {a, b}\nrule r optional: a -> b / _ {˥, ˩}";
    assert_all_map(source, "", "a˥˥a˥a˩˥", "a˥˥.b˥.a˩˥~a˥˥.a˥.a˩˥");
    let folder = Folder::with_grammar(source);
    folder.phonc("compile g.phon -o g.pfst").ok();
    assert!(folder.phonc("apply g.pfst -w a˥˥a˥a˩˥ --trace").ok().contains("[a˥˥.b˥.a˩˥]"));

    let folder = Folder::with_grammar("use ipa\ninventory m a\nrule r: a -> ∅ / m _ m");
    folder.phonc("compile g.phon -o g.pfst").ok();
    folder.write("h.phon", folder.text("g.phon") + "\nrule s: ˥˩ -> ˧");
    assert!(folder.phonc("equiv g.pfst h.phon").ends(1, &[]).contains("differs: ˥˩"));
}

#[test]
fn a_raised_fricative_makes_an_americanist_affricate() {
    assert_maps(
        "use americanist\nrule r: Affricate -> [+cont -delrel] / _ #",
        "atˢ>as adᶻ>az atˢʰ>asʰ at̪ˢ>as̪ tˢa>tˢa t̓ˢa>t̓ˢa d͡za>d͡za akˢ>akˢ",
    );
    assert_maps("use americanist\nrule r: [-son] -> [-voice]", "dᶻa>ca");
    assert_maps("use americanist\ninventory tˢ dᶻ a\nrule r: [-son] -> [-voice]", "dᶻa>tˢa");
    assert_maps("use americanist\ndiacritic ˢ = [+long]\nrule r: [+long] -> ∅", "atˢ>a");
}

#[test]
fn listed_contrasts_survive_a_feature_change() {
    let rules = "rule r: V -> [+nasal] / _ n\nrule s: V -> [+long] / _ n #";
    for inventory in ["a aˤ ã ãˤ", "aˤ a", "a aˤ ã", "a aˤ ãˤ", "ãˤ ã aˤ a"] {
        assert_maps(
            &format!("use ipa\ninventory n {inventory}\n{rules}"),
            "anaˤ>ãnaˤ aˤna>ãˤna an>ãːn aˤn>ãˤːn",
        );
    }
    assert_maps("use ipa\ninventory aˤ a ã ãˤ\nrule r: V -> [-nasal]", "ããˤ>aaˤ");
    assert_maps("use ipa\ninventory a aˤ ã ãˤ\nrule r nearest: V -> [+nasal]", "aaˤ>ããˤ");
    assert_maps("use ipa\ninventory ɡ ɡˠ ɫ lˠ\nrule r: C -> [-voice]", "ɡɡˠ>kkˠ ɫlˠ>ɫ̥l̥ˠ");
    assert_maps("use ipa\nuse tone\ninventory a aˤ e\nrule r: a -> e", "ááˤ>éáˤ");
    // A change that undoes the diacritic takes it off, and without a contrast it says nothing new.
    assert_maps("use ipa\ninventory a aˤ\nrule r: V -> [-low]", "aaˤ>ʌʌ");
    assert_maps("use ipa\ninventory aˤ\nrule r: V -> [+nasal]", "aˤ>ã");
}

#[test]
fn a_click_with_another_letter_is_a_click() {
    let rule = "rule r: [+click] -> ∅";
    assert_maps(&format!("use ipa\ninventory ǃx kǀ ŋǃ ǃq k x a\n{rule}"), "ǃxa>a kǀa>a ŋǃa>a ǃqa>a kxa>kxa");
    assert_maps(&format!("use ipa\n{rule}"), "ǃ͡xa>a ɡ͡ǁa>a ŋ͡ǃʰa>a ǃ͡q͡χa>a");
    assert_maps("use ipa\nrule r: C -> [-click]", "ŋ͡ǃa>ŋa k͡ǀa>ka");
}
