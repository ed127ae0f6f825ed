//! Nothing is misread in silence, and a hint leads to the fix.

use crate::support::{Folder, files_in};
use phonc::{Fix, Grammar, Message, Messages};
use unicode_segmentation::UnicodeSegmentation;

const HEAD: &str = "use ipa\ninventory p t k b d ɡ s ʃ m n i e a o u aː\n";

fn messages(source: &str) -> Messages {
    Grammar::parse(source).map_or_else(|errors| errors, |grammar| grammar.check().messages().clone())
}

#[test]
fn pasting_what_a_message_shows_leaves_no_message() {
    // A rule, the part of it to replace, and what the message must offer for that.
    for (rule, written, meant) in [
        ("rule r: V[+high] -> ∅ / _ #", "V[+high]", "[V +high]"),
        ("rule r: V[+high] -> ∅ / _ #", "V[+high]", "V [+high]"),
        ("rule r: t -> $1 / V[αback]$1 _", "V[αback]$1", "[V αback]$1"),
        ("rule r: a[+long] -> a", "a[+long]", "aː"),
        ("rule r: a -> e / _ {b d ɡ}", "{b d ɡ}", "{b, d, ɡ}"),
        ("rule r: p t k -> b d ɡ / a _ a", "p t k -> b d ɡ", "{p, t, k} -> {b, d, ɡ}"),
        ("rule r: p t k -> b d ɡ / a _ a", "p t k", "{p t k,}"),
        ("rule r: i u -> e o / _ #", "i u -> e o", "{i, u} -> {e, o}"),
        ("rule r: b d ɡ -> [-voice] / _ #", "b d ɡ -> [-voice]", "{b, d, ɡ} -> [-voice]"),
        ("rule r: t -> tʃ / _ i", "tʃ", "t͡ʃ"),
        ("rule r: t -> tʃ / _ i", "tʃ", "t ʃ"),
        ("rule r: t -> voice", "voice", "[+voice]"),
        ("rule r: t -> +voice", "+voice", "[+voice]"),
        ("rule r: d -> -voice", "-voice", "[-voice]"),
        ("rule r: u -> [+front]", "+front", "-back"),
        ("rule r: u -> ü", "ü", "y"),
        ("rule r: a -> ā", "ā", "aː"),
        ("rule r: [-son -dorsal +anterior] -> [+nasal] / _ N", "rule r:", "rule r nearest:"),
        ("rule r: s -> [-cont] / _ #", "rule r:", "rule r nearest:"),
        ("Rule r: d -> t", "Rule", "rule"),
        ("final devoicing: d -> t / _ #", "final devoicing:", "rule final-devoicing:"),
        ("Devoicing:\n  d -> t / _ #", "Devoicing:", "rule Devoicing:"),
        ("rule r: d -> t / _ ⋉", "⋉", "#"),
    ] {
        let found = messages(&format!("{HEAD}{rule}"));
        let help: Vec<String> =
            found.iter().map(|message| serde_json::to_value(message).unwrap()["help"].to_string()).collect();
        assert!(help.len() == 1 && help[0].contains(&format!("`{meant}`")), "{found}");
        let mended = messages(&format!("{HEAD}{}", rule.replacen(written, meant, 1)));
        assert_eq!(mended.to_string(), "", "{rule}");
    }
}

#[test]
fn strings_that_are_meant_get_no_warning() {
    for clause in [
        "a i -> e",
        "n p -> m p",
        "s k -> k s",
        "a -> e / _ C[+syl]",
        "a -> e / _ n[+labial]",
        "{p t k,} -> b d ɡ",
        "a -> e / _ {s t,}",
    ] {
        assert_eq!(messages(&format!("{HEAD}rule r: {clause}")).to_string(), "");
    }
    for path in
        [files_in("examples", "phon"), files_in("examples/papers", "phon"), files_in("benches/data", "phon")]
            .concat()
    {
        assert_eq!(
            Grammar::load(path.to_str().unwrap(), &std::fs::read(&path).unwrap(), |path| std::fs::read(path))
                .unwrap()
                .warnings()
                .to_string(),
            ""
        );
    }
}

#[test]
fn a_missing_library_is_one_error() {
    let errors = messages("inventory t d a\nrule r: [-son] -> [-voice] / V _ #\ntest \"ad\" -> \"at\"");
    assert!(errors.iter().count() == 1 && errors.to_string().contains("`use ipa`"), "{errors}");
}

