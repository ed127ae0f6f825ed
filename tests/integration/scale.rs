//! Long cascades, large alphabets, and captures over them.

use crate::support::Folder;
use serde_json::{Value, json};

const INVENTORY: &str = "use ipa\ninventory p b t d k ɡ ʔ t͡ʃ d͡ʒ t͡s f v s z ʃ ʒ x h m n ɲ ŋ l r j w i e ɛ a ɔ o u y ə iː eː aː oː uː\n";
const VOWELS: [&str; 7] = ["i", "e", "a", "o", "u", "y", "ɛ"];
const CONSONANTS: [&str; 11] = ["p", "t", "k", "m", "n", "s", "l", "r", "b", "d", "f"];
const REDUPLICATION: &str = "use ipa\nrule r: ∅ -> $1 $2 $3 / # _ C$1 V$2 C$3\n";

/// 2,000 consonants and 500 vowels.
fn large_table(rules: &str) -> Folder {
    let row = |number: u32| {
        format!("{},{}\n", char::from_u32(0x4e00 + number).unwrap(), if number < 500 { "+" } else { "-" })
    };
    let folder = Folder::with_grammar(&format!("segments from \"table.csv\"\n{rules}"));
    folder.write("table.csv", "segment,syl\n".to_string() + &(0..2_500).map(row).collect::<String>());
    folder
}

/// Too many rules with contexts for one machine. They shuffle the vowels, and leave `h` and `x` to the last two.
fn long_cascade() -> String {
    let rule = |n: usize| {
        let [from, to] = [n, n + 1 + n / 7 % 6].map(|place| VOWELS[place % 7]);
        let [left, right] = [3 * n, 5 * n + n / 11].map(|place| CONSONANTS[place % 11]);
        format!("rule r{n}: {from} -> {to} / {left} (C) _ (V) {right}\n")
    };
    format!(
        "{INVENTORY}{}rule late: h -> x / _ a k\nrule loss: x -> ∅ / _ #\n",
        (0..220).map(rule).collect::<String>()
    )
}

fn answers(verdict: &Value) -> Value {
    json!(["isl", "left_osl", "right_osl", "left_states", "right_states"].map(|field| verdict[field].clone()))
}

#[test]
fn held_segments_are_counted_without_being_built() {
    let cascade = |rules: &str| {
        answers(
            &Folder::with_grammar(&format!("{INVENTORY}{rules}")).phonc("check g.phon --format json").json()
                ["cascade"],
        )
    };
    // 14 vowels and 26 consonants: the start, and each beginning of V C C V.
    let states = 1 + 14 + 14 * 26 + 14 * 26 * 26 + 14 * 26 * 26 * 14;
    assert_eq!(cascade("rule r: V -> [+nasal] / _ C C V N"), json!([5, null, 5, states, 7]));
    assert_eq!(cascade("rule r: r V$1 C$2 V$3 l$4 -> $4 $1 $2 $3 r"), json!([7, null, null, 5_476, 8_416]));
}

#[test]
fn captures_compile_over_thousands_of_segments() {
    let folder = large_table(
        "rule degemination: [-syl]$1 -> ∅ / _ $1\nrule metathesis: [+syl]$1 [-syl]$2 -> $2 $1 / _ #",
    );
    let report = folder.phonc("check g.phon --format json").json();
    assert_eq!(answers(&report["rules"][0]), json!([2, 2, 2, 2_001, 2_001]));
    assert_eq!(answers(&report["rules"][1]), json!([3, null, null, 1 + 500 + 500 * 2_000, 2_002]));
    assert_eq!(report["passes"][0]["registers"], 2);
    folder.phonc("compile g.phon -o g.pfst").ends(0, &["2 registers"]);
    for run in ["g.phon", "g.pfst", "g.phon --engine reference"] {
        assert_eq!(folder.pipe(&format!("apply {run}"), "唀唀一唁\n唀唁一\n").ok(), "唀唁一\n唀唁一\n");
    }
    assert_eq!(folder.phonc("unapply g.phon -w 唀一 --max 3").ok(), "一唀 唀一 一唀唀\n");
    assert!(folder.phonc("order g.phon").ok().contains("degemination feeds metathesis"));
    folder.phonc("equiv g.phon g.pfst").ok();
}

