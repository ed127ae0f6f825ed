//! The parts of the language that rules over spelling need: `spelling`, `letters`, negation, floating marks, selection, stages.

use crate::support::{Folder, assert_maps};
use crate::transcription::assert_all_map;

#[test]
fn an_open_grammar_copies_what_it_does_not_know() {
    let source = "spelling open caseless\nletters a e s z\nrule voicing: s -> z / {a, e} _ {a, e}\nrule loss: e -> ∅ / _ #";
    assert_maps(source, "Case>caz ca-se>ca-s case!>caze! ÉSE>és a¤se>a¤s 中ase>中az");
    let folder = Folder::with_grammar(source);
    folder.phonc("compile g.phon -o g.pfst").ok();
    for rules in ["g.phon", "g.pfst"] {
        let words = "Q-case's\nbase\n¤-ase\n2+2\nçase-Q\n";
        assert_eq!(folder.pipe(&format!("apply {rules}"), words).ok(), "q-caze's\nbaz\n¤-az\n2+2\nçaze-q\n");
    }
}

#[test]
fn every_command_takes_undeclared_letters() {
    let folder = Folder::with_grammar(
        "spelling open\nletters a t d\nrule voicing: t -> d / a _ a\ntest \"qata\" -> \"qata\"",
    );
    assert_eq!(folder.phonc("unapply g.phon -w qada-é").ok(), "qata-é qada-é\n");
    folder.phonc("test g.phon").ends(1, &["qada"]);
    folder.write("pairs.tsv", "qata\tqada\nxata\txata\n").phonc("test g.phon --pairs pairs.tsv").ends(1, &[]);
    folder.phonc("learn pairs.tsv --inventory g.phon --algorithm ostia -o l.pfst").ok();
    folder
        .write("none.phon", "spelling open")
        .write("h.phon", "spelling open\nletters q\nrule join phrasal: \" \" -> ∅ / q _");
    assert!(folder.phonc("equiv none.phon h.phon").ends(1, &[]).contains("not equivalent"));
    folder.write("h.phon", folder.text("g.phon") + "\nletters x yz").phonc("equiv g.phon h.phon").ok();
}

#[test]
fn a_machine_names_a_letter_that_its_rules_could_change() {
    let folder = Folder::with_grammar("spelling open\nletters a\nrule loss: [!a] -> ∅ / _ #");
    assert_eq!(folder.phonc("apply g.phon -w aq").ok(), "a\n");
    folder.phonc("compile g.phon -o g.pfst").ok();
    folder.phonc("apply g.pfst -w aq").ends(1, &["to include `q`", "inventory from"]);
    folder
        .write("words.txt", "aq\n")
        .write("g.phon", folder.text("g.phon") + "\ninventory from \"words.txt\"");
    folder.phonc("compile g.phon -o g.pfst").ok();
    assert_eq!(folder.phonc("apply g.pfst -w aq -w qa").ok(), "a\nqa\n");
}

#[test]
fn an_accent_belongs_to_its_letter_unless_spelling_is_decomposed() {
    assert_maps("spelling open verbatim\nletters e i\nrule raising: e -> i", "éte>éti");
    assert_maps("spelling open decomposed\nletters e i\nrule raising: e -> i", "éte>íti");
    assert_maps("spelling open\nletters a \\u{200d}\nrule loss: \\u{200d} -> ∅", "a\u{200d}a>aa");
}

#[test]
fn one_value_of_a_multivalued_feature_takes_the_others_off() {
    let source = "multivalued place = (glottal) labial velar\nfeatures nasal\n\
        segment h = [-nasal]\nsegment p = [+labial -nasal]\nsegment k = [+velar -nasal]\n\
        segment N = [+nasal]\nsegment m = [+labial +nasal]\nsegment ŋ = [+velar +nasal]\n\
        rule assimilation: [+nasal] -> [αplace] / _ [-nasal αplace]\n\
        rule fronting: [+velar] -> [+labial] / # _\n\
        rule weakening: [!+glottal -nasal] -> [+glottal] / _ #";
    assert_maps(source, "hmkh>hŋkh hŋh>hNh kh>ph hp>hh");
}

