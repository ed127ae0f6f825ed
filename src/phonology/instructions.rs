//! What a replacement writes at one site, once its variables are bound. Every engine follows these instructions.

use super::floating::stronger_stress;
use super::{
    Bindings, Edit, FeatureSet, FloatingSet, Heir, Output, Probed, Replacement, Suprasegmental, Variable,
};
use crate::fst::Symbol;

/// How to get one segment of the output.
#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub source: Source,
    /// `None` if the source is written as it is.
    pub edit: Option<Edit>,
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    Named(Symbol),
    /// The segment at this position of the target.
    Target(usize),
    Captured(Variable),
}

/// A replacement where it has matched.
pub struct Instructions<'a> {
    replacement: &'a Replacement,
    bindings: &'a Bindings,
    /// The stress and tone features that move on when no vowel is left to bear them.
    stable: FeatureSet,
}

/// The stress or the tone of one segment of the target, and the outputs that it goes to.
struct Delivery {
    position: usize,
    features: FeatureSet,
    receivers: Vec<usize>,
    /// Whether it has left its position in search of a vowel.
    has_moved: bool,
}

impl<'a> Instructions<'a> {
    pub fn new(replacement: &'a Replacement, bindings: &'a Bindings, stable: FeatureSet) -> Self {
        Instructions { replacement, bindings, stable }
    }

    /// An instruction for each output, in written order.
    pub fn list(&self) -> Vec<Instruction> {
        let mut list: Vec<Instruction> = self.outputs().map(|index| self.by_position(index)).collect();
        for &(suprasegmental, features) in &self.replacement.transfer.routed {
            let deliveries = self.deliveries(suprasegmental, features);
            for (index, instruction) in list.iter_mut().enumerate() {
                self.deliver(index, instruction, suprasegmental, features, &deliveries);
            }
        }
        list.into_iter().map(simplified).collect()
    }

    /// Whether the vowels of the target give up their stress or tone here, which `stable` then moves to another vowel.
    pub fn strands(&self) -> bool {
        let transfer = &self.replacement.transfer;
        let may_strand = transfer.may_strand && !self.stable.is_empty();
        // If a vowel may be lost and yet nothing is routed, the output never has a vowel. Otherwise the probes tell.
        may_strand && (transfer.routed.is_empty() || self.output_vowels().is_empty())
    }

    fn outputs(&self) -> std::ops::Range<usize> {
        0..self.replacement.output.len()
    }

    fn heir(&self, index: usize) -> &Heir {
        &self.replacement.transfer.heirs[index]
    }

    fn probed(&self, position: usize) -> Probed {
        self.bindings.probed(Variable::TargetProbe(position))
    }

    /// The floating values that the name at this position of the target spells out.
    fn spelled(&self, position: usize) -> FloatingSet {
        self.replacement.transfer.donors[position].spelled[self.probed(position).spelling as usize]
    }

    /// The instruction as it is if stress and tone stay in their positions.
    fn by_position(&self, index: usize) -> Instruction {
        let lost_by_vowel = if self.strands() { self.stable } else { FeatureSet::EMPTY };
        let edit = Edit { lost_by_vowel, ..Edit::default() };
        let (source, edit) = match &self.replacement.output[index] {
            Output::Segment(named) => match self.replacement.source_of(index) {
                Some(position) => (Source::Target(position), self.taking_over(*named, index, position, edit)),
                None => (Source::Named(*named), Edit::default()),
            },
            Output::Exactly(named) => (Source::Named(*named), Edit::default()),
            Output::Changed(position, values, manner) => {
                let change = Some((values.change(self.bindings), *manner));
                (Source::Target(*position), Edit { change, ..edit })
            }
            Output::Captured(variable) => (Source::Captured(*variable), self.of_capture(index, edit)),
            Output::ChangedCapture(variable, values, manner) => {
                let change = Some((values.change(self.bindings), *manner));
                (Source::Captured(*variable), Edit { change, ..self.of_capture(index, edit) })
            }
        };
        Instruction { source, edit: Some(edit) }
    }

    /// A segment that is copied from the context is not stranded, since it stays where it stands too.
    fn of_capture(&self, index: usize, edit: Edit) -> Edit {
        if self.replacement.copies_context(index) { Edit::default() } else { edit }
    }

    /// The edit that turns the segment at `position` into the named output at `index`.
    fn taking_over(&self, named: Symbol, index: usize, position: usize, edit: Edit) -> Edit {
        let heir = self.heir(index);
        let mut kept = FloatingSet::default();
        if heir.replaces == Some(position) {
            kept = FloatingSet::of_features(heir.open.features);
        }
        let mut received = FloatingSet::default();
        let open_marks = heir.open & FloatingSet::ALL_MARKS;
        for other in heir.marks_from.clone() {
            if other == position {
                kept = kept | open_marks;
            } else {
                received = received | ((self.probed(other).values & open_marks) - self.spelled(other));
            }
        }
        Edit { renamed: Some((named, kept - self.spelled(position))), received, ..edit }
    }

    fn is_vowel(&self, index: usize) -> bool {
        let output = &self.replacement.output[index];
        let syllabic = self.replacement.transfer.syllabic;
        if let (Some(values), Some(syllabic)) = (output.values(), syllabic)
            && values.features().contains(syllabic)
        {
            return values.change(self.bindings).values.value(syllabic) == Some(true);
        }
        match (self.replacement.made_from(index), output.capture()) {
            (Some(position), _) => self.probed(position).is_vowel,
            (None, Some(variable)) => self.bindings.probed(variable.context_probe()).is_vowel,
            (None, None) => self.heir(index).is_vowel,
        }
    }

