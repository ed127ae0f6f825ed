//! Works out each replacement's [`Transfer`], and adds the probes that it needs.
//!
//! A probe makes the automata tell more segments apart, so a clause gets only those that can matter. `a -> e` needs
//! none, since `e` reads the stress of the segment that it replaces. `a i -> e` needs one for the stress of `i`.
//!
//! [`Transfer`]: crate::phonology::Transfer

use super::runs::Part;
use crate::phonology::{
    Atom, Clause, Donor, Environment, FeatureSet, FloatingSet, Matcher, Output, Pattern, Probe, Replacement,
    Segments, Suprasegmental, Variable,
};

/// For the replacement of one item of a target. A class with marks, as in `V́`, spells out their values as a name does.
pub fn note_class_marks(replacement: &mut Replacement, item: Option<&Part>, segments: &Segments) {
    let marks = item.and_then(Part::class).map_or(&[][..], |(_, marks)| marks);
    let spelled_by_class = FloatingSet::of_features(segments.diacritics.change(marks).values.positive());
    replacement.transfer.donors =
        vec![Donor { spelled_by_class, spelled: Vec::new() }; replacement.target.len()];
}

/// For the replacement of one item. The n-th output takes the floating marks of the n-th segment. The last output takes
/// those of the remaining segments too, and the last segment shares its own with the remaining outputs.
pub fn share_marks(replacement: &mut Replacement) {
    let Some(last_segment) = replacement.target.len().checked_sub(1) else { return };
    let outputs = replacement.output.len();
    for (index, heir) in replacement.transfer.heirs.iter_mut().enumerate() {
        let first = index.min(last_segment);
        let last = if index + 1 == outputs { last_segment } else { first };
        heir.marks_from = first..last + 1;
    }
}

pub fn plan_transfers(clause: &mut Clause, segments: &Segments) {
    let mut probed_captures = Vec::new();
    for replacement in &mut clause.replacements {
        replacement.realigned = aligned_at_spaces(replacement, segments);
        if segments.floating.is_empty() || replacement.target.is_empty() {
            continue;
        }
        describe_named_outputs(replacement, segments);
        decide_routing(replacement, &clause.environments, segments);
        add_probes(replacement, segments);
        if !replacement.transfer.routed.is_empty() {
            let copies = (0..replacement.output.len()).filter(|&index| replacement.copies_context(index));
            probed_captures.extend(copies.filter_map(|index| replacement.output[index].capture()));
        }
    }
    // Stress can go to a segment that is copied from a context only if that is a vowel.
    let probe = Box::new(Probe { asks_vowel: true, ..Probe::default() });
    for environment in &mut clause.environments {
        for context in [&mut environment.left, &mut environment.right] {
            context.edit(&mut |part| {
                if let Pattern::Atom(atom) = part
                    && let Some(variable) = atom.capture.filter(|variable| probed_captures.contains(variable))
                {
                    let matcher = Matcher::Probe(variable.context_probe(), probe.clone());
                    atom.options = atom.options.iter().map(|option| option.and(&matcher)).collect();
                }
            });
        }
    }
}

/// The position at which each output is written, if the target and the output have the same spaces between words in other
/// positions. The spaces are lined up, so that the marks which the rule does not see stay in their own words.
/// For `" " n -> n " "` both outputs are written at the space, and so before the `ˈ` of `a ˈnapa`.
fn aligned_at_spaces(replacement: &Replacement, segments: &Segments) -> Option<Vec<usize>> {
    let space = segments.word_space()?;
    let Replacement { target, output, .. } = replacement;
    let is_space = |atom: &Atom| atom.options.iter().all(|option| option.segment() == Some(space));
    let writes_space = |index: usize| {
        output[index].named() == Some(space)
            || replacement.made_from(index).is_some_and(|at| is_space(&target[at]))
    };
    let spaces: Vec<usize> = (0..target.len()).filter(|&at| is_space(&target[at])).collect();
    if spaces.len() != (0..output.len()).filter(|&index| writes_space(index)).count() {
        return None;
    }
    let mut positions = Vec::new();
    let mut spaces_ahead = &spaces[..];
    let mut next = 0;
    for index in 0..output.len() {
        let position = match spaces_ahead {
            [space, later @ ..] if writes_space(index) => {
                spaces_ahead = later;
                *space
            }
            // What a word gains follows its last segment, or else stands just before its space.
            [space, ..] => next.min(space.saturating_sub(1)),
            [] => next.min(target.len().saturating_sub(1)),
        };
        positions.push(position);
        next = position + 1;
    }
    let is_usual = (0..output.len()).all(|index| positions[index] == replacement.written_at(index));
    if is_usual { None } else { Some(positions) }
}