#[test]
fn brackets_rule_out_classes_segments_and_values() {
    let header = "use ipa\ninventory p t s n a i\n";
    assert_maps(&format!("{header}rule r: [C !Stop] -> ∅"), "pasnit>pait");
    assert_maps(&format!("{header}rule r: [!a !t] -> ∅"), "pasnit>at");
    assert_maps("spelling open\nletters x\nrule r: \\p{Nd} -> x / \\p{L} _", "a1-2é٣>ax-2éx");
    Folder::with_grammar(&format!("{header}rule r: a -> [!+nasal]"))
        .phonc("check g.phon")
        .ends(1, &["error["]);
}

#[test]
fn floating_marks_pass_from_a_target_to_its_output() {
    let header =
        "privative high long\ndiacritic ◌́ = [+high]\ndiacritic ː = [+long]\nfloating ◌́\nletters a e i j k\n";
    for (clause, pairs) in [
        ("a i -> e", "aí>é ái>é aːi>aːi"),
        ("a i -> e ∅", "aí>e ái>é"),
        ("e -> i a", "é>íá"),
        ("e k -> {i a,} j", "ék>íáj"),
        ("a! -> e", "áa>áe"),
        ("a -> e!", "áa>ee"),
        ("á -> e", "áa>ea"),
        ("[a +high] -> e", "áa>éa"),
    ] {
        assert_maps(&format!("{header}rule r: {clause}"), pairs);
    }
}

#[test]
fn a_phrasal_rule_joins_and_splits_words() {
    let folder = Folder::with_grammar(
        "symbols a b c\nrule join phrasal: \" \" -> ∅ / a _\nrule split phrasal: c -> \" \"\nrule last: b -> a / _ #",
    );
    folder.phonc("compile g.phon -o g.pfst").ok();
    for rules in ["g.phon", "g.phon --engine reference", "g.pfst"] {
        assert_eq!(folder.phonc(&format!("apply {rules} -w 'ba b bcb'")).ok(), "baa a a\n");
    }
    Folder::with_grammar("symbols a\nrule join: \" \" -> ∅").phonc("check g.phon").ends(1, &["phrasal"]);
}

#[test]
fn ranked_and_consuming_rules_choose_other_sites_than_a_scan() {
    let header = "symbols a b c d t x y\n";
    assert_maps(&format!("{header}rule r:\n b c -> x\n a b -> y"), "abc>yc");
    assert_maps(&format!("{header}rule r ranked:\n b c -> x\n a b -> y"), "abc>ax abab>yy");
    assert_maps(&format!("{header}rule r consuming: t -> d / a _ a"), "atatata>adatada");
    assert_maps(&format!("{header}rule r consuming: t -> d / a _ / _ a"), "atatata>adadada");
    let folder = Folder::with_grammar(&format!("{header}rule r consuming: t -> d / a _ a"));
    folder.phonc("check g.phon").ends(0, &["is not local, because of `consuming`", "without `consuming`"]);
    Folder::with_grammar(&format!("{header}rule r ranked ltr: a -> b"))
        .phonc("check g.phon")
        .ends(1, &["`ltr`"]);
}

#[test]
fn an_aside_rule_applies_only_where_the_cascade_stops_at_its_stage() {
    let folder = Folder::with_grammar(
        "symbols a b c d\nrule one: a -> b\nstage old\nrule spelling aside: b -> d\nrule two: b -> c",
    );
    for (flags, output) in
        [("", "cc\n"), ("--until old", "dd\n"), ("--until one", "bb\n"), ("--from old", "ac\n")]
    {
        for engine in ["compiled", "reference"] {
            assert_eq!(
                folder.phonc(&format!("apply g.phon -w ab --engine {engine} {flags}")).ok(),
                output,
                "{flags}"
            );
        }
    }
    Folder::with_grammar("symbols a b\nrule r aside: a -> b").phonc("check g.phon").ends(1, &["stage"]);
}

