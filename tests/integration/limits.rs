use crate::support::Folder;

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn oversized_grammars_are_refused_clearly() {
    let cases = [
        (" ".repeat(17 << 20), "at most 16 MiB"),
        (
            format!("symbols a\nrule r: a -> a / {}a{} _", "(".repeat(100_000), ")".repeat(100_000)),
            "nested more than 64",
        ),
        (format!("features{}", numbered(257, |n| format!(" f{n}"))), "at most 256 features"),
        (format!("symbols{}", numbered(60_001, |n| format!(" s{n}"))), "at most 60,000 segments"),
        (numbered(10_001, |n| format!("class X{n} = []\n")), "at most 10,000 classes"),
        (format!("symbols a\nrule r:\n{}", "a->a\n".repeat(300_001)), "at most 300,000 statements"),
        (
            format!("symbols a\n{}", format!("inventory {}\n", "a ".repeat(100_000)).repeat(26)),
            "2,500,000 parts",
        ),
        (format!("symbols {}", "a".repeat(300)), "at most 256 bytes"),
        (
            format!("symbols a\n{}", numbered(5_001, |n| format!("rule r{n}: a -> a\n"))),
            "at most 5,000 rules",
        ),
        (
            format!(
                "symbols a\nclass X0 = a\n{}",
                numbered(40, |n| format!("class X{} = X{n} X{n}\n", n + 1))
            ),
            "more than 20,000 items",
        ),
        (
            format!(
                "symbols a\nclass X0 = a\n{}",
                numbered(500, |n| format!("class X{} = {{X{n}}}\n", n + 1))
            ),
            "nested too deeply",
        ),
    ];
    for (source, message) in cases {
        Folder::with_grammar(&source)
            .phonc("check g.phon --format short")
            .ends(1, &["error[limit]", message]);
    }
}

#[test]
fn a_word_that_is_too_long_or_grows_too_long_costs_only_itself() {
    let folder = Folder::with_grammar(&format!(
        "symbols a b\n{}",
        numbered(6, |n| format!("rule r{n}: a -> {}\n", "a".repeat(100)))
    ));
    assert_eq!(folder.pipe("apply g.phon", "b\na\nb\n").ends(1, &["grows beyond"]), "b\n<?>\nb\n");
    assert_eq!(
        folder
            .pipe("apply g.phon", format!("b\n{} b\nb\n", "b".repeat(20 << 20)))
            .ends(1, &["at most 16 MiB"]),
        "b\n<?> b\nb\n"
    );
}

