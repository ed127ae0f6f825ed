//! `learn` and `sample`.

use super::args::{self, Algorithm, Learn, Sample};
use super::context::Context;
use super::output::Output;
use super::{Done, Stop};
use crate::{ExportOptions, Format, Learner, Phonology};

fn learner(&args::Learner { algorithm, k, direction }: &args::Learner) -> Result<Learner, Stop> {
    if algorithm == Algorithm::Ostia && k.is_some() {
        return Err(Stop::Usage("OSTIA has no window; leave out `-k`".to_string()));
    }
    Ok(Learner::new(algorithm.into()).window(k.map(usize::from)).direction(direction.into()))
}

pub fn learn(learn: &Learn, context: &Context) -> Done {
    let learner = learner(&learn.learner)?.fill(learn.fill);
    let inventory = learn.inventory.as_deref().map(|path| context.load(path)).transpose()?;
    let output =
        Output::new(&learn.output, inventory.iter().flat_map(Phonology::files).chain([&*learn.pairs]))?;
    let training = learner.prepare(
        context.pairs(&learn.pairs, &learn.format)?,
        inventory.as_ref(),
        &context.settings,
    )?;
    context.console.notes(training.notes());
    let learned = training.learn()?;
    output.write(&learned.machine.export(ExportOptions::new(Format::Pfst))?.content)?;
    context.console.say(&format!("wrote {}: {learned}", learn.output.display()));
    context.console.notes(&learned.notes);
    Ok(())
}

pub fn sample(sample: &Sample, context: &Context) -> Done {
    let (learner, phonology) = (learner(&sample.learner)?, context.load(&sample.grammar)?);
    let output = Output::new(&sample.output, phonology.files())?;
    let sample = context.compiled(phonology, sample.rule.as_deref())?.sample(&learner)?;
    output.write(sample.to_tsv().as_bytes())?;
    context.console.say(&sample.to_string());
    Ok(())
}
