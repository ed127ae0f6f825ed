use crate::support::{Folder, repository};
use phonc::{
    Algorithm, Answer, Cancellation, Error, ErrorKind, ExportOptions, Format, Grammar, Learner, Level,
    Machine, Message, Messages, Pairs, Phonology, Report, Settings, Severity, Task, Verdict,
};
use serde_json::{json, to_value};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, Mutex};

const YAWELMANI: &str = "examples/yawelmani.phon";

fn load(path: &str, settings: &Settings) -> Result<Phonology, Error> {
    Phonology::load(path, &std::fs::read(repository(path)).unwrap(), |path| std::fs::read(path), settings)
}

fn grammar(path: &str) -> Grammar {
    load(path, &Settings::default()).unwrap().grammar().unwrap()
}

#[test]
fn a_grammar_is_loaded_checked_compiled_and_saved() {
    let read = |path: &std::path::Path| Ok(format!("symbols a b // from {}", path.display()).into_bytes());
    let grammar = Grammar::load(
        "dir/g.phon",
        b"use \"base.phon\"\nrule r: a -> b / b []* _\ntest \"baa\" -> \"bbb\"",
        read,
    )
    .unwrap();
    assert_eq!(grammar.test().unwrap(), 1);
    let report = grammar.check();
    assert_eq!((report.cascade().isl(), report.rule("r").unwrap().left_osl()), (Answer::No, Answer::Yes(2)));
    let machine = Machine::from_bytes(&grammar.compile().unwrap().to_bytes()).unwrap();
    assert_eq!((machine.apply("aba, ab").unwrap().as_str(), machine.passes()), ("abb, ab", 1));
    assert!(machine.apply("abc").unwrap_err().to_string().contains("U+0063"));
    assert!(Machine::from_bytes(b"nonsense").is_err());
}

#[test]
fn errors_have_their_places() {
    let errors = Grammar::parse("symbols a\nrule r: a -> x").unwrap_err();
    let error = errors.iter().next().unwrap();
    assert_eq!(
        (error.severity, error.code, error.line, error.column),
        (Severity::Error, "unknown-name", 2, 14)
    );
}

#[test]
fn the_library_gives_what_the_commands_print() {
    let (folder, turkish, yawelmani) = (Folder::new(), grammar("examples/turkish.phon"), grammar(YAWELMANI));
    let printed = |command: &str, rest: &str| folder.phonc(&format!("{command} {YAWELMANI} {rest}"));
    assert_eq!(to_value(yawelmani.check()).unwrap(), printed("check", "--format json").json());
    assert_eq!(yawelmani.explain().unwrap().to_string(), printed("explain", "").stdout);
    assert_eq!(yawelmani.chart(Level::Underlying).to_string(), printed("inventory", "").stdout);
    assert_eq!(yawelmani.html().unwrap(), printed("report", "-o -").stdout);
    let interactions: Vec<_> = yawelmani.order(&[]).unwrap().map(Result::unwrap).collect();
    assert_eq!(to_value(interactions).unwrap(), printed("order", "--json").json()["pairs"]);
    let export = yawelmani.export(ExportOptions::new(Format::Dot)).unwrap();
    assert_eq!(export.content, printed("compile", "-o - --emit dot").stdout.as_bytes());
    let traced = folder.phonc("apply examples/turkish.phon -w kitab+DA --trace --format json").json();
    assert_eq!(to_value([turkish.mapper().trace("kitab+DA").unwrap()]).unwrap(), traced);
}

#[test]
fn results_are_data() {
    let parse = |rule| Grammar::parse(&format!("symbols a d t\nrule r: {rule}")).unwrap();
    let (at_the_end, anywhere) = (parse("d -> t / _ #"), parse("d -> t"));
    let difference = at_the_end.compare(&anywhere).unwrap().difference.unwrap();
    assert_eq!(to_value(difference).unwrap(), json!({"word": "da", "outputs": ["da", "ta"]}));
    assert_eq!(at_the_end.inverse().unwrap().unapply("at").unwrap().forms, ["ad", "at"]);

    let learner = Learner::new(Algorithm::Islfla).window(Some(2));
    let pairs: Pairs = at_the_end
        .sample(&learner)
        .unwrap()
        .pairs
        .into_iter()
        .map(|pair| (pair.input, pair.output))
        .collect();
    let learned = learner.prepare(pairs, None, &Settings::default()).unwrap().learn().unwrap();
    assert!(learned.machine.compare(&at_the_end).unwrap().difference.is_none());
}

