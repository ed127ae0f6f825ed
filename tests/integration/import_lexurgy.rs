//! `phonc import` on files for Lexurgy. The outputs are those of Lexurgy 1.7.6.

use crate::support::{Folder, assert_maps, saved_variants};
use phonc::{Import, Settings, Tool};

const HEADER: &str = "Feature Type(*cons, vowel)
Feature Height(low, high)
Feature voiced, +stress, +long
Diacritic ˈ (floating) [+stress]
Diacritic ː [+long]
Symbol a [vowel low]
Symbol i [vowel high]
Symbol t [-voiced]
Symbol d [+voiced]
Class vowel {a, i}
Class stop {p, t, k}
Class onset {@stop, s, st}
";

/// `;` ends a line of the `rules`.
fn import(rules: &str) -> Result<String, String> {
    import_under(HEADER, rules)
}

fn import_under(header: &str, rules: &str) -> Result<String, String> {
    let source = header.to_string() + &rules.replace(';', "\n");
    let no_files = |_: &_| Err(std::io::ErrorKind::NotFound.into());
    let imported = Import::of(Tool::Lexurgy, "r.lsc", source.as_bytes(), no_files, &Settings::default());
    imported.map(|import| import.grammar).map_err(|errors| errors.to_string())
}

#[track_caller]
fn assert_all_map(cases: &[(&str, &str)]) {
    assert_all_map_under(HEADER, cases);
}

#[track_caller]
fn assert_all_map_under(header: &str, cases: &[(&str, &str)]) {
    for (rules, pairs) in cases {
        assert_maps(&import_under(header, rules).unwrap_or_else(|errors| panic!("{errors}")), pairs);
    }
}

/// What the program says about rules that it imports.
fn warnings(rules: &str) -> String {
    let folder = Folder::new();
    folder.write("r.lsc", HEADER.to_string() + &rules.replace(';', "\n"));
    let run = folder.phonc("import r.lsc -o g.phon");
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stderr
}

#[track_caller]
fn assert_warns(rules: &str, parts: &[&str]) {
    let said = warnings(rules);
    assert_eq!(said.matches("warning[likely-intent]").count(), 1, "{said}");
    for part in parts {
        assert!(said.contains(part), "{part} in\n{said}");
    }
}

#[test]
fn inputs_pair_with_outputs() {
    assert_all_map(&[
        ("r:; @stop => {f, s, x} / @vowel _", "apakt>afaxt Qap?>Qaf?"),
        ("r:; {@stop, {b, d, g}} => {f, s, x}", "pdg>fsx"),
        ("r:; {aˈ, a} => {o, e}", "aˈa>oe"),
        ("r:; {a, i} n {i, a} => {e * *, * * o}", "aniina>eo ana>ana"),
        ("r:; {str, st, s} k? => {z, y, x} *", "strstks>zyx"),
        ("r:; @vowel @vowel? => [+long]", "taita>taːiːtaː"),
        ("r:; * => [$voiced] / [cons $voiced] _ $", "ad>add at>att ak>ak"),
        ("r:; [cons] => [$voiced] / _ [cons $voiced !*voiced]", "atda>adda"),
        ("r:; {t / _ $, k} => x // s _", "katat>xatax ast>ast"),
        ("r:; {* e, * o, u} => {j a, w a, i}", "eˈou>jaˈwai"),
        ("r:; @onset&!@stop => x", "stask>xtaxk"),
        ("r:; s+ => z / a _ a; k+ => x", "asssa>aza ass>ass akkk>ax"),
    ]);
}

#[test]
fn floating_marks_pass_between_texts_and_no_further() {
    assert_all_map(&[
        ("r:; ai => e", "aiˈ>eˈ aːi>aːi"),
        ("r:; a i => e", "aˈiˈ>e"),
        ("r:; a i => e *", "aˈi>eˈ aiˈ>e"),
        ("r:; a t => ou d", "aˈt>oˈuˈd"),
        ("r:; a! => e; i => u!", "aaˈiˈ>eaˈu"),
        ("Class low {a!, o};r:; @low => e", "aˈ>eˈ"),
        ("r:; !t => x", "aˈtˈ>xtˈ"),
        ("r:; @vowel$1 ~$1 => [+long] *", "aaˈai>aːai"),
    ]);
}

