//! Algorithm 2 of Azadegan's paper. A state is the current licenser, projected on the rule's
//! visible features, so the cost follows the features that the rule mentions.

use super::{Activity, Failure, Lowered, SegmentRoles};
use crate::fst::{Alphabet, Budget, Numbering, Pass, StateId, Transducer, Word};
use crate::limits;
use crate::phonology::{Bundle, FeatureSet, Search, Segments, Stability};

pub fn lower(
    search: &Search,
    visible: FeatureSet,
    [alphabet, overlooked]: [&Alphabet; 2],
    stability: Stability,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Lowered, Failure> {
    let mut licensers: Numbering<Option<Bundle>> =
        Numbering::starting_with(search.edge_licenses.then(Bundle::default));
    let role = |segment| {
        let licenser = search
            .condition
            .admits(segment, segments)
            .then(|| segments.bundle(segment).unwrap_or_default().project(visible));
        let is_seen = !overlooked.contains(segment);
        let leads_to = (is_seen && search.terminators.admits(segment, segments))
            .then(|| StateId(licensers.number(licenser)));
        (is_seen && search.initiators.admits(segment, segments), leads_to)
    };
    let by_segment: Vec<(bool, Option<StateId>)> = alphabet.iter().map(role).collect();
    budget.admit(licensers.count(), licensers.count() * alphabet.size())?;

    let stable = segments.floating.stable_features(stability);
    let mut machine = Transducer::new(alphabet.clone());
    let mut roles = SegmentRoles::default();
    for (state, licenser) in (0..).map(StateId).zip(licensers.values()) {
        machine.set_final(state, &[]);
        for (segment, &(initiates, leads_to)) in alphabet.iter().zip(&by_segment) {
            let mut output = segment;
            let mut written = Word::new();
            if let Some(licenser) = licenser.filter(|_| initiates) {
                output = segments.changed(segment, |bundle| search.output.evaluate(bundle, licenser));
                if segments.is_vowel(segment) && !segments.is_vowel(output) {
                    written = segments.stranded_from(segment, stability);
                    output = segments.without_floating(output, stable);
                }
                roles.changes.push((state.0, segment, output));
            }
            written.push(output);
            machine.set_arc(state, segment, &written, leads_to.unwrap_or(state));
        }
        budget.admit_bytes(machine.bytes() + size_of_val(&*roles.changes))?;
        if segments.count() > limits::SEGMENTS {
            return Err(Failure::TooManySegments);
        }
    }
    let mut classes = Numbering::default();
    roles.classes = alphabet
        .iter()
        .zip(by_segment)
        .map(|(segment, role)| (segment, classes.number((role, segments.place(segment)))))
        .collect();
    let of_change =
        |(_, from, to): &(u32, _, _)| if from == to { Activity::WritesTheSame } else { Activity::Changes };
    let activity = vec![roles.changes.iter().map(of_change).max().unwrap_or(Activity::HasNoSite)];
    Ok(Lowered {
        written: machine.output_alphabet(),
        mechanism: Pass { direction: search.side, machine }.into(),
        choosing: None,
        alone: None,
        activity,
        roles,
    })
}