#[test]
fn each_of_many_words_has_its_own_result() {
    let grammar = Grammar::parse("symbols a d t\nrule r: d -> t / _ #").unwrap();
    let words = ["dad", "", "ad\nda", "daxd", "ad, ad"];
    for mapper in [grammar.mapper(), grammar.interpreter()] {
        let results = mapper.apply_all(words).unwrap();
        let outputs: Vec<Option<&str>> = results.iter().map(|result| result.as_deref().ok()).collect();
        assert_eq!(outputs, [Some("dat"), Some(""), Some("at\nda"), None, Some("at, at")]);
        let kind = results[3].as_ref().unwrap_err().kind();
        assert!(matches!(kind, ErrorKind::Word { stray: Some('x'), line: 1, column: 3, .. }), "{kind:?}");
    }
}

#[test]
fn work_reports_its_progress_and_can_be_cancelled() {
    let (cancellation, heard) = (Cancellation::default(), Arc::new(Mutex::new(Vec::new())));
    let (canceller, log) = (cancellation.clone(), heard.clone());
    let settings = Settings::default().cancellation(&cancellation).on_progress(move |progress| {
        log.lock().unwrap().push(progress.task);
        if progress.task == Task::ClassifyingRules {
            canceller.cancel();
        }
    });
    let yawelmani = load(YAWELMANI, &settings).unwrap();
    assert_eq!(yawelmani.check().cascade().isl(), Answer::Unknown);
    let heard = heard.lock().unwrap().clone();
    assert!(heard.contains(&Task::CompilingRules) && heard.contains(&Task::ClassifyingRules), "{heard:?}");
    let refusals = [
        load(YAWELMANI, &settings).err(),
        yawelmani.explain().err(),
        yawelmani.compare(&yawelmani).err(),
        yawelmani.mapper().apply_all(["a"]).err(),
        yawelmani.export(ExportOptions::new(Format::Att)).err(),
    ];
    assert_eq!(
        refusals.map(|error| error.map(|error| error.kind().clone())),
        [const { Some(ErrorKind::Cancelled) }; 5]
    );
    assert_ne!(yawelmani.with_settings(&Settings::default()).check().cascade().isl(), Answer::Unknown);
}

#[test]
fn the_library_names_no_flags() {
    let cramped = grammar(YAWELMANI).with_settings(&Settings::default().max_states(2));
    let texts = [
        to_value(cramped.check()).unwrap().to_string(),
        cramped.export(ExportOptions::new(Format::Dot)).unwrap_err().to_string(),
        Pairs::read("pairs.csv", b"caf\xe9,cafe\n", None, None).unwrap_err().to_string(),
        Pairs::read("pairs.csv", b"a,b,c\nd\n", None, None).unwrap_err().to_string(),
    ];
    let help = phonc::CodeHelp::all(&Settings::default());
    for text in texts.into_iter().chain(help.into_iter().map(|help| help.text)) {
        assert!(!text.split("--").skip(1).any(|rest| rest.starts_with(char::is_alphabetic)), "{text}");
    }
}

#[test]
fn the_main_types_can_be_cloned_and_shared_between_threads() {
    fn shared<T: Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + std::fmt::Debug>() {}
    let _ = (shared::<Grammar>, shared::<Report>, shared::<Verdict>, shared::<Message>, shared::<Messages>);
    let _ = (shared::<Machine>, shared::<Error>);
    let machine = Grammar::parse("symbols a b\nrule r: a -> b").unwrap().compile().unwrap();
    let [here, there] = std::thread::scope(|scope| {
        [machine.apply("ax"), scope.spawn(|| machine.apply("ax")).join().unwrap()]
    });
    assert!(here.is_err() && here == there);
}