#[test]
fn the_sources_under_a_rule_with_captures_are_counted_over_all_segments() {
    let sources = |consonants: u32, rules: &str, surface: &str| {
        let declared = |number| format!("segment {} = [-syl]\n", char::from_u32(0x4e00 + number).unwrap());
        let others: String = (1..consonants).map(declared).collect();
        let head = "features syl\nsegment a = [+syl]\nsegment t = [-syl]\nclass C = [-syl]";
        let grammar =
            phonc::Grammar::parse(&format!("{head}\n{others}{rules}\nrule merger: C -> t")).unwrap();
        let found = grammar.inverse().unwrap().unapply(surface).unwrap();
        assert!(found.is_complete, "{rules}");
        for form in &found.forms {
            assert_eq!(grammar.interpret(form).unwrap(), surface, "{rules}");
        }
        found.count
    };
    // The rule compares nothing, so any two consonants will do.
    assert_eq!(sources(2_000, "rule r: C$1 a C$2 -> $2 $1 a", "tta"), Some(2 * 2_000 * 2_000));
    // It compares them, but the merger hides what it has found.
    assert_eq!(sources(2_000, "rule r: C$1 -> t / _ a $1", "tat"), Some(2_000 * 2_000));
    // Here the two must be the same, and there they must differ.
    assert_eq!(sources(300, "rule r: C$1 -> ∅ / # _ $1", "ta"), Some(300 + 300));
    assert_eq!(sources(300, "rule r: ∅ -> a / C$1 _ $1", "tt"), Some(300 * 299));
}

#[test]
fn captures_without_an_inventory_leave_no_warning_unchecked() {
    let rules = [
        "[-son +voice -delrel] -> [+continuant] / V _ V",
        "N -> [αplace] / _ [-sonorant αplace]",
        "V -> [+nasal] / _ N",
        "V -> [+long] / _ #",
        "Velar -> [+round] / _ w",
        "Coronal -> [+high -back] / _ i",
        "[-son] -> [αvoice] / _ [-son αvoice]",
        "V$1 -> ∅ / $1 _",
        "C$1 -> ∅ / _ $1",
        "[-son] -> [-voice] / _ #",
    ];
    let source: String = rules.iter().enumerate().map(|(n, rule)| format!("rule r{n}: {rule}\n")).collect();
    let report = phonc::Grammar::parse(&format!("use ipa\n{source}")).unwrap().check_without_verdicts();
    assert_eq!(report.unchecked(), []);
    assert!(report.messages().iter().any(|warning| warning.code == "unnamed-segment"));
}

#[test]
fn reduplication_works_in_every_command() {
    let folder = Folder::with_grammar(REDUPLICATION);
    assert_eq!(
        answers(&folder.phonc("check g.phon --format json").json()["cascade"]).as_array().unwrap()[..3],
        [4, 4, 4]
    );
    folder.phonc("compile g.phon -o g.pfst").ok();
    assert_eq!(folder.phonc("apply g.pfst -w ta+kili -w aki").ok(), "takta+kili\naki\n");
    assert_eq!(folder.pipe("apply g.pfst --segmented", "t a k i\n").ok(), "t a k t a k i\n");
    assert_eq!(folder.phonc("unapply g.pfst -w taktaki").ok(), "taki\n");
    assert!(folder.phonc("explain g.phon r").ok().contains("k = 3 is too small"));
    folder.write("h.phon", REDUPLICATION.replace("$1 $2 $3 /", "$3 $2 $1 /"));
    assert!(folder.phonc("equiv g.phon h.phon").ends(1, &[]).starts_with("not equivalent"));
}

#[test]
fn six_captured_segments_can_be_compared_from_either_end() {
    let folder = Folder::with_grammar("use ipa\nrule r ltr: C$1 V$2 C$3 -> ∅ / $1 $2 $3 _");
    folder.phonc("compile g.phon -o g.pfst").ends(0, &["registers"]);
    assert_eq!(folder.phonc("apply g.pfst -w taktaktaki -w taktik").ok(), "taki\ntaktik\n");
}