#[test]
fn a_rule_that_can_change_nothing_says_why() {
    for (rule, reason) in [
        ("r: z -> s", "`z` is not in the inventory"),
        ("r: t -> [-voice]", "already there"),
        ("r on V: a -> e / t _", "not on the rule's tier"),
        ("r: t -> ∅ / C # _", "beyond `#`"),
        ("r: a -> e / _ n unless _ N", "`unless`"),
        ("r: X -> [+voice]\nsymbols X\ninventory X", "symbols {X} have none"),
        ("r: {s, z} -> t", "`z` can match nothing"),
    ] {
        let found = Folder::with_grammar(&format!("{HEAD}rule {rule}")).phonc("test g.phon").stderr;
        assert!(found.split_whitespace().collect::<Vec<_>>().join(" ").contains(reason), "{found}");
    }
}

#[test]
fn without_an_inventory_a_rule_about_marks_is_not_called_idle() {
    for clause in ["[+long] -> [-long]", "V -> [-nasal] / _ #", "[+long +nasal] -> a / _ [+unreleased]"] {
        assert_eq!(messages(&format!("use ipa\nrule r: {clause}")).to_string(), "");
    }
    assert!(messages("use ipa\nrule r: p -> [-voice]").to_string().contains("can change nothing"));
}

#[test]
fn a_plain_letter_that_loses_to_its_twin_is_named() {
    let rule = "rule r: d -> [-voice] / _ #";
    Folder::with_grammar(&format!("use ipa\ninventory d̥ d t\n{rule}"))
        .phonc("apply g.phon -w d")
        .ends(0, &["though `t`"]);
    assert_eq!(messages(&format!("use ipa\ninventory t d̥ d\n{rule}")).to_string(), "");
}

#[test]
fn an_unnamed_segment_is_brief_except_in_the_output() {
    let folder = Folder::with_grammar(&format!("{HEAD}rule r: s -> [-cont]\ntest \"as\" -> \"at\""));
    assert!(folder.phonc("apply g.phon -w as").ends(0, &["t[+strident]"]).contains("-syllabic"));
    folder.phonc("test g.phon").ends(1, &["gives \"at[+strident]\""]);
    for command in ["apply g.phon -w as --trace", "explain g.phon r", "report g.phon -o -"] {
        let output = folder.phonc(command).stdout;
        assert!(output.contains("t[+strident]") && !output.contains("-syllabic -stress"), "{output}");
    }
}

#[test]
fn explain_and_hover_list_what_a_rule_does_to_each_segment() {
    let source =
        format!("{HEAD}rule r: N -> [αplace] / _ [Stop αplace]\nrule s: [Stop -dorsal] -> [-voice] / _ #");
    assert!(Folder::with_grammar(&source).phonc("explain g.phon r").ok().contains("n → m, n or ŋ"));
    let settings = phonc::Settings::default();
    let document = phonc::editor::Document::parse("g.phon", &source, |_| Ok(Vec::new()), &settings)
        .analysed(&settings)
        .unwrap();
    let hover = document.hover(phonc::editor::Position::new(3, 5)).unwrap().text;
    assert!(hover.ends_with("b → p\nd → t\nmatched, but left as they are: p t"), "{hover}");
}

/// The source after a fix, whose columns count graphemes.
fn fixed(source: &str, fix: &Fix) -> String {
    let offset = |line: usize, column: usize| {
        let above: usize = source.split_inclusive('\n').take(line - 1).map(str::len).sum();
        above + source[above..].graphemes(true).take(column - 1).map(str::len).sum::<usize>()
    };
    [&source[..offset(fix.line, fix.column)], &fix.text, &source[offset(fix.end_line, fix.end_column)..]]
        .concat()
}

/// The messages of a quick check, which leaves out locality.
fn quick_messages(source: &str) -> Vec<Message> {
    Grammar::parse(source)
        .map_or_else(|errors| errors, |grammar| grammar.warnings())
        .iter()
        .cloned()
        .collect()
}

