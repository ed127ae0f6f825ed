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