#[test]
fn a_long_cascade_is_compared_by_its_edits() {
    let (source, folder) = (long_cascade(), Folder::new());
    folder.write("g.phon", &source).phonc("equiv g.phon g.phon").ok();
    let hidden = source.replace("rule loss", "rule early: x -> ∅ / a _ #\nrule loss");
    folder.write("h.phon", hidden).phonc("equiv g.phon h.phon").ok();
    for edited in [
        source.replace("_ a k", "_ a t"),
        source.replace("rule r100:", "rule r100 rtl on V:"),
        source.replace(" ʔ ", " "),
    ] {
        let answer = folder.write("h.phon", edited).phonc("equiv g.phon h.phon").ends(1, &[]);
        let word = answer.lines().next().unwrap().rsplit(' ').next().unwrap();
        let [one, other] = ["g", "h"]
            .map(|name| folder.phonc(&format!("apply {name}.phon --engine reference -w {word}")).stdout);
        assert_ne!(one, other, "{answer}");
    }
}

#[test]
fn a_search_that_is_cut_short_gives_true_forms_and_says_so() {
    let loss = |n: usize| {
        format!("rule loss{n}: {} {} -> ∅ / {} _\n", CONSONANTS[n % 11], VOWELS[n % 7], VOWELS[3 * n % 7])
    };
    let folder = Folder::with_grammar(&(long_cascade() + &(0..40).map(loss).collect::<String>()));
    let surface = folder.phonc("apply g.phon -w patekimonusalira").ok();
    let forms = folder
        .pipe("unapply g.phon --max-states 1000", &surface)
        .ends(0, &["may not be the shortest", "--pattern"]);
    assert!(
        folder.pipe("apply g.phon", &forms).ok().split_whitespace().all(|output| output == surface.trim())
    );
}

#[test]
fn a_pattern_keeps_junk_from_crowding_out_the_real_form() {
    let folder = Folder::with_grammar(&format!("{INVENTORY}rule h: h -> ∅\nrule apocope: V -> ∅ / C _ #"));
    assert!(!folder.phonc("unapply g.phon -w tak").ok().contains("tahaka"));
    assert_eq!(folder.phonc("unapply g.phon -w taak --pattern '(C V)* C a'").ok(), "tahaka\n");
    assert_eq!(folder.phonc("unapply g.phon -w tak --pattern 'C V$1 C $1'").ok(), "taka\n");
    folder
        .phonc("unapply g.phon -w tak --pattern 'V V'")
        .ends(0, &["no underlying form that fits the pattern"]);
    folder.phonc("unapply g.phon -w tak --pattern 'C [+vioce]'").ends(1, &["<argument>", "voice"]);
    folder.phonc("compile g.phon -o g.pfst").ok();
    folder.phonc("unapply g.pfst -w tak --pattern C").ends(2, &["needs a .phon grammar"]);
}

#[test]
fn no_answer_depends_on_the_threads() {
    let folder = Folder::with_grammar(&long_cascade());
    for command in ["check g.phon --format json", "order g.phon"] {
        let [one, three] = [1, 3].map(|threads| folder.phonc(&format!("{command} --threads {threads}")).ok());
        assert!(one == three && !one.contains("r0 and"), "{command}");
        assert_eq!(one.matches("in this order").count(), usize::from(command.starts_with("order")));
    }
}

#[test]
fn two_rules_that_delete_are_ordered() {
    let rules = "rule truncation: V -> ∅ / _ V\nrule syncope: V -> ∅ / # C V C _ C V";
    let pair =
        &Folder::with_grammar(&format!("{INVENTORY}{rules}")).phonc("order g.phon --json").json()["pairs"][0];
    assert_eq!([&pair["commute"], &pair["relations"][0]["relation"]], [&json!(false), &json!("feeding")]);
}

const THREE_RULES: &str =
    "symbols a d t\nrule devoicing: d -> t / _ #\nrule never: a -> d / t t _\nrule loss: t -> ∅ / # _";