#[test]
fn threads_that_share_the_memory_keep_long_and_growing_words_in_order() {
    let folder = Folder::with_grammar(&format!("symbols a b c\nrule r: a -> {}", "c ".repeat(2_000)));
    let usual = "bb\n".repeat(50_000);
    let words = format!("{usual}{}{usual}{}a\n", "ab\n".repeat(200), "b".repeat(600_000)).repeat(2);
    for threads in [1, 64] {
        let output = folder.pipe(&format!("apply g.phon --threads {threads}"), &words).ends(0, &[]);
        assert!(output == words.replace('a', &"c".repeat(2_000)), "on {threads} threads");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn many_threads_run_under_a_cap_on_address_space() {
    let folder = Folder::with_grammar("symbols a b\nrule r: a -> b");
    folder.write("words", "ab\n".repeat(1_000_000));
    let output = folder.shell("ulimit -v 524288; phonc apply g.phon words --threads 200").ends(0, &[]);
    assert!(output == "bb\n".repeat(1_000_000));
}

#[test]
fn a_rule_too_large_to_compile_is_still_interpreted() {
    let folder = Folder::with_grammar(&format!("symbols a b\nrule r: a -> b / _ {}b", "[] ".repeat(24)));
    let word = format!("{}b", "a".repeat(25));
    assert_eq!(
        folder.phonc(&format!("apply g.phon -w {word}")).ends(0, &["reference interpreter"]),
        format!("b{}\n", &word[1..])
    );
    folder.phonc("compile g.phon -o g.pfst").ends(1, &["too-large", "--max-states"]);
}

#[test]
fn rules_that_double_a_word_again_and_again_get_an_unknown_verdict() {
    let folder =
        Folder::with_grammar(&format!("symbols a b\n{}", numbered(40, |n| format!("rule r{n}: a -> a a\n"))));
    assert_eq!(folder.phonc("check g.phon --format json").json()["cascade"]["isl"], "unknown");
}

#[test]
fn the_limit_on_errors_is_named_when_it_is_passed() {
    let messages = |line: &str, count: usize, command: &str| {
        let source = format!(
            "features f\nsegment a = [+f]\nsegment b = [-f]\n{}",
            numbered(count, |n| line.replace('N', &n.to_string()))
        );
        let stderr = Folder::with_grammar(&source).phonc(command).stderr;
        (stderr.matches("error[").count(), stderr.contains("more than 500 errors"))
    };
    for line in ["rule rN: a -> x\n", "rule rN a\n", "rule rN: [] -> [αf] / [αf] []* _\n"] {
        assert_eq!(messages(line, 500, "check g.phon --format short"), (500, false), "{line}");
        assert_eq!(messages(line, 600, "check g.phon --format short"), (501, true), "{line}");
    }
    assert_eq!(messages("test \"a\" -> \"b\"\n", 600, "test g.phon"), (501, true));
}

#[test]
fn many_warnings_hide_no_error() {
    let folder = Folder::with_grammar(&format!(
        "features f\n{}rule r: x -> y",
        numbered(30, |n| format!("use \"{n}.phon\"\n"))
    ));
    for file in 0..30 {
        folder.write(&format!("{file}.phon"), numbered(25, |n| format!("segment s{file}x{n} = [+f]\n")));
    }
    folder.phonc("check g.phon --format short").ends(1, &["error[unknown-name]", "5 more segments"]);
}

#[cfg(target_os = "linux")]
mod under_a_cap {
    use super::Folder;

    #[test]
    fn a_long_metathesis_and_a_long_context_get_their_verdicts() {
        let inventory =
            "p b t d k ɡ ʔ t͡ʃ d͡ʒ t͡s f v s z ʃ ʒ x h m n ɲ ŋ l r j w i e ɛ a ɔ o u y ə iː eː aː oː uː";
        for (source, k) in [
            (format!("use ipa\ninventory {inventory}\nrule r: r V$1 C$2 V$3 l$4 -> $4 $1 $2 $3 r"), 7),
            (format!("symbols a b c\nrule r: a -> b / b {}_", "c ".repeat(16_000)), 16_002),
        ] {
            let run =
                Folder::with_grammar(&source).shell("ulimit -v 1048576; phonc check g.phon --format json");
            assert_eq!(run.json()["cascade"]["isl"], k);
        }
    }

    /// A sixteenth of the limit on files, under an eighth of the cap.
    #[test]
    fn large_files_of_pairs_and_words_take_little_more_than_their_size() {
        let folder = Folder::with_grammar("symbols a d t\nrule r: d -> t / _ #");
        folder.write("pairs", "ad,at\nda,ta\n".repeat(700_000)).write("words", "ad\nda\n".repeat(1_400_000));
        let capped = |line: &str| folder.shell(&format!("ulimit -v 131072; phonc {line} | tail -n 1"));
        assert_eq!(capped("test g.phon --pairs pairs").ok(), "correct: 700000 of 1400000 (50.00%)\n");
        capped("learn pairs -o m.pfst").ends(0, &["on 2 pairs"]);
        assert_eq!(capped("unapply g.phon -w at --lexicon words").ok(), "ad\n");
    }

    #[test]
    fn words_that_grow_a_thousandfold_are_written_as_they_come() {
        let folder = Folder::with_grammar(&format!("symbols a b\nrule r: a -> {}", "b ".repeat(4_000)));
        folder.write("words", "a\n".repeat(70_000));
        let run = folder.shell("ulimit -v 262144; phonc apply g.phon words --threads 1 | wc -c");
        assert_eq!(run.ok().trim(), (4_001 * 70_000).to_string());
    }
}