/// Each text must get one message, whose first fix gives the other text, which must get none.
fn assert_fixes(head: &str, cases: &[(&str, &str)]) {
    for (written, meant) in cases {
        let source = format!("{head}{written}");
        let found = quick_messages(&source);
        assert!(found.len() == 1 && !found[0].fixes.is_empty(), "{written}: {found:#?}");
        let mended = fixed(&source, &found[0].fixes[0]);
        assert_eq!(mended, format!("{head}{meant}"));
        assert_quiet("", &[&mended]);
    }
}

fn assert_quiet(head: &str, cases: &[&str]) {
    for written in cases {
        let found = quick_messages(&format!("{head}{written}"));
        assert!(found.is_empty(), "{written}: {found:#?}");
    }
}

#[test]
fn a_remark_becomes_a_modifier_or_a_comment() {
    assert_fixes(
        HEAD,
        &[
            ("rule r: i -> e / _ C e (right to left)", "rule r rtl: i -> e / _ C e"),
            ("rule r: i -> e / _ C e (R→L)", "rule r rtl: i -> e / _ C e"),
            ("rule r rtl: i -> e / e C _ (L to R)", "rule r ltr: i -> e / e C _"),
            ("rule r: i -> e / _ C e (iterative, optional)", "rule r rtl optional: i -> e / _ C e"),
            ("rule r: i -> e / e C _ (iterates)", "rule r ltr: i -> e / e C _"),
            ("rule r: i -> e / _ C e right-to-left", "rule r rtl: i -> e / _ C e"),
            ("rule r (iterative):\n  i -> e / e C _", "rule r ltr:\n  i -> e / e C _"),
            ("rule r right to left: i -> e / _ e", "rule r rtl: i -> e / _ e"),
            ("rule r: d -> t (optional) / _ #", "rule r optional: d -> t / _ #"),
            ("rule r: d -> t / _ # [optional]", "rule r optional: d -> t / _ #"),
            ("rule r: d -> t / _ # (in nouns)", "rule r: d -> t / _ # // in nouns"),
            ("rule r: d -> t / _ # (not iterative)", "rule r: d -> t / _ # // not iterative"),
            ("rule r: d -> t / _ # (Verner's law, 1875)", "rule r: d -> t / _ # // Verner's law, 1875"),
            ("rule r: d -> t / _ # in nouns only", "rule r: d -> t / _ # // in nouns only"),
            ("rule final devoicing: d -> t / _ #", "rule final-devoicing: d -> t / _ #"),
        ],
    );
    assert_quiet(
        HEAD,
        &[
            "rule r: d -> t / _ (st) #",
            "rule r: d -> t / _ a ([-syl])",
            "rule r: d -> t / ({a, i}) _ a",
            "rule r: d -> t / _ (tama) #",
            "rule r: d -> t / _ a (Stop)",
        ],
    );
    assert!(
        quick_messages(&format!("{HEAD}rule r: d -> t / _ a (Fricatve)"))[0]
            .to_string()
            .contains("`Fricative`")
    );
}

#[test]
fn a_line_that_seems_to_say_more_than_it_does_is_pointed_out() {
    assert_fixes(
        HEAD,
        &[
            ("rule r: p -> b / a _\nb -> m / a _", "rule r: p -> b / a _\nrule r-2: b -> m / a _"),
            (
                "rule r:\n  p -> b\nb -> m\nrule r-2: m -> n",
                "rule r:\n  p -> b\nrule r-3: b -> m\nrule r-2: m -> n",
            ),
            ("p -> b", "rule line-3: p -> b"),
            ("rule r: p -> b / V _ V // _ i", "rule r: p -> b / V _ V unless _ i"),
            ("rule r: p -> b // {_ $, @Nasal _}", "rule r: p -> b unless _ # | Nasal _"),
            ("rule r: p -> b unless _ a // _ i", "rule r: p -> b unless _ a | _ i"),
        ],
    );
    assert_quiet(
        HEAD,
        &[
            "rule r: p -> b\n  t -> d",
            "rule r:\np -> b\nt -> d",
            "rule r: p -> b // but not _ i",
            "rule r: p -> b // see final_devoicing",
        ],
    );
}