#[test]
fn a_derivation_can_leave_out_the_rules_that_did_nothing() {
    let folder = Folder::with_grammar(THREE_RULES);
    let names = |flags: &str| {
        let table = folder.phonc(&format!("apply g.phon -w dad -w ta --trace {flags}")).ok();
        table.lines().map(|line| line.split(' ').next().unwrap().to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        [names(""), names("--only-changes")],
        ["underlying devoicing never loss surface", "underlying devoicing loss surface"]
    );
    let steps = &folder.phonc("apply g.phon -w dad --trace --only-changes --format json").json()[0]["steps"];
    assert_eq!(steps, &json!([{"rule": "devoicing", "changed": true, "output": "dat"}]));
    let failure =
        folder.write("g.phon", long_cascade() + "test \"hak\" -> \"hak\"").phonc("test g.phon").stderr;
    assert!(failure.contains("late") && !failure.contains("r17 "), "{failure}");
}

#[test]
fn statistics_count_each_word_once_however_it_is_read() {
    let folder = Folder::with_grammar(THREE_RULES);
    folder.phonc("compile g.phon -o g.pfst").ok();
    let table =
        "rule       changed, of 3 words\ndevoicing  2\nloss       1\n\n1 rule changed no word: never\n";
    for (arguments, input) in [
        ("g.phon", "dad tad\nx\na\n"),
        ("g.pfst", "dad\ntad\nx\na\n"),
        ("g.phon --engine reference", "dad, tad x a"),
        ("g.phon --segmented", "d a d\nt a d\nx\na\n"),
        ("g.phon --column 2", "1,dad x\n2,tad\n3,a\n"),
    ] {
        let plain = folder.pipe(&format!("apply {arguments}"), input).stdout;
        assert_eq!(folder.pipe(&format!("apply {arguments} --stats"), input).ends(1, &[table]), plain);
    }
}

#[test]
fn a_check_without_verdicts_still_warns_and_holds_expectations() {
    let source = "symbols a b c\nrule far: a -> b / c []* _\nrule none: a -> c / c _\n";
    let report = Folder::with_grammar(source).phonc("check g.phon --no-verdicts --format json").json();
    let codes: Vec<_> =
        report["diagnostics"].as_array().unwrap().iter().map(|found| &found["code"]).collect();
    assert_eq!(
        (codes, &report["rules"], &report["cascade"]),
        (vec![&json!("never-applies")], &json!([]), &Value::Null)
    );
    Folder::with_grammar(&format!("{source}expect far isl"))
        .phonc("check g.phon --no-verdicts")
        .ends(1, &["far"]);
}

#[test]
fn a_picture_is_of_the_smaller_direction_and_over_classes() {
    let folder = Folder::with_grammar(&format!(
        "{INVENTORY}rule r: o -> u / _ [+voice -nasal] #\nrule s: V -> [+nasal] / _ C C V N"
    ));
    folder.phonc("compile g.phon --rule r -o r.svg").ends(0, &["3 states", "right to left"]);
    let picture =
        folder.phonc("compile g.phon --rule s -o - --emit dot").ends(0, &["5 states", "left to right"]);
    assert!(picture.contains("V$1 C$2 C$3 V$4") && picture.contains("N:$1[+nasal] $2 $3"), "{picture}");
}

#[test]
fn several_att_machines_are_written_where_one_is_too_large() {
    let folder = Folder::with_grammar(&long_cascade());
    folder.phonc("compile g.phon -o - --emit att --max-states 4000").ends(1, &["cannot export"]);
    folder
        .write("g.foma", "my own script")
        .phonc("compile g.phon -o g.att --max-states 4000")
        .ends(1, &["g.foma"]);
    assert_eq!(folder.text("g.foma"), "my own script");
    for _ in 0..2 {
        folder.phonc("compile g.phon -o out.att --max-states 4000").ends(0, &["out.foma and out.hfst.sh"]);
    }
    assert!(!folder.path("out.att").exists() && folder.text("out.foma").matches("read att").count() > 2);
}

#[test]
#[ignore = "needs foma and HFST"]
fn foma_and_hfst_run_the_chain_as_phonc_runs_the_cascade() {
    let folder = Folder::with_grammar(&long_cascade());
    // The scripts are run from another folder than their own.
    std::fs::create_dir(folder.path("my out")).unwrap();
    folder
        .phonc("compile g.phon -o 'my out/a chain.att' --max-states 4000")
        .ends(0, &["one after the other"]);
    let words = "patekimonusalira\nhakt͡sx\ntsaːmefulyb\nmesiret͡ʃa\n";
    let expected = folder.pipe("apply g.phon", words).ok();
    folder.run("foma", "-f 'my out/a chain.foma'", "").ok();
    let second_column = |text: String| {
        text.lines().filter_map(|line| Some(format!("{}\n", line.split('\t').nth(1)?))).collect::<String>()
    };
    assert_eq!(second_column(folder.run("flookup", "-i 'my out/a chain.bin'", words).ok()), expected);
    assert_eq!(second_column(folder.run("sh", "'my out/a chain.hfst.sh'", words).ok()), expected);
}