#[test]
fn html_fragments_hold_names_and_words_as_text() {
    let grammar = Grammar::parse("symbols a \"<b>\" \"&\"\nrule r: a -> \"<b>\" / \"&\" []* _").unwrap();
    let table = phonc::TraceFormat::Html.table(&[grammar.mapper().trace("&a").unwrap()], false);
    assert!(table.contains("<td>[&amp;&lt;b&gt;]</td>"), "{table}");
    for html in [table, grammar.check().html(), grammar.explain().unwrap().html()] {
        assert!(html.contains("&amp;") && !html.contains("<b>"), "{html}");
    }
}

#[test]
fn a_document_places_each_judgement_that_is_written_in_it() {
    let text = "use ipa\ninventory a t d\nsyllables:\n  nucleus V\n  onset C\nrule r: d -> t\nagain r\nrule s: t -> d / a _";
    let settings = phonc::Settings::default();
    let document = phonc::editor::Document::parse("g.phon", text, |path| std::fs::read(path), &settings);
    let document = document.analysed(&settings).unwrap();
    let lines: Vec<_> = document.judgements().map(|(_, place)| place.map(|place| place.start.line)).collect();
    assert_eq!(lines, [Some(2), Some(5), None, Some(7), None]);
    assert_eq!(document.judgements().nth(3).unwrap().0.to_string(), document.verdicts()[2].text);
}

#[test]
fn tabulating_gives_the_pairs_and_the_table_of_one_run() {
    let grammar = Grammar::parse("symbols a b c d\nrule r: a -> b\nrule s: b -> c\nrule t: d -> ∅").unwrap();
    let (order, mut table) = (|| grammar.order(&[]).unwrap(), Vec::new());
    order().write_table(&mut table).unwrap();
    let pairs = order().collect::<Result<Vec<_>, _>>().unwrap();
    assert_eq!(order().tabulate().unwrap(), (pairs, String::from_utf8(table).unwrap()));
}

#[test]
fn a_slip_has_a_quick_fix_that_mends_it() {
    let parsed = |text: &str| {
        phonc::editor::Document::parse(
            "g.phon",
            text,
            |path| std::fs::read(path),
            &phonc::Settings::default(),
        )
    };
    let slips = [
        ("use ipa\nrule r: d -> [-voise]", "voise", "voice"),
        ("use ipa\nrule r: d -> [αvoise] / _ [αvoice]", "voise", "voice"),
        ("use ipa\nrule r: Fricatve -> h", "Fricatve", "Fricative"),
        ("features high\nsegment u = [+high]\nrule r: u -> ∅ / _ high", "_ high", "_ [+high]"),
        ("use ipa\nrule r: d -> λ", "λ", "∅"),
        ("symbols a b\nrule r: bа -> a", "а", "a"),
        ("use ipa\nrule r optinal: d -> t", "optinal", "optional"),
        ("use ipa\nrule devoicing: d -> t\nexpect devoicng isl", "devoicng", "devoicing"),
        ("use ipa\ninventry a", "inventry", "inventory"),
        ("rule r: d -> [-voice]", "rule", "use ipa\nrule"),
    ];
    for (text, written, meant) in slips {
        let document = parsed(text);
        let fix = document.annotations()[0].fixes.first().unwrap_or_else(|| panic!("{text}"));
        let offset = |place: phonc::editor::Position| {
            let above: String = text.split_inclusive('\n').take(place.line as usize).collect();
            above.len()
                + text[above.len()..]
                    .chars()
                    .take(place.character as usize)
                    .map(char::len_utf8)
                    .sum::<usize>()
        };
        let mended = [&text[..offset(fix.range.start)], &fix.text, &text[offset(fix.range.end)..]].concat();
        assert_eq!(mended, text.replacen(written, meant, 1));
        assert!(!parsed(&mended).has_errors() && !fix.keeps_outputs, "{mended}");
    }
}