#[test]
fn indices_and_numbered_terms_become_captures() {
    assert_fixes(
        HEAD,
        &[
            ("rule r: ∅ -> a / C₁ _ C₂", "rule r: ∅ -> a / C _ C"),
            ("rule r: ∅ -> a / C₁ _ C₁", "rule r: ∅ -> a / C$1 _ C$1"),
            ("rule r: V₁ V₂ -> V₂", "rule r: V V$1 -> $1"),
            ("rule r: a₁V₂ -> a₁ː", "rule r: aV -> aː"),
            ("rule r: C1 V C2 -> C2 V C1", "rule r: C$1 V C$2 -> $2 V $1"),
            ("rule r: ∅ -> Vᵢ / Vᵢ C _ C", "rule r: ∅ -> $1 / V$1 C _ C"),
            ("rule r: [+syl]ⱼ -> ∅ / _ [+syl]ⱼ", "rule r: [+syl]$1 -> ∅ / _ [+syl]$1"),
            ("rule r: V n -> 2 1", "rule r: V$1 n$2 -> $2 $1"),
            ("rule r: CVn -> 1 3 2", "rule r: C$1 V$2 n$3 -> $1 $3 $2"),
        ],
    );
    assert_quiet(
        HEAD,
        &[
            "rule r: V -> ∅ / V C₁ V C₁ _ #",
            "rule r: ∅ -> a / C^1.. _ C^2..",
            "rule r: a -> e / C₁² _ C₂",
            "class C₁ = {p, t}\nclass C₂ = {m, n}\nrule r: ∅ -> a / C₁ _ C₂",
        ],
    );
}

#[test]
fn the_notations_of_other_tools_are_rewritten() {
    assert_fixes(
        HEAD,
        &[
            ("rule r: s -> * / _ #", "rule r: s -> ∅ / _ #"),
            ("rule r: * -> a / # _", "rule r: ∅ -> a / # _"),
            ("rule r: *p -> b", "rule r: p -> b"),
            ("rule r: s -> ø / _ #", "rule r: s -> ∅ / _ #"),
            ("rule r: s -> zero / _ #", "rule r: s -> ∅ / _ #"),
            ("rule r: s -> / _ #", "rule r: s -> ∅ / _ #"),
            ("rule r: s => t", "rule r: s -> t"),
            ("rule r: s > t", "rule r: s -> t"),
            ("rule r: s --> t", "rule r: s -> t"),
            ("rule r: d -> -voice", "rule r: d -> [-voice]"),
            ("rule r: i -> e / _ C_0 e", "rule r: i -> e / _ C₀ e"),
            ("rule r: V -> [-high] / [_, +back] #", "rule r: [V +back] -> [-high] / _ #"),
            ("Final devoicing: d -> t", "rule Final-devoicing: d -> t"),
            ("test “a” -> “a”", "test \"a\" -> \"a\""),
            ("# a note", "// a note"),
        ],
    );
    assert_quiet(HEAD, &["rule r: o -> ø / _ C i"]);
}

#[test]
fn a_textbook_name_for_a_feature_leads_to_the_librarys() {
    for (written, meant) in [
        ("-s.g.", "-sg"),
        ("-c.g.", "-cg"),
        ("-spr gl", "-spread_glottis"),
        ("-del. rel.", "-delrel"),
        ("+bk", "+back"),
        ("+rd", "+round"),
        ("+vce", "+voice"),
        ("+cnt", "+continuant"),
        ("+tns", "+tense"),
        ("+vls", "-voice"),
        ("αfront", "-αback"),
        ("-apical", "!-distributed"),
        ("+laminal", "+distributed"),
    ] {
        let [written, meant] = [written, meant].map(|value| format!("rule r: a -> e / _ [{value}]"));
        assert_fixes("use ipa\n", &[(&written, &meant)]);
    }
    assert_quiet(
        "use ipa\n",
        &["inventory t t̺ a\nrule r: [C -apical] -> ∅ / _ #", "rule r: [V +rhotic] -> a"],
    );
    let grammar = Grammar::parse("use ipa\nrule r: [C !-distributed] -> ∅ / _ #").unwrap();
    assert_eq!(grammar.interpret("at aɳ al ak am aʃ").unwrap(), "at aɳ al a a a");
}