#[test]
fn captures_hold_strings() {
    assert_all_map(&[
        ("r:; @onset$1 @vowel => [] $1 / $ _", "sta>stst ka>kk"),
        ("r:; a => * / @onset$1 _ $1", "stasta>stasta stata>stta kata>kata"),
        ("r:; a => e // $1 @onset$1 _", "ststa>ststa kka>kka sta>ste"),
        ("r:; i => j / @stop$1 _ !$1", "kit>kjt kik>kik ki>ki"),
        ("r:; a => e / _ !st", "ast>ast as>es a>a"),
    ]);
}

#[test]
fn blocks_apply_in_their_ways() {
    assert_all_map(&[
        ("r:; bc => x; ab => y", "abc>ax"),
        ("r:; a => i; Then: i => u", "ai>uu"),
        ("r:; a => a; Else: i => u", "ai>ai ti>tu"),
        ("r @vowel:; a i => i *", "takit>tikt"),
        ("r ltr:; t => d / d _", "dttt>dddd"),
        ("r [vowel] propagate:; [] => [$Height] / _ [$Height]", "takati>tikiti"),
        ("r propagate:; [vowel $Height] [vowel $Height] => [+long] *", "taaaii>taːiː"),
        ("r propagate:; p => f; f => h", "pf>hh"),
        ("d defer:; s => h;r:; k => s; Then: :d;q:; p => s; Then:; :d", "kp>hh"),
        ("c cleanup:; ss => s;r:; t => s;q:; k => s", "sstk>s"),
        ("c cleanup:; ss => s;r:; t => s;c:; off;q:; k => s", "sstk>ss"),
        ("c cleanup:; * => a / _ $;r:; [+long]&[-long] => x;Romanizer:; a => e", "t>teee"),
    ]);
}

#[test]
fn cleanups_run_once_more_before_the_final_romanizer() {
    assert_all_map(&[
        ("c cleanup:; s => * / _ $;r:; p => f", "passs>fas"),
        ("c cleanup:; s => * / _ $;r:; p => f;Romanizer:; unchanged", "passs>fa"),
        ("c cleanup:; s => * / _ $;r:; p => f;c:; off;Romanizer:; f => v", "passs>vas"),
        ("r:; p => f;c cleanup:; s => * / _ $;Romanizer:; f => v", "passs>vas"),
    ]);
    assert_warns("c cleanup:; s => * / _ $;Romanizer:; f => v", &["r.lsc:13:1", "`c` once more", "`off`"]);
    assert_eq!(warnings("c cleanup:; s => h;Romanizer:; f => v"), "");
}

#[test]
fn a_negation_at_the_far_end_needs_a_sound_and_takes_none() {
    assert_all_map(&[
        ("r:; a => e / !@onset _", "a>a ia>ie sta>sta ma>me"),
        ("r:; a => e // _ !sk", "a>e as>as ask>esk am>am"),
        ("r:; a => e / _ {!sk, i $}", "a>a as>es ask>ask ami>emi"),
        ("r:; a => e / !{m, sk, stk} i? _", "a>a ka>ke ska>ska tka>tke stka>stka ma>ma"),
        ("r:; a => e / _ (!k)*2", "am>em ak>ak a>a"),
        ("r:; a => e $1 / _ !i$1", "am>em ai>ai a>a"),
        ("r:; a => e $1 / (!$)$1 _", "ma>me a>a"),
        ("r:; a => $1 / _ (k !i)$1", "akm>kkm aki>aki ak>ak"),
        ("r:; a => $1 / _ ([]&!i)$1", "am>mm ai>ai"),
    ]);
    assert_warns("r:; a => e $1 / _ !i$1", &["r.lsc:14:16", "captures no sound", "([]&!x)$1"]);
}

