use crate::support::{Folder, files_in, repository};
use serde_json::Value;
use std::collections::BTreeSet;

/// Words, each with one of its outputs.
type Pairs = BTreeSet<(String, String)>;

const OPTIONAL: &str = "symbols a b c\nrule r ltr optional: a -> b / {#, b} _\nrule s optional: ∅ -> c / b _\nrule u optional: c -> ∅";

const AWKWARD: &str = r#"symbols "<b>" "&amp;" "\" "0" "?" "'" a
rule r: "<b>" -> "&amp;" "\" "0" / _ {"?", "'"}"#;

/// Words of the exported machine's alphabet, as segments.
fn words(folder: &Folder, grammar: &str) -> Vec<Vec<String>> {
    let machine = folder.phonc(&format!("compile {grammar} -o - --emit json")).json();
    let (alphabet, mut random) = (machine["alphabet"].as_array().unwrap(), fastrand::Rng::with_seed(1));
    let mut word = || {
        (0..random.usize(1..8))
            .map(|_| alphabet[random.usize(..alphabet.len())].as_str().unwrap().to_string())
            .collect()
    };
    (0..150).map(|_| word()).collect()
}

/// Exports the examples and some awkward grammars, each in turn to `x.att`. `check` gets the name of
/// the grammar, some words as segments, the same as lines of text, and phonc's outputs for them.
fn for_each_export(check: impl Fn(&Folder, &str, &[Vec<String>], &str, &Pairs)) {
    let folder = Folder::new();
    folder
        .write("awkward.phon", AWKWARD)
        .write("optional.phon", OPTIONAL)
        .write("english.phon", std::fs::read(repository("benches/data/english.phon")).unwrap());
    folder.write(
        "joined.phon",
        "symbols t s ts h a\ninventory t s a\nrule r: a -> ts / _ #\nrule s: ∅ -> h a / # _",
    );
    folder.write("spe.phon", "use ipa\ninventory t a i\nrule r disjunctive: a -> i / _ (t) #\nrule s: t$1 a$2 -> $2 $1\nrule u: + -> ∅ / t _");
    let examples = [files_in("examples", "phon"), files_in("examples/papers", "phon")].concat();
    for grammar in examples
        .iter()
        .map(|path| path.strip_prefix(repository("")).unwrap().to_str().unwrap())
        .chain(["awkward.phon", "optional.phon", "joined.phon", "spe.phon", "english.phon"])
    {
        folder.phonc(&format!("compile {grammar} -o x.att")).ok();
        let lines = |words: &[Vec<String>]| words.iter().map(|word| word.concat() + "\n").collect::<String>();
        // In running text, a dot at the end of a word is punctuation.
        let is_plain = |word: &String| !word.contains(' ') && word.trim_matches('.') == word;
        let words: Vec<_> =
            words(&folder, grammar).into_iter().filter(|word| is_plain(&word.concat())).collect();
        let outputs = folder.pipe(&format!("apply {grammar} --variants 100000"), lines(&words)).stdout;
        let (words, outputs): (Vec<_>, Vec<_>) =
            words.into_iter().zip(outputs.lines()).filter(|pair| pair.1 != "<?>").unzip();
        assert!(words.len() > 50, "{grammar}");
        let expected = words
            .iter()
            .zip(outputs)
            .flat_map(|(word, line)| line.split('~').map(|output| (word.concat(), output.to_string())));
        check(&folder, grammar, &words, &lines(&words), &expected.collect());
    }
}

fn pairs(lookups: &str) -> Pairs {
    lookups
        .lines()
        .filter_map(|line| line.split_once('\t'))
        .map(|(word, output)| (word.into(), output.into()))
        .collect()
}

#[test]
#[ignore = "needs foma"]
fn foma_gives_phoncs_outputs() {
    for_each_export(|folder, grammar, _, text, expected| {
        folder.run("foma", "-q -e 'read att x.att' -e 'save stack x.bin' -e quit", "").ok();
        assert_eq!(&pairs(&folder.run("flookup", "-i x.bin", text).ok()), expected, "{grammar}");
    });
}

#[test]
#[ignore = "needs HFST"]
fn hfst_gives_phoncs_outputs() {
    for_each_export(|folder, grammar, _, text, expected| {
        folder.run("hfst-txt2fst", "-i x.att -o x.hfst", "").ok();
        folder.run("hfst-fst2fst", "-O -i x.hfst -o x.ol", "").ok();
        assert_eq!(&pairs(&folder.run("hfst-optimized-lookup", "x.ol", text).ok()), expected, "{grammar}");
    });
}