#[test]
fn a_character_that_looks_right_or_cannot_be_seen_is_mended() {
    assert_fixes(
        "use ipa\n",
        &[
            ("inventory a t’", "inventory a tʼ"),
            ("inventory a k'", "inventory a kʼ"),
            ("inventory a \u{f180}b", "inventory a b"),
            ("inventory a b\u{3164}", "inventory a b"),
            ("rule r: p -> [+voi\u{e000}ce]", "rule r: p -> [+voice]"),
            ("rule r: a\u{200d} -> b", "rule r: a -> b"),
            ("test \"XaX\" -> \"XaX\"", "test \"xax\" -> \"xax\""),
            ("rule r: k -> cç / _ i", "rule r: k -> c͡ç / _ i"),
            ("rule r: p -> pɸ", "rule r: p -> p͡ɸ"),
            ("rule r: d -> dʐ", "rule r: d -> d͡ʐ"),
        ],
    );
    assert_quiet(
        "use ipa\n",
        &["rule r: x -> ks", "rule r: f -> ph", "symbols \u{f180}\nrule r: \u{f180} -> a"],
    );
}

#[test]
fn tones_are_features_of_their_vowels() {
    let head = format!("{HEAD}inventory l\nuse tone\n");
    assert_fixes(
        &head,
        &[
            ("rule r: H -> L / H _", "rule r on V: [+H] -> [+L -H] / [+H] _"),
            ("rule r: [+H] -> [-H] / L C₀ _", "rule r: [+H] -> [-H] / [+L] C₀ _"),
            ("rule r on V: [+H] -> [+L] / [+H] _", "rule r on V: [+H] -> [+L -H] / [+H] _"),
            ("rule r on V: [+L] -> [+H] / [+H] _", "rule r on V: [+L] -> [+H -L] / [+H] _"),
            ("rule r: ∅ -> ! / [+H] _ C [+H]", "rule r: ∅ -> ꜜ / [+H] _ C [+H]"),
            ("test \"ká!má\" -> \"ká!má\"", "test \"káꜜmá\" -> \"káꜜmá\""),
        ],
    );
    assert_quiet(
        &head,
        &["rule r: [+H] -> [+H +L] / _ #", "rule r: [+H -L] -> [+L] / _ #", "rule r: V -> [+L] / _ #"],
    );
    assert_quiet("use ipa\nuse tone\n", &["rule r: n -> l / _ L"]);
    assert_fixes(
        "use ipa\n",
        &[
            ("rule r: V -> [+H] / _ #", "use tone\nrule r: V -> [+H] / _ #"),
            ("rule r: V -> H / _ #", "use tone\nrule r: V -> [+H -L] / _ #"),
        ],
    );
    let grammar = Grammar::parse(&format!("{head}rule r on V: [+H] -> [+L -H] / [+H] _")).unwrap();
    assert_eq!(grammar.interpret("kámá").unwrap(), "kámà");
}

#[test]
fn a_stress_rule_with_parentheses_is_disjunctive() {
    let syllables = "syllables:\n  nucleus V\n  onset C\n";
    assert_fixes(
        HEAD,
        &[
            (
                "rule r: V -> [+stress] / _ C₀ (V (C)) #",
                "rule r disjunctive: V -> [+stress] / _ C₀ (V (C)) #",
            ),
            ("rule r: V -> V́ / # C₀ (V C₀) _", "rule r disjunctive: V -> V́ / # C₀ (V C₀) _"),
            (
                &format!("{syllables}rule r: σ -> [+stress] / _ (σ) #"),
                &format!("{syllables}rule r disjunctive: σ -> [+stress] / _ (σ) #"),
            ),
        ],
    );
    assert_quiet(HEAD, &["rule r: V -> [+stress] / _ (C) #", "rule r: V -> [+stress] / _ C₀ V # | _ #"]);
}

#[test]
fn nearest_names_what_the_inventory_lacks() {
    let spirants = "rule r nearest: [-son +voice] -> [+cont] / V _ V";
    let nasals = "[-son] -> [+nasal] / _ N";
    assert_fixes(
        "use ipa\n",
        &[
            (&format!("inventory b d f s a\n{spirants}"), &format!("inventory b d f s a β ð\n{spirants}")),
            (
                &format!("inventory p k m a\nrule r: {nasals}"),
                &format!("inventory p k m a ŋ\nrule r nearest: {nasals}"),
            ),
            (
                "inventory a n\nrule r nearest: V -> [+nasal] / _ N",
                "inventory a n ã\nrule r nearest: V -> [+nasal] / _ N",
            ),
        ],
    );
    assert_quiet(
        "use ipa\n",
        &[
            &format!("inventory b d v z a\n{spirants}"),
            "inventory l n a\nrule r nearest: l -> [+nasal] / N _",
        ],
    );
}