fn describe_named_outputs(replacement: &mut Replacement, segments: &Segments) {
    let floating = &segments.floating;
    for (heir, output) in replacement.transfer.heirs.iter_mut().zip(&replacement.output) {
        let Some(named) = output.named() else { continue };
        heir.is_vowel = segments.is_vowel(named);
        heir.own = segments.floating_on(named).features;
        if matches!(output, Output::Exactly(_)) {
            continue;
        }
        // Where there are syllables, even a symbol can bear stress.
        let bears_stress = segments.prosody.is_some() && !segments.is_transparent(named);
        if segments.bundle(named).is_some() || bears_stress {
            heir.open.features = floating.features - heir.own;
        }
        if !floating.marks.is_empty() {
            heir.open = heir.open | FloatingSet::ALL_MARKS;
        }
    }
}

/// Whether all that the atom matches is a vowel, or nothing is. `None` if that depends on the segment.
fn matches_vowels(atom: &Atom, segments: &Segments) -> Option<bool> {
    let Some(syllabic) = segments.floating.syllabic else { return Some(false) };
    let told_by = |part: &Matcher| match part {
        Matcher::Segment(named) | Matcher::Exactly(named) => Some(segments.is_vowel(*named)),
        Matcher::Features(values) if values.fixed.features.contains(syllabic) => {
            Some(values.fixed.values.value(syllabic) == Some(true))
        }
        _ => None,
    };
    unanimous(atom.options.iter().map(|option| option.required().find_map(told_by)))
}

/// The answer, if all give the same one.
fn unanimous(mut answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let first = answers.next()?;
    if answers.all(|answer| answer == first) { first } else { None }
}

fn may_match_vowel(atom: &Atom, segments: &Segments) -> bool {
    matches_vowels(atom, segments) != Some(false)
}

/// What can be told of an output before the rule has matched.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Syllabicity {
    Vowel,
    Consonant,
    /// That of the target's segment at this position.
    AsAt(usize),
    Unknown,
}

fn syllabicity(
    replacement: &Replacement,
    index: usize,
    environments: &[Environment],
    segments: &Segments,
) -> Syllabicity {
    let known = |is_vowel: bool| if is_vowel { Syllabicity::Vowel } else { Syllabicity::Consonant };
    let output = &replacement.output[index];
    if let (Some(values), Some(syllabic)) = (output.values(), segments.floating.syllabic)
        && values.features().contains(syllabic)
    {
        let is_fixed = values.fixed.features.contains(syllabic);
        return if is_fixed {
            known(values.fixed.values.value(syllabic) == Some(true))
        } else {
            Syllabicity::Unknown
        };
    }
    match (output.named(), replacement.made_from(index)) {
        (Some(named), _) => known(segments.is_vowel(named)),
        (None, Some(position)) if may_match_vowel(&replacement.target[position], segments) => {
            Syllabicity::AsAt(position)
        }
        (None, Some(_)) => Syllabicity::Consonant,
        (None, None) => {
            let atoms = environments.iter().flat_map(|own| own.left.atoms().chain(own.right.atoms()));
            let capturing = atoms.filter(|atom| atom.capture == output.capture());
            unanimous(capturing.map(|atom| matches_vowels(atom, segments)))
                .map_or(Syllabicity::Unknown, known)
        }
    }
}