#[test]
fn the_first_listed_member_and_the_most_repetitions_win() {
    assert_all_map(&[
        ("r:; {m, mb} => {n, d}", "mba>nba"),
        ("r:; {mb, m} => {d, n}", "mbam>dan"),
        ("r:; @onset => x", "sta>xxa"),
        // The longer member applies where the environment rejects the shorter.
        ("r:; {a, ai} => e / _ {i, k}", "aik>eik"),
        ("r:; {a, ai} => e / _ {k, i t}", "aik>ek ait>eit"),
        ("r:; {a, ai} => e // _ i i", "aik>eik aii>ei"),
        ("r:; {s, st} {t, a} => x *", "sta>xa stta>xta"),
        ("r:; {s, st} t? => x []", "stt>xtt"),
        ("r:; {sk, s} {i, kit} => x", "skit>xt"),
        ("r:; a? {i, ait} => x", "ait>xt"),
        ("r:; {a, ai}*(1-2) => x", "aia>x aiia>xiix"),
        ("r:; {s, st}*(1-2) => x", "stsa>xa"),
        ("r:; {a, ai} {it, m} => {x *, y *}", "ait>x aim>y"),
        ("r:; {[vowel], a i} => [+long]", "ai>aːiː"),
        ("r:; {k, s? @vowel, t} => x", "saˈkiˈ>xxx"),
        ("r:; @onset$1 [] => $1 $1", "sta>ssa"),
        ("r:; i t => x; {a, ai} => e", "ait>ex aim>eim"),
    ]);
}

#[test]
fn a_member_that_hides_a_longer_one_gets_one_warning() {
    let rules = "r:; @onset => x;q:; @onset => y";
    assert_warns(rules, &["r.lsc:14:2", "prefers `s` to `st`", "list `st` before `s`"]);
    assert!(import(rules).unwrap().contains("// Lexurgy takes the first member of a list that fits"));
    // Here the order cannot matter, so the class keeps its name.
    assert_eq!(warnings("r:; @onset => x / _ @vowel; a => e / @onset _"), "");
    assert!(import("r:; @onset => x / _ @vowel").unwrap().contains("onset -> x / _ vowel"));
}

#[test]
fn a_context_binds_once() {
    assert_all_map(&[
        ("r:; i => e / []$1 s? _ $1", "ksik>ksek ksis>ksis sis>ses"),
        ("r:; i => e / {[]$1 s _ $1, []$1 _ $1}", "ksik>ksek ksis>kses"),
        ("r:; i => e / {t, st}$1 _ $1", "stit>stet stist>stist"),
        ("r:; i => e / {st, t}$1 _ $1", "stit>stit stist>stest tit>tet"),
        ("r:; i => e / [cons $voiced] [cons]? _ [cons $voiced]", "dtid>dted dtit>dtit tit>tet"),
        ("r:; * => $1 / @onset$1 _ $", "ast>astt as>ass"),
        ("r:; i => $1 / _ s? @onset$1", "ist>tst isa>ssa"),
        // The exception tests what the first condition that holds has bound, and nothing else.
        ("r:; i => e / {@stop$1 _, _ @stop$1} // $1 [] _", "ttik>ttik ktik>ktek tait>tait"),
        ("r:; i => e / _ s? []$1 // $1 _", "kisk>kisk sisk>sesk sis>sis"),
        ("r:; x => $1 / @vowel$1 []* _", "katix>katia ix>ii kx>kx"),
        ("r:; x => $1 / _ @stop+ {t, s}$1", "xktkts>sktkts xktkas>tktkas xt>xt"),
        ("r:; a => [$Height] / _ []* [vowel $Height]", "atatik>ititik atita>atita"),
        ("r:; x => $1 / $ []$1 []* _", "katx>katk"),
        ("r:; i => $1 / @vowel$1 @stop* s? _", "atksi>atksa"),
    ]);
    assert_warns(
        "r:; i => e / []$1 s? _ $1",
        &["r.lsc:14:11", "tries no other", "environments of their own"],
    );
    assert_eq!(warnings("r:; i => e / @vowel$1 @stop* _ $1; a => e / @stop$1 s? _ $1"), "");
}

