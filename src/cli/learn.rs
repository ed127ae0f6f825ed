//! `learn` and `sample`.

use super::args::{Learn, Learner, Sample};
use super::load::Context;
use super::output::Output;
use super::{Done, Stop, files};
use crate::classify::{Answer, isl, osl};
use crate::driver::minimal_pass;
use crate::fst::{Pass, StateId, Symbol};
use crate::learn::{self, Algorithm, Data, Options, characteristic_sample};
use crate::limits;
use crate::text::{counted, is_mark, pairs};
use unicode_segmentation::UnicodeSegmentation;

fn algorithm_of(learner: &Learner) -> Result<Algorithm, Stop> {
    match learner.algorithm.into() {
        Algorithm::Ostia if learner.k.is_some() => {
            Err(Stop::Usage("OSTIA has no window; leave out `-k`".to_string()))
        }
        algorithm => Ok(algorithm),
    }
}

pub fn learn(arguments: &Learn, context: Context) -> Done {
    let Learn { pairs: path, output, learner, .. } = arguments;
    let algorithm = algorithm_of(learner)?;
    let grammar = arguments.inventory.as_deref().map(|path| context.load_runnable(path)).transpose()?;
    let file = Output::new(
        output,
        grammar
            .iter()
            .flat_map(|loaded| loaded.files())
            .chain([&**path])
            .chain(arguments.inventory.as_deref()),
    )?;
    let text = files::read_text(path, arguments.format.encoding.map(|encoding| encoding.0))?;
    let pairs = context.pairs(&text, path, &arguments.format)?;
    let in_file = |message| format!("{}: {message}", path.display());
    let (spaced, cascade) = (pairs.first_spaced(), grammar.as_ref().map(|loaded| loaded.cascade()));
    let data =
        Data::new(pairs.iter(), spaced.is_some(), cascade, learner.direction.into()).map_err(in_file)?;
    let whole_words = data.examples.iter().filter(|example| example.input.len() == 1).count();
    if let Some(line) = spaced.filter(|_| whole_words * 2 > data.examples.len()) {
        context.console.note(&format!(
            "{}:{line}: a form here has spaces, so they separate segments throughout, and most inputs are one segment",
            path.display()
        ));
    }
    drop(text);
    let progress = |done, total| (context.settings.progress)("learning", done, total);
    let options = Options {
        algorithm,
        k: learner.k.map(usize::from),
        fill: arguments.fill,
        budget: context.settings.budget(),
        over_limit: &|limit| context.settings.over_limit(limit),
        progress: &progress,
    };
    let learned = learn::learn(&data, options).map_err(in_file)?;
    file.write(&files::pfst_of(&learned.plan)?)?;

    let window = learned.k.map(|k| format!(" with k = {k}")).unwrap_or_default();
    let states = counted(learned.plan.passes[0].machine.state_count(), "state");
    let pairs = counted(data.examples.len(), "pair");
    context.console.say(&format!(
        "wrote {}: {}{window} on {pairs} gives {states}, reading {}",
        output.display(),
        algorithm.name(),
        data.direction.reading()
    ));
    let machine = &learned.plan.passes[0].machine;
    let lacks_only_empty_word = machine.apply(&[]).is_none() && {
        let mut completed = machine.clone();
        completed.set_final(StateId::START, &[]);
        completed.is_total()
            && machine.states().all(|state| machine.arcs(state).all(|(_, arc)| arc.next != StateId::START))
    };
    let partial = match lacks_only_empty_word {
        true => "the machine is partial, but lacks only the empty word; a pair `∅,∅` would make it total",
        false => {
            "the machine is partial: it has no output where the data shows nothing; `--fill` would guess"
        }
    };
    let notes = [
        (learned.plan.cascade.partial, partial),
        (
            learned.plan.attested.is_some(),
            "some transitions are guesses; `apply --mark-guesses` shows the words that use them",
        ),
        (
            learned.k.is_some_and(|k| k > 1 && k >= data.longest_input()),
            "no word is longer than the window, so the data cannot show that the function is local",
        ),
    ];
    notes.iter().filter(|note| note.0).for_each(|note| context.console.note(note.1));
    Ok(())
}

/// The window to sample for: the one asked for, or the function's least.
fn window(
    pass: &Pass,
    algorithm: Algorithm,
    asked: Option<usize>,
    context: Context,
) -> Result<usize, String> {
    let (class, budget) = (algorithm.class(), context.settings.budget());
    let least = match algorithm {
        Algorithm::Islfla | Algorithm::Sosfia => isl::window(&pass.machine, budget),
        Algorithm::Oslfia => osl::window(&pass.machine, &|_| true, budget),
        Algorithm::Ostia => Ok(Answer::Yes(1)),
    };
    match (least.map_err(|limit| format!("the machine is {}", context.settings.over_limit(limit)))?, asked) {
        (Answer::Yes(least), Some(k)) if k < least => {
            Err(format!("it is {least}-{class}, but not {k}-{class}"))
        }
        (Answer::Yes(least), _) => Ok(asked.unwrap_or(least)),
        _ => Err(format!(
            "it is not {class} reading {}; `phonc check` says what it is",
            pass.direction.reading()
        )),
    }
}

pub fn sample(sample: &Sample, context: Context) -> Done {
    let (algorithm, settings) = (algorithm_of(&sample.learner)?, context.settings);
    let loaded = context.load_runnable(&sample.grammar)?;
    let output = Output::new(&sample.output, loaded.files().into_iter().chain([&*sample.grammar]))?;
    let loaded = context.compiled(loaded.select(sample.rule.as_deref(), settings)?)?;
    let segments = &loaded.cascade().segments;
    let no_sample = |reason| format!("there is no sample for {}: {reason}", algorithm.name());
    let pass =
        minimal_pass(loaded.cascade(), sample.learner.direction.into(), settings).map_err(no_sample)?;
    let k = window(&pass, algorithm, sample.learner.k.map(usize::from), context).map_err(no_sample)?;
    let words = characteristic_sample(&pass, algorithm, k, segments, settings.budget())
        .map_err(|limit| format!("the sample is {}", settings.over_limit(limit)))?;
    // Unless every segment is one grapheme, `learn` needs to be told where segments end.
    let is_grapheme = |name: &str| name.graphemes(true).count() == 1 && !name.starts_with(is_mark);
    let spaced = !pass
        .machine
        .alphabet()
        .union(&pass.machine.output_alphabet())
        .iter()
        .all(|segment| is_grapheme(segments.name(segment)));
    let cell = |word: &[Symbol]| pairs::cell(&segments.written(word, spaced)).into_owned();
    let line = |word: &Vec<Symbol>| {
        format!("{}\t{}\n", cell(word), cell(&loaded.cascade().apply(word).unwrap_or_default()))
    };
    let mut text = String::new();
    for word in &words {
        text += &line(word);
        if text.len() > limits::DATA_BYTES {
            let limit = limits::DATA_BYTES / limits::MEBIBYTE;
            return Err(Stop::Fault(format!(
                "the sample is larger than the limit of {limit} MiB on a file of pairs"
            )));
        }
    }
    output.write(text.as_bytes())?;
    let window = if algorithm == Algorithm::Ostia { String::new() } else { format!(" with k = {k}") };
    context.console.say(&format!(
        "{} for {}{window}, reading {}",
        counted(words.len(), "pair"),
        algorithm.name(),
        pass.direction.reading()
    ));
    Ok(())
}