#[test]
fn a_file_allows_warnings_of_its_own_only() {
    let folder = Folder::with_grammar("allow non-local\nuse \"h.phon\"\nrule near: a -> b / b []* _");
    folder.write("h.phon", "symbols a b c\nrule far: c -> b / b []* _");
    let run = folder.phonc("check g.phon");
    assert!(
        run.stderr.contains("`far`") && !run.stderr.contains("`near`") && run.stdout.contains("near"),
        "{run:#?}"
    );
    Folder::with_grammar("allow non-locl")
        .phonc("check g.phon")
        .ends(1, &["not the code of a warning", "non-local"]);
    Folder::with_grammar("allow syntax").phonc("check g.phon").ends(1, &["not the code of a warning"]);
}

#[test]
fn the_newer_keywords_are_still_names_in_a_clause() {
    assert_maps(
        "symbols allow stage letters x\nrule r:\n allow -> x\n stage -> x\n letters -> x",
        "allowstageletters>xxx",
    );
}

#[test]
fn a_hangul_syllable_matches_only_as_a_whole() {
    let rule = "letters 가 나\nrule r: 가 -> 나";
    assert_all_map(&format!("spelling open\n{rule}"), "", "가 각 가다 각가", "나 각 나다 각나");
    assert_all_map(&format!("spelling open verbatim\n{rule}"), "", "가 각", "나 각");
    assert_all_map(&format!("spelling open decomposed\n{rule}"), "", "가 각", "나 낙");
    // A declared final is still cut off from a syllable that no rule looks for.
    assert_all_map(&format!("spelling open\n{rule}\nletters ᆨ ᆼ\nrule s: ᆨ -> ᆼ"), "", "각 낙", "각 낭");
}

/// In the grammar and the pairs, `S` stands for the shadda, `A` for the fatha and `I` for the kasra.
#[track_caller]
fn assert_maps_arabic(spelling: &str, clause: &str, pairs: &str) {
    let marked = |text: &str| text.replace('S', "\u{651}").replace('A', "\u{64e}").replace('I', "\u{650}");
    let source = format!("spelling {spelling}\nletters b x a i S A I\nclass V = {{A, I}}\nrule r: {clause}");
    assert_maps(&marked(&source), &marked(pairs));
}

#[test]
fn marks_match_in_either_order_that_unicode_treats_as_equal() {
    for spelling in ["open", "verbatim", "open decomposed"] {
        assert_maps_arabic(spelling, "S A -> x a", "bSA>bxa bAS>bxa bA>bA");
        assert_maps_arabic(spelling, "A S -> x", "bSA>bx bAS>bx");
    }
    assert_maps_arabic("open", "b S V -> b b {a, i}", "bSA>bba bSI>bbi bS>bS");
    assert_maps_arabic("open", "[]$1 S V$2 -> $1 $1 $2", "bSA>bbA");
    assert_maps_arabic("open", "b -> x / _ (S) A #", "bSA>xAS bA>xA bSI>bIS");
    assert_maps_arabic("open", "S -> x / b _ V", "bSA>bAx bS>bS");
    assert_maps_arabic("open", "A -> a unless S _", "bSA>bAS bA>ba");
    assert_maps_arabic("open", "{S A, A S} -> {x, a}", "bSA>ba");
    assert_maps_arabic("open ordered", "S A -> x", "bSA>bAS");
}

#[test]
fn marks_of_one_combining_class_keep_their_order() {
    assert_maps(
        "spelling decomposed\nletters a x ◌́ ◌̃\nrule r: ◌́ ◌̃ -> x",
        "a\u{301}\u{303}>ax a\u{303}\u{301}>ã\u{301}",
    );
}