#[test]
fn an_insertion_at_the_start_of_a_site_applies_only_if_it_is_listed_first() {
    assert_all_map(&[
        ("r:; * => i / _ s; s => h / _ t", "sta>ihta sa>isa"),
        ("r:; s => h / _ t; * => i / _ s", "sta>hta sa>isa"),
        ("r:; @stop$1 $1 => $1; * => i / a _", "atta>atai ata>aitai"),
        ("r:; tk => x; * => i / t _", "tkt>xti"),
        ("r:; s? => x / _ t", "stat>xxtaxt"),
        // Insertions at one point all apply, in their order.
        ("r:; * => a / t _; * => i / _ k", "tk>taik ts>tas sk>sik"),
        ("r:; * => a / @stop _; * => i / t _ $; * => u / _ $", "t>taiu k>kau s>su"),
        ("r:; * => a / t _; k => x; * => i / t _", "tk>tax ts>tais"),
    ]);
    assert_warns(
        "r:; s => h / _ t; * => i / _ s",
        &["r.lsc:15:2", "skips this insertion", "list the insertion first"],
    );
    assert_eq!(warnings("r:; * => i / _ s; s => h / _ t"), "");
}

/// A symbol and a floating mark can both say `+long`, and two symbols can both be made voiceless.
const SPELLINGS: &str = "Feature Height(low, mid, high)
Feature +long, +nasal
Feature Voice(*plain, breathy, creaky, whispered)
Diacritic ː (floating) [+long]
Diacritic ⁿ [+nasal]
Diacritic ʰ [whispered]
Symbol o [mid]
Symbol ω [mid +long]
Symbol u [high]
Symbol z [low breathy]
Symbol b [low creaky]
";

#[test]
fn a_sound_is_spelt_from_its_features() {
    assert_all_map_under(
        SPELLINGS,
        &[
            ("r:; unchanged", "oː>ω ωː>ω uːː>uː oⁿː>ωⁿ bʰ>zʰ"),
            ("r:; ω => x", "oːo>xo"),
            ("r:; oː => x; o => y", "ωo>xy"),
            ("r:; k => oː;q:; ω => x", "k>x"),
            ("r:; u => o;q:; ω => x", "uːu>xo"),
            ("r:; u => ω", "uːu>ωω"),
            ("r:; * => [low whispered] / k _", "k>kzʰ"),
            ("r ltr:; u => o / [mid] _", "ouːu>oωo"),
        ],
    );
    let grammar = import_under(SPELLINGS, "r:; z => b;q:; b => x").unwrap();
    Folder::with_grammar(&grammar).phonc("check --deny-warnings g.phon").ok();
    let errors = import_under(SPELLINGS, "r ltr:; u => o / ω _").unwrap_err();
    assert!(errors.contains("depends on that spelling"), "{errors}");
}

const TONES: &str = "Feature Tone(*level, rising, falling, checked)
Feature Stress(*weak, main, side)
Feature +vowel, +front
Diacritic ˊ (floating) [rising]
Diacritic ˋ (floating) [falling]
Diacritic ˀ [checked]
Diacritic ˈ (floating) [main]
Diacritic ˌ (floating) [side]
Symbol o [+vowel]
Symbol e [+vowel +front]
";

#[test]
fn of_two_marks_for_one_feature_the_last_carried_one_wins() {
    assert_all_map_under(
        TONES,
        &[
            ("r:; o => eˋ", "o>eˋ oˊ>eˊ oˋ>eˋ oˊˈ>eˊˈ"),
            ("r:; o => eˀ", "o>eˀ oˊ>eˊ oˈ>eˀˈ"),
            ("r:; oˊ => eˋ", "oˊ>eˋ oˋ>oˋ"),
            ("r:; [+vowel] => xˋˌ", "e>xˋˌ eˊ>xˊˌ oˈ>xˋˈ oˊˈ>xˊˈ"),
            ("r:; o => uˋw", "oˊ>uˊwˊ"),
            ("r:; {oe, eo} => {u, i}", "oˊeˋ>uˋ oˋeˊ>uˊ eˊo>iˊ eˋˌoˊˈ>iˊˈ"),
            ("r:; oe => uˋiˊ", "oˊeˋ>uˊiˋ oe>uˋiˊ"),
            ("r:; o => eˋ!", "oˊ>eˋ"),
        ],
    );
}