#[test]
fn nearest_is_not_recommended_where_it_would_give_another_kind_of_sound() {
    for source in ["inventory ʔ p m a\nrule r: ʔ -> [+nasal] / _ N", "inventory ɖ ð a\nrule r: ɖ -> [+cont]"]
    {
        let found = messages(&format!("use ipa\n{source}")).to_string();
        assert!(found.contains("reaches the surface") && !found.contains("nearest"), "{found}");
    }
}

#[test]
fn a_diacritic_that_is_only_left_over_is_warned_of() {
    assert_fixes(
        "use ipa\ninventory p i ɨ u e o a\n",
        &[
            ("rule r: o -> [+low] / _ C", "rule r nearest: o -> [+low] / _ C"),
            ("rule r: ɨ -> [-back] / _ C i", "rule r nearest: ɨ -> [-back] / _ C i"),
        ],
    );
    assert_quiet(
        HEAD,
        &[
            "rule r: V -> [+nasal] / _ N",
            "inventory ə\nrule r: V -> [-back] / _ C i",
            "rule r: o -> [+low]\ntest \"o\" -> \"ɒ̘\"",
            "rule r: o -> [+low]\nrule s: ɒ̘ -> a",
        ],
    );
}

#[test]
fn following_the_fixes_makes_failing_tests_pass() {
    for source in [
        "rule r: {e, o} -> [+low] / _ C V\ntest \"temi\" -> \"tami\"\ntest \"somu\" -> \"samu\"",
        "rule r: V -> [αback] / [V αback] C _\ntest \"tisaka\" -> \"tiseke\"\ntest \"tusaka\" -> \"tusaka\"",
        "rule r: k -> [αvoice βsg] / _ V [C αvoice βsg]\ntest \"kabʰa\" -> \"ɡʰabʰa\"",
        "rule r: n -> [αplace] / _ [C αplace]\ntest \"ant͡ʃa\" -> \"aɲt͡ʃa\"\ntest \"anka\" -> \"aŋka\"",
    ] {
        let mut source = format!("use ipa\n{source}");
        assert!(Grammar::parse(&source).unwrap().test().is_err(), "{source}");
        for _ in 0..3 {
            if let Some(fix) = quick_messages(&source).iter().find_map(|found| found.fixes.first()) {
                source = fixed(&source, fix);
            }
        }
        assert!(Grammar::parse(&source).unwrap().test().is_ok(), "{source}");
    }
}

#[test]
fn what_was_meant_is_offered_before_an_expect_line() {
    let found = messages(&format!("{HEAD}rule r: V[+high] -> e"));
    let non_local = found.iter().find(|message| message.code == "non-local").unwrap();
    assert_eq!(non_local.fixes[0].text, "[V +high]");
    assert_eq!(non_local.fixes.last().unwrap().text, "\nexpect r nonlocal");
}

#[test]
fn nonlocal_is_taken_with_or_without_its_hyphen() {
    let rule = "symbols a b c\nrule r: a -> b / b c* _\n";
    assert!(messages(rule).to_string().contains("[non-local]"));
    for line in ["expect r non-local", "expect r nonlocal", "allow non-local", "allow nonlocal"] {
        assert_eq!(messages(&format!("{rule}{line}")).to_string(), "", "{line}");
    }
}

#[test]
fn a_bare_tone_number_is_told_to_take_quotes() {
    let report = Folder::with_grammar("use ipa\nrule r: 214 -> 35 / _ C₀ V₁ C₀ 214")
        .phonc("check g.phon --format json");
    let errors = report.json()["diagnostics"].as_array().unwrap().clone();
    let fixes: Vec<&str> = errors.iter().map(|error| error["fixes"][0]["text"].as_str().unwrap()).collect();
    assert_eq!(fixes, ["\"214\"", "\"35\"", "\"214\""]);
}

#[test]
fn a_mistyped_clause_gets_its_own_fix_and_no_patch() {
    let source = "use ipa\nrule a: n -> [αplace] / _ C[αplace]\ntest \"anpa\" -> \"ampa\"";
    let said = Folder::with_grammar(source).phonc("test g.phon").stderr;
    assert!(said.contains("[C αplace]") && !said.contains("rule a-2"), "{said}");
}