    fn output_vowels(&self) -> Vec<usize> {
        self.outputs().filter(|&index| self.is_vowel(index)).collect()
    }

    /// Where the stress, or the tone, of each segment of the target goes. They are in the order of the target.
    fn deliveries(&self, suprasegmental: Suprasegmental, features: FeatureSet) -> Vec<Delivery> {
        let mut deliveries = Vec::new();
        for position in 0..self.replacement.target.len() {
            let probed = self.probed(position);
            let borne = probed.values.features & features;
            if borne.is_empty() {
                continue;
            }
            let mut receivers = self.replacement.bearers_of(position);
            if suprasegmental == Suprasegmental::Stress {
                self.drop_second_copies(&mut receivers);
            }
            let mut delivery = Delivery { position, features: borne, receivers, has_moved: false };
            if probed.is_vowel {
                self.keep_on_a_vowel(&mut delivery, suprasegmental);
            }
            deliveries.push(delivery);
        }
        deliveries
    }

    /// A capture of the target that is written twice is stressed only the first time.
    fn drop_second_copies(&self, receivers: &mut Vec<usize>) {
        let is_copy = |index: usize| {
            self.replacement.output[index].capture().is_some() && !self.replacement.copies_context(index)
        };
        let first_copy = receivers.iter().copied().find(|&index| is_copy(index));
        receivers.retain(|&index| !is_copy(index) || Some(index) == first_copy);
    }

    /// The stress or tone of a vowel goes to a vowel, if the output has any.
    fn keep_on_a_vowel(&self, delivery: &mut Delivery, suprasegmental: Suprasegmental) {
        let vowels = self.output_vowels();
        if vowels.is_empty() {
            let is_stable = !(delivery.features & self.stable).is_empty();
            delivery.receivers.retain(|&index| !is_stable && !self.replacement.copies_context(index));
            return;
        }
        delivery.receivers.retain(|index| vowels.contains(index));
        if delivery.receivers.is_empty() {
            delivery.receivers.extend(self.best_vowel(delivery.position, &vowels));
            delivery.has_moved = true;
        }
        if suprasegmental == Suprasegmental::Stress {
            delivery.receivers.truncate(1);
        }
    }

    /// Of the output's `vowels`, that which repeats the target's vowel at `position`, or else the nearest. The
    /// earlier of two wins.
    fn best_vowel(&self, position: usize, vowels: &[usize]) -> Option<usize> {
        let repeated_as = self.probed(position).repeated_as;
        vowels.iter().copied().min_by_key(|&index| {
            let is_repeated = repeated_as.is_some() && self.replacement.output[index].named() == repeated_as;
            (!is_repeated, self.position_in_line(index).abs_diff(position))
        })
    }

    /// Where an output stands if it is written under the target: under the segment that it replaces, or else after the
    /// output before it.
    fn position_in_line(&self, index: usize) -> usize {
        let anchor = (0..=index).rev().find_map(|earlier| Some((earlier, self.heir(earlier).replaces?)));
        anchor.map_or(index, |(earlier, position)| position + (index - earlier))
    }

    /// Makes the output at `index` have the stress, or the tone, that is delivered to it, and no other. The edit takes off
    /// what its source has, and puts on what is delivered, even where the two are the same.
    fn deliver(
        &self,
        index: usize,
        instruction: &mut Instruction,
        suprasegmental: Suprasegmental,
        features: FeatureSet,
        deliveries: &[Delivery],
    ) {
        let output = &self.replacement.output[index];
        let Some(edit) = &mut instruction.edit else { return };
        let keeps_own_tone = suprasegmental == Suprasegmental::Tone && self.replacement.copies_context(index);
        if keeps_own_tone || matches!(instruction.source, Source::Named(_)) {
            return;
        }
        let set_by_rule = edit.change.map_or(self.heir(index).own, |(change, _)| change.values.positive());
        let sets_its_own = !(set_by_rule & features).is_empty();
        let mut received = FeatureSet::EMPTY;
        for delivery in deliveries.iter().filter(|delivery| delivery.receivers.contains(&index)) {
            if delivery.has_moved && sets_its_own {
                continue;
            }
            let mut arriving = delivery.features;
            if output.named().is_some() {
                arriving =
                    (arriving & self.heir(index).open.features) - self.spelled(delivery.position).features;
            }
            received = match suprasegmental {
                Suprasegmental::Stress => {
                    stronger_stress(received, arriving, self.replacement.transfer.secondary)
                }
                Suprasegmental::Tone if received.is_empty() => arriving,
                Suprasegmental::Tone => received,
            };
        }
        edit.received.features = edit.received.features | received;
        let source = self.replacement.source_of(index);
        if source.is_some_and(|position| !(self.probed(position).values.features & features).is_empty()) {
            edit.cleared = edit.cleared | features;
        }
    }
}

/// Without an edit that does nothing, so that the automata need not tell it from a plain copy or name.
fn simplified(instruction: Instruction) -> Instruction {
    match instruction.edit {
        Some(edit) if edit == Edit::default() => Instruction { edit: None, ..instruction },
        Some(Edit { renamed: Some((named, kept)), received, .. })
            if kept.is_empty() && received.is_empty() =>
        {
            Instruction { source: Source::Named(named), edit: None }
        }
        _ => instruction,
    }
}