#[test]
#[ignore = "needs foma and HFST"]
fn an_exported_phrasal_rule_reads_the_space_between_words() {
    let folder = Folder::new();
    folder.phonc("compile examples/russian.phon -o x.att").ends(0, &["@_SPACE_@"]);
    folder.run("foma", "-q -e 'read att x.att' -e 'save stack x.bin' -e quit", "").ok();
    assert_eq!(folder.run("flookup", "-i -x -w '' x.bin", "ot@_SPACE_@brata\n").ok(), "od@_SPACE_@brata\n");
    folder.run("hfst-txt2fst", "-i x.att -o x.hfst", "").ok();
    assert!(folder.run("hfst-lookup", "-q x.hfst", "ot brata\n").ok().contains("\tod brata"));
}

#[test]
#[ignore = "needs OpenFst"]
fn openfst_gives_phoncs_outputs() {
    for_each_export(|folder, grammar, words, _, expected| {
        folder.run("fstcompile", "--isymbols=x.syms --osymbols=x.syms x.att x.fst", "").ok();
        let has_one_output =
            |word: &&Vec<String>| expected.iter().filter(|pair| pair.0 == word.concat()).count() == 1;
        for word in words.iter().filter(has_one_output).take(3) {
            let expected = folder.pipe(&format!("apply {grammar} --segmented"), word.join(" ")).ok();
            assert_eq!(through_openfst(folder, word), expected.replace([' ', '\n'], ""), "{grammar}");
        }
    });
}

fn through_openfst(folder: &Folder, word: &[String]) -> String {
    let arcs: String = word
        .iter()
        .enumerate()
        .map(|(state, segment)| format!("{state}\t{}\t{segment}\t{segment}\n", state + 1))
        .collect();
    folder
        .run(
            "fstcompile",
            "--isymbols=x.syms --osymbols=x.syms - word.fst",
            format!("{arcs}{}\n", word.len()),
        )
        .ok();
    folder.run("fstcompose", "word.fst x.fst path.fst", "").ok();
    folder.run("fsttopsort", "path.fst sorted.fst", "").ok();
    folder
        .run("fstprint", "--osymbols=x.syms sorted.fst", "")
        .ok()
        .lines()
        .filter_map(|line| line.split('\t').nth(3))
        .collect::<String>()
        .replace("@0@", "")
}

/// `t` and `d` become segments that have no name.
const UNNAMED: &str = "use ipa\ninventory t d i\nrule r: C -> [+high] / _ i";

#[test]
fn unnamed_segments_get_short_and_distinct_symbols() {
    let folder = Folder::with_grammar(UNNAMED);
    let new_symbols = || {
        folder.phonc("compile g.phon -o x.att").ends(0, &["unnamed segments"]);
        let table = folder.text("x.syms");
        let names = table.lines().map(|line| line.split('\t').next().unwrap().to_string());
        names.filter(|name| name.contains('[')).collect::<BTreeSet<String>>()
    };
    assert_eq!(Vec::from_iter(new_symbols()), ["d[+high]", "t[+high]"]);

    // Even the one feature that sets these apart is too long to write.
    let long = "f".repeat(220);
    let segments = format!("segment t = [-voice -{long}]\nsegment d = [+voice -{long}]");
    folder.write("g.phon", format!("features voice {long}\n{segments}\nrule r: [] -> [+{long}]"));
    let numbered = new_symbols();
    assert!(numbered.len() == 2 && numbered.iter().all(|name| name.len() < 10), "{numbered:?}");
}

#[test]
#[ignore = "needs foma, HFST and OpenFst"]
fn every_tool_writes_unnamed_segments() {
    let folder = Folder::with_grammar(UNNAMED);
    folder.phonc("compile g.phon -o x.att").ok();
    let expected = "t[+high]id[+high]it";
    folder.run("foma", "-q -e 'read att x.att' -e 'save stack x.bin' -e quit", "").ok();
    assert_eq!(folder.run("flookup", "-i -x x.bin", "tidit\n").ok().trim_end(), expected);
    folder.run("hfst-txt2fst", "-i x.att -o x.hfst", "").ok();
    assert!(folder.run("hfst-lookup", "-q x.hfst", "tidit\n").ok().contains(expected));
    folder.run("fstcompile", "--isymbols=x.syms --osymbols=x.syms x.att x.fst", "").ok();
    assert_eq!(through_openfst(&folder, &["t", "i", "d", "i", "t"].map(String::from)), expected);
}