#[test]
fn an_undeclared_accent_is_a_sound_of_its_own_where_it_is_typed_apart() {
    assert_all_map(&[
        ("r:; on => o\u{303};q:; o => u", "on>ũ õ>õ"),
        ("r:; on => \u{f5};q:; o => u", "on>õ o>u"),
        ("r:; on => o\u{303}; um => \u{f5};q:; \u{f5} => x", "on>õ um>x"),
        ("r:; on => o\u{303};q:; \u{303} => m", "on>om õ>õ"),
        ("Deromanizer:; \u{f1} => nj", "aña>anja"),
    ]);
    assert_all_map_under("Symbol o\u{303}\n", &[("r:; \u{f5} => x; o => u", "õo>xu o\u{303}>x")]);
    assert_warns("r:; on => o\u{303}", &["r.lsc:14:8", "two sounds", "`Symbol õ`"]);
    assert_eq!(warnings("Romanizer:; on => o\u{303}"), "");
    assert_warns("Deromanizer:; {\u{f1}, \u{e7}} => {nj, s}", &["either encoding", "`Symbol ç, ñ`"]);
}

#[test]
fn a_rule_whose_result_depends_on_how_the_words_are_encoded_is_refused() {
    for (source, mention) in [
        ("r:; \u{f1} => n / _ \u{fc}", "declare `Symbol ñ, ü`"),
        ("r:; n\u{303} => n", "declare `Symbol ñ`"),
        ("r:; on => o\u{303};q:; \u{f5} => u", "declare `Symbol õ`"),
        ("r:; \u{303} => *", "undeclared accent"),
        ("Symbol o\u{303}i;r:; a => e", "typed with a separate accent"),
        ("Feature +high;Diacritic \u{301} [+high];Symbol oi;r:; o\u{ed} => e", "a symbol but for its accent"),
        ("Feature +high;Diacritic \u{301} [+high];r:; u => \u{1d8}", "only some are diacritics"),
    ] {
        let errors = import_under("", source).expect_err(source);
        assert!(errors.contains(mention), "{source}: {errors}");
    }
}

#[test]
fn a_rule_that_would_count_spaces_is_refused() {
    let errors = import("r:; $$ => i / t _").unwrap_err();
    assert!(errors.contains("a sound in place of `$$`"), "{errors}");
    let grammar = import("r:; * => i / t _ $$; Then: $$ => * / t i _").unwrap();
    assert_eq!(phonc::Grammar::parse(&grammar).unwrap().interpret("at sa ka").unwrap(), "atisa ka");
    assert_warns("r:; t => d / $$ _;q:; $$ => *", &["r.lsc:14:2", "empty word", "one space"]);
}

#[test]
fn romanizers_are_stages_and_words_can_be_joined() {
    let source =
        "Deromanizer:\n sh => ʃ\nRomanizer-old:\n ʃ => x\njoin:\n $$ => * / _ a\nRomanizer:\n ʃ => sch\n";
    let folder = Folder::new();
    folder.write("r.lsc", source).phonc("import r.lsc -o g.phon").ok();
    assert_eq!(folder.phonc("apply g.phon -w 'ish a sho'").ok(), "ischa scho\n");
    assert_eq!(folder.phonc("apply g.phon -w 'ish a sho' --until old").ok(), "ix a xo\n");
}

#[test]
fn names_and_comments_are_kept_and_the_result_is_laid_out() {
    let grammar = import(
        "Class a {t, d};# Before a stop;first-loss:; s => * / _ @stop # only s; @a => *;test:; k => x",
    )
    .unwrap();
    for part in [
        "class onset = {stop, s, st}",
        "class a-2 = {t, d}",
        "// Before a stop\nrule first-loss:\n  s -> ∅ / _ stop  // only s\n",
    ] {
        assert!(grammar.contains(part), "{part} in\n{grammar}");
    }
    assert!(!grammar.contains("ranked"), "{grammar}");
    let folder = Folder::with_grammar(&grammar);
    folder.phonc("fmt --check g.phon").ok();
    folder.phonc("check --deny-warnings g.phon").ok();
}