/// Decides whether stress and tone can stay in their positions, or must be routed anew at each site.
fn decide_routing(replacement: &mut Replacement, environments: &[Environment], segments: &Segments) {
    let outputs: Vec<Syllabicity> = (0..replacement.output.len())
        .map(|index| syllabicity(replacement, index, environments, segments))
        .collect();
    // The stress and tone at a position are at risk if they may start on a vowel and end on none, or on a consonant.
    let is_at_risk = |position: usize| {
        let stays_vowel =
            |&index: &usize| [Syllabicity::Vowel, Syllabicity::AsAt(position)].contains(&outputs[index]);
        let bearers = replacement.bearers_of(position);
        may_match_vowel(&replacement.target[position], segments)
            && (bearers.is_empty() || !bearers.iter().all(stays_vowel))
    };
    let any_is_at_risk = (0..replacement.target.len()).any(is_at_risk);
    let may_move = any_is_at_risk && outputs.iter().any(|&output| output != Syllabicity::Consonant);
    // An engine remembers a segment that is captured, or is written in another position. It remembers it without
    // stress, since that is how captures are compared. So the stress must then be routed, even if it does not move.
    let is_remembered = |index: usize| match replacement.source_of(index) {
        Some(position) => {
            replacement.target[position].capture.is_some() || position != replacement.written_at(index)
        }
        None => replacement.copies_context(index),
    };
    let remembers_segments = (0..replacement.output.len()).any(is_remembered);
    let transfer = &mut replacement.transfer;
    transfer.may_strand = any_is_at_risk && !outputs.contains(&Syllabicity::Vowel);
    transfer.secondary = segments.floating.secondary;
    transfer.syllabic = segments.floating.syllabic;
    for suprasegmental in Suprasegmental::ALL {
        let features = segments.floating.features_of(suprasegmental);
        let is_routed = may_move || (remembers_segments && suprasegmental == Suprasegmental::Stress);
        if is_routed && !features.is_empty() {
            transfer.routed.push((suprasegmental, features));
        }
    }
}

/// The floating values that the names in a matcher spell out.
fn spelled_by(option: &Matcher, segments: &Segments) -> FloatingSet {
    let names = option.required().filter_map(Matcher::segment);
    names.fold(FloatingSet::default(), |all, named| all | segments.floating_on(named))
}

/// Whether the output is a name that takes over floating values.
fn inherits(replacement: &Replacement, index: usize) -> bool {
    replacement.output[index].named().is_some() && replacement.source_of(index).is_some()
}

/// What the outputs must know of the target's segment at `position`, beyond what they can read from their own sources.
fn probe_for(replacement: &Replacement, position: usize, segments: &Segments) -> Probe {
    let routed: FeatureSet = replacement.transfer.routed.iter().map(|(_, features)| *features).collect();
    let mut probe = Probe {
        wanted: FloatingSet::of_features(routed),
        asks_vowel: !routed.is_empty(),
        ..Probe::default()
    };
    let collects_its_marks = |index: usize| {
        inherits(replacement, index)
            && replacement.transfer.heirs[index].marks_from.contains(&position)
            && replacement.source_of(index) != Some(position)
    };
    if !segments.floating.marks.is_empty() && (0..replacement.output.len()).any(collects_its_marks) {
        probe.wanted = probe.wanted | FloatingSet::ALL_MARKS;
    }
    // Which vowel repeats the segment matters only if there is a choice.
    if !routed.is_empty() && replacement.output.len() > 1 {
        let names = replacement.output.iter().filter_map(Output::named);
        probe.output_vowels = names.filter(|&named| segments.is_vowel(named)).collect();
    }
    probe
}

/// Notes what each segment of the target spells out, and puts a probe on it if the outputs need one.
fn add_probes(replacement: &mut Replacement, segments: &Segments) {
    for position in 0..replacement.target.len() {
        let probe = probe_for(replacement, position, segments);
        let may_inherit_from_it = |index: usize| {
            inherits(replacement, index)
                && (!probe.wanted.is_empty() || replacement.source_of(index) == Some(position))
        };
        let spelling_matters = (0..replacement.output.len()).any(may_inherit_from_it);
        let donor = &mut replacement.transfer.donors[position];
        let atom = &mut replacement.target[position];
        let spelled = |option: &Matcher| {
            if spelling_matters {
                spelled_by(option, segments) | donor.spelled_by_class
            } else {
                FloatingSet::default()
            }
        };
        let spellings: Vec<FloatingSet> = atom.options.iter().map(spelled).collect();
        donor.spelled = spellings.clone();
        donor.spelled.sort_unstable();
        donor.spelled.dedup();
        if probe.wanted.is_empty() && donor.spelled.len() == 1 {
            continue;
        }
        for (option, spelling) in atom.options.iter_mut().zip(spellings) {
            let spelling = donor.spelled.partition_point(|other| *other < spelling) as u32;
            let probe = Box::new(Probe { spelling, ..probe.clone() });
            *option = option.and(&Matcher::Probe(Variable::TargetProbe(position), probe));
        }
    }
}