#[test]
fn a_name_with_a_control_character_is_refused() {
    let folder = Folder::with_grammar(UNNAMED);
    let grammar = phonc::Grammar::parse(UNNAMED).unwrap();
    for name in ["x\necho y", "x\ry", "x\ty"] {
        folder.phonc(&format!("compile g.phon -o '{name}.att'")).ends(2, &["control character"]);
        assert!(!folder.path(&format!("{name}.att")).exists());
        assert!(grammar.export_att_chain(name).unwrap_err().to_string().contains("cannot stand in a script"));
    }
    let chain = grammar.export_att_chain_in("/a\necho b".as_ref(), "x").unwrap();
    assert_eq!(chain.files, grammar.export_att_chain("x").unwrap().files);
    assert!(chain.notes.iter().any(|note| note.contains("only from that folder")));
}

#[test]
#[ignore = "needs foma and HFST"]
fn no_sign_in_a_name_is_syntax_to_the_scripts() {
    let grammar = phonc::Grammar::parse("symbols a b\nrule r: a -> b").unwrap();
    for stem in
        [" x", "<x", ">x", "-x", "#x", "!x", "a;b", "a'b", "a\"b", "$(echo x)", "`echo x`", "*", "a\\"]
    {
        let folder = Folder::new();
        for (name, text) in grammar.export_att_chain(stem).unwrap().files {
            folder.write(&name, text);
        }
        // The tests' own command lines cannot hold every name.
        folder.write("run.foma", folder.read(&format!("{stem}.foma")));
        folder.write("run.sh", folder.read(&format!("{stem}.hfst.sh")));
        folder.run("foma", "-f run.foma", "").ok();
        folder.write("run.bin", folder.read(&format!("{stem}.bin")));
        assert!(folder.run("flookup", "-i run.bin", "ab\n").ok().starts_with("ab\tbb"), "{stem}");
        assert!(folder.run("sh", "run.sh", "ab\n").ok().starts_with("ab\tbb"), "{stem}");
    }
}

#[test]
fn the_json_machine_maps_words_as_apply_does() {
    let (folder, grammar) = (Folder::new(), "examples/papers/rotuman-metathesis.phon");
    for flags in ["", "--form isl", "--direction right"] {
        let machine = folder.phonc(&format!("compile {grammar} -o - --emit json {flags}")).json();
        let oriented = |segments: Vec<Value>| {
            if machine["direction"] == "right" { segments.into_iter().rev().collect() } else { segments }
        };
        for word in words(&folder, grammar).into_iter().take(15) {
            let (mut state, mut output) = (&machine["starts"][0]["state"], Vec::new());
            for segment in oriented(word.iter().map(|segment| segment.as_str().into()).collect()) {
                let arc = machine["arcs"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .find(|arc| arc["from"] == *state && arc["input"] == segment)
                    .unwrap();
                output.extend(arc["output"].as_array().unwrap().clone());
                state = &arc["to"];
            }
            output.extend(
                machine["states"][state.as_u64().unwrap() as usize]["final"].as_array().unwrap().clone(),
            );
            let output: String = oriented(output).iter().map(|segment| segment.as_str().unwrap()).collect();
            assert_eq!(output + "\n", folder.pipe(&format!("apply {grammar}"), word.concat()).ok());
        }
    }
}

#[test]
fn pictures_merge_arcs_by_class_and_name_states_by_suffix() {
    let folder = Folder::new();
    insta::assert_snapshot!(
        "dot-minimal",
        folder.phonc("compile examples/turkish.phon --rule devoicing --direction right -o - --emit dot").ok()
    );
    insta::assert_snapshot!(
        "dot-isl",
        folder.phonc("compile examples/papers/german-devoicing.phon --form isl -o - --emit dot").ok()
    );
    insta::assert_snapshot!(
        "dot-osl",
        folder.phonc("compile examples/papers/johore-malay.phon --form osl -o - --emit dot").ok()
    );
    folder.phonc("compile examples/papers/kikongo.phon --form isl -o x.svg").ends(1, &["not ISL"]);
    folder
        .phonc("compile examples/papers/kikongo.phon --direction right -o x.json")
        .ends(1, &["not subsequential right to left"]);
    folder
        .phonc("compile examples/papers/plateau.phon -o x.svg")
        .ends(0, &["unambiguous but not deterministic"]);
}

#[test]
fn segment_names_stay_text() {
    let folder = Folder::with_grammar(AWKWARD);
    for command in ["compile g.phon -o - --emit svg", "report g.phon -o -"] {
        let markup = folder.phonc(command).ok();
        assert!(
            markup.contains("&lt;b&gt;") && markup.contains("&amp;amp;") && !markup.contains("<b>"),
            "{markup}"
        );
    }
    assert!(folder.phonc("compile g.phon -o - --emit dot").ok().contains(r"&amp;amp;\\0"));
    folder.write("g.phon", "symbols \"@P.x.y@\"").phonc("compile g.phon -o x.att").ends(1, &["flag"]);
}