#[test]
fn what_cannot_be_stated_is_named() {
    for (rules, mention) in [
        ("Syllables:; explicit", "cannot import syllables"),
        ("r:; <syl> => *", "cannot import syllables"),
        ("Romanizer literal:; ʔ => ˈ", "`literal`"),
        ("r:; a $$ => [+long]", "paired with `$$`"),
        ("r:; a+ i+ => e", "repetition in a target"),
        ("r:; s+ => z / s _", "repetition in a target"),
        ("r:; (a => i; Then: i => u); Else: t => d", "nested"),
        ("r rtl:; aa => i", "`ltr` or `rtl`"),
        ("r @vowel:; * => a / _ $", "filter"),
        ("r @vowel:; a i => *", "filter"),
        ("r propagate:; ai => ia", "`propagate`"),
        ("r:; k => x // s _; * => i / _ k", "an insertion that can meet"),
        ("r:; * => a / t _; tk => x", "an earlier insertion inside it"),
        ("r:; (t+)$1 k => $1 $1", "this capture"),
        ("r:; a => [$Height] / t [vowel $Height] []* _", "in several ways"),
        ("r:; a => e // @stop$1 @stop? _ $1", "in several ways"),
        ("r:; {*, a} => x", "overlap one another"),
        ("r:; {a, i} => {e, o, u}", "no list of its length"),
        ("r:; a => e / t $ _", "far end"),
        ("r:; @nasal => m", "`nasal` is not declared"),
        ("r:; a => e; Then: i => u; Else: t => d", "both `Then` and `Else`"),
        ("d defer:; :d;r:; :d", "defined by itself"),
    ] {
        let errors = import(rules).expect_err(rules);
        assert!(errors.contains(mention), "{rules}: {errors}");
    }
}

#[test]
fn each_obstacle_has_its_line_and_nothing_is_written() {
    let folder = Folder::new();
    folder.write("parts/more.lsc", "\nb:\n a+ b => c\n").write("g.phon", "precious");
    folder.write("r.lsc", "a:\n a => b\n <syl> => *\n#include \"parts/more.lsc\"\nc:\n a => {\n");
    folder.phonc("import r.lsc -o g.phon").ends(1, &["r.lsc:3:2", "more.lsc:3:2", "r.lsc:6:"]);
    assert_eq!(folder.text("g.phon"), "precious");
    folder.write("r.txt", "").phonc("import r.txt").ends(2, &["--from"]);
    folder.phonc("import r.txt --from lexurgy").ok();
}

#[test]
fn a_file_is_read_however_it_was_saved() {
    let folder = Folder::new();
    for (name, bytes) in saved_variants("Symbol é\nClass v {é, a}\n\nrule:\n  @v => o / _ $ # final\n") {
        folder.write("r.lsc", bytes).phonc("import r.lsc -o g.phon").ok();
        assert_eq!(folder.phonc("apply g.phon -w éré").ok(), "éro\n", "{name}");
    }
}

#[test]
fn a_file_that_multiplies_itself_meets_a_limit() {
    let doubled = |line: fn(usize) -> String| String::from_iter((1..60).map(line));
    for rules in [
        format!("r:; {}a{} => b", "(".repeat(500), ")".repeat(500)),
        format!("r:; {}a => b{}", "(;".repeat(500), ";)".repeat(500)),
        format!("Class c0 {{a, b}};{}", doubled(|n| format!("Class c{n} {{@c{0}, @c{0}}};", n - 1))),
        format!(
            "d0 defer:; a => b;{}r:; :d15",
            doubled(|n| format!("d{n} defer:; :d{0}; Then: :d{0};", n - 1))
        ),
        "r:; a*99999999999 => b".to_string(),
        format!("r:; {} => [+long]", "{a, it} ".repeat(40)),
    ] {
        let errors = import(&rules).expect_err(&rules);
        assert!(errors.contains("error[limit]") || errors.contains("more than 1,000 cases"), "{errors}");
    }
    let folder = Folder::new();
    folder.write("r.lsc", "#include \"r.lsc\"\n").phonc("import r.lsc").ends(1, &["defined by itself"]);
    for level in 0..40 {
        folder.write(&format!("{level}.lsc"), format!("#include \"{}.lsc\"\n", level + 1).repeat(2));
    }
    folder.write("40.lsc", "").phonc("import 0.lsc").ends(1, &["at most 1,000 files"]);
}
