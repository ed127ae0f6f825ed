//! Checks a clause, and spells its target out into replacements.

use super::mistake::{BadOutput, BadSyllables, BadTarget, Checked, fault};
use super::outputs::Pairing;
use super::runs::Part;
use super::scope::Scope;
use super::syllables::structure_in;
use super::transfer::{note_class_marks, share_marks};
use super::variables::check_variables;
use crate::diagnostic::Span;
use crate::limits::{self, Excess};
use crate::phonology::{
    Atom, Block, Clause, Environment, FeatureSet, Heir, Manner, Matcher, Output, Pattern, Replacement,
    Specification, Transfer,
};
use crate::syntax::ast::{self};

impl Scope {
    pub(super) fn clause(
        &mut self,
        written: &ast::Clause,
        on_tier: bool,
        is_nearest: bool,
    ) -> Option<Clause> {
        let (target, output) = (self.parts(&written.target.items), self.parts(&written.output.items));
        let (environments, exceptions) =
            (self.environments(&written.environments), self.environments(&written.exceptions));
        let outer = self.environments(written.outer.as_deref().map_or(&[], std::slice::from_ref));
        let (mut target, mut output, mut environments, exceptions) =
            (target?, output?, environments?, exceptions?);
        for outer in outer? {
            self.count_items(environments.len() * (outer.left.size() + outer.right.size()), written.span)?;
            environments = environments.into_iter().map(|inner| inner.within(outer.clone())).collect();
        }
        let is_syllable = as_heads(&mut target, &mut output, on_tier, self.positions)
            .map_err(|error| self.report(error.span, error.what))
            .ok()?;
        self.doubt_strings(&target, &output, written);
        if environments.is_empty() {
            environments.push(Environment::new(Pattern::NOTHING, Pattern::NOTHING));
        }
        let pairing = Pairing { segments: &self.segments, is_nearest };
        let checked = self.refuse_capturing_output(&output).and_then(|()| {
            let mut replacements = replacements(&target, &output, written, on_tier, pairing)?;
            replacements.iter_mut().for_each(|replacement| replacement.is_syllable = is_syllable);
            let clause =
                Clause { replacements, environments, exceptions, block: Block(0), span: written.span };
            check_variables(&clause, &output, written).map(|()| clause)
        });
        let clause = checked.map_err(|error| self.report(error.span, error.what)).ok()?;
        let items = clause.replacements.iter().map(|r| r.target.len() + r.output.len()).sum();
        self.count_items(items, written.span).map(|()| clause)
    }

    /// An output writes a capture as `$1`, or with a change as `[$1 +long]`. It cannot make a capture, as `V$1` does.
    fn refuse_capturing_output(&self, output: &[Part]) -> Checked<()> {
        for atom in output.iter().flat_map(|part| part.pattern.atoms()) {
            let is_in_brackets = self.sources.excerpt(atom.span).ends_with(']');
            if let Some(variable) = atom.capture
                && atom.options != [Matcher::Any]
                && !is_in_brackets
            {
                return fault(atom.span, BadOutput::Capture(variable));
            }
        }
        Ok(())
    }

    fn environments(&mut self, written: &[ast::Environment]) -> Option<Vec<Environment>> {
        let sides: Vec<_> =
            written.iter().map(|e| (self.sequence(&e.left), self.sequence(&e.right))).collect();
        sides.into_iter().map(|(left, right)| Some(Environment::new(left?, right?))).collect()
    }
}

/// Whether the target is a syllable. If so, it and the output become what they say of the head.
fn as_heads(target: &mut [Part], output: &mut [Part], on_tier: bool, positions: FeatureSet) -> Checked<bool> {
    if let Some(atom) =
        output.iter().flat_map(|part| part.pattern.atoms()).find(|atom| atom.mentions(positions))
    {
        return fault(atom.span, BadSyllables::PositionSet);
    }
    let first_in = |parts: &[Part], is_meant: fn(&Pattern) -> bool| {
        parts
            .iter()
            .flat_map(|part| part.pattern.parts())
            .filter(|part| is_meant(part))
            .find_map(structure_in)
    };
    let (is_boundary, is_syllable) = (
        |part: &Pattern| matches!(part, Pattern::Boundary(_)),
        |part: &Pattern| matches!(part, Pattern::Syllable(_)),
    );
    if let Some(span) = first_in(target, is_boundary).or(first_in(output, is_boundary)) {
        return fault(span, BadSyllables::BoundaryRewritten);
    }
    let Some(span) = first_in(target, is_syllable) else {
        return first_in(output, is_syllable)
            .map_or(Ok(false), |span| fault(span, BadSyllables::SyllableWritten));
    };
    if !matches!(&*target, [only] if members(&only.pattern).into_iter().all(is_syllable)) {
        return fault(span, BadSyllables::SyllableNotAlone);
    }
    if on_tier {
        return fault(span, BadSyllables::SyllableOnTier);
    }
    for part in target.iter_mut().chain(&mut *output) {
        part.pattern.edit(&mut |part| {
            if let Pattern::Syllable(head) = part {
                *part = Pattern::Atom(head.clone());
            }
        });
    }
    let is_change = |atom: &Atom| {
        matches!((&atom.options[..], atom.capture), ([Matcher::Any | Matcher::Features(_)], None))
    };
    match &*output {
        [Part { pattern: Pattern::Atom(atom), .. }] if is_change(atom) => Ok(true),
        [Part { pattern: Pattern::Sequence(parts), .. }] if parts.is_empty() => Ok(true),
        _ => fault(output[0].span.to(output[output.len() - 1].span), BadSyllables::SyllableReplaced),
    }
}

/// The members of a list, with lists inside it opened.
fn members(pattern: &Pattern) -> Vec<&Pattern> {
    match pattern {
        Pattern::Choice(options) => options.iter().flat_map(members).collect(),
        other => vec![other],
    }
}

/// The strings that a part of a target stands for.
fn strings(pattern: &Pattern, span: Span) -> Checked<Vec<Vec<Atom>>> {
    if let Some(atom) = pattern.as_atom(span) {
        return Ok(vec![vec![atom]]);
    }
    let mut found = Vec::new();
    match pattern {
        Pattern::Atom(_) | Pattern::Boundary(_) | Pattern::Syllable(_) => {}
        Pattern::Edge(span, _) => return fault(*span, BadTarget::Edge),
        Pattern::Star(_, span) => return fault(*span, BadTarget::Starred),
        Pattern::Choice(options) => {
            for option in options {
                found.extend(strings(option, span)?);
                check_size(found.len(), found.iter().map(Vec::len).sum(), span)?;
            }
        }
        Pattern::Sequence(parts) => {
            found.push(Vec::new());
            for part in parts {
                let endings = strings(part, span)?;
                let longest = |strings: &[Vec<Atom>]| strings.iter().map(Vec::len).max().unwrap_or(0);
                let count = found.len() * endings.len();
                check_size(count, count.saturating_mul(longest(&found) + longest(&endings)), span)?;
                found = found
                    .iter()
                    .flat_map(|start| endings.iter().map(move |end| [&start[..], end].concat()))
                    .collect();
            }
        }
    }
    Ok(found)
}

fn check_size(strings: usize, atoms: usize, span: Span) -> Checked<()> {
    const ATOMS_PER_STRING: usize = 10;
    if strings > limits::TARGET_STRINGS || atoms > limits::TARGET_STRINGS * ATOMS_PER_STRING {
        fault(span, Excess::TargetStrings)
    } else {
        Ok(())
    }
}

/// One way to match a part of the target, with what the output has in the same position.
fn choices(target: Option<&Part>, output: Option<&Part>) -> Checked<Vec<Replacement>> {
    let pairs: Vec<(&Pattern, Option<&Pattern>)> = match (target, output) {
        (_, Some(Part { pattern: list @ Pattern::Choice(_), span, .. })) => {
            let (sources, results) =
                (target.map(|part| members(&part.pattern)).unwrap_or_default(), members(list));
            let captured = target
                .and_then(|part| captured_members(&part.pattern))
                .filter(|atoms| atoms.len() == results.len());
            if let Some(atoms) = captured {
                let pair = |(atom, result): (Atom, &Pattern)| {
                    Ok(side_by_side(vec![atom], outputs(result, true, *span)?))
                };
                return atoms.into_iter().zip(results).map(pair).collect();
            }
            if sources.len() != results.len() {
                return fault(*span, BadOutput::ListLengths { target: sources.len(), output: results.len() });
            }
            sources.into_iter().zip(results.into_iter().map(Some)).collect()
        }
        _ => vec![(target.map_or(&NOTHING, |part| &part.pattern), output.map(|part| &part.pattern))],
    };
    let span = |part: Option<&Part>| part.map(|part| part.span).unwrap_or_default();
    let mut found = Vec::new();
    for (source, result) in pairs {
        let targets = strings(source, span(target))?;
        let single = targets.iter().all(|atoms| atoms.len() == 1);
        let written = result.map_or(Ok(Vec::new()), |result| outputs(result, single, span(output)))?;
        found.extend(targets.into_iter().map(|target| side_by_side(target, written.clone())));
        check_size(found.len(), 0, span(target))?;
    }
    Ok(found)
}

/// A replacement for one item, in which the n-th output replaces the n-th segment.
fn side_by_side(target: Vec<Atom>, output: Vec<Output>) -> Replacement {
    let heir =
        |index| Heir { replaces: if index < target.len() { Some(index) } else { None }, ..Heir::default() };
    let transfer = Transfer { heirs: (0..output.len()).map(heir).collect(), ..Transfer::default() };
    Replacement { target, output, transfer, ..Replacement::default() }
}

static NOTHING: Pattern = Pattern::NOTHING;

/// The members of a captured list such as `{a, b}$1`, each with the capture.
fn captured_members(pattern: &Pattern) -> Option<Vec<Atom>> {
    let Pattern::Atom(atom @ Atom { capture: Some(_), .. }) = pattern else { return None };
    Some(atom.options.iter().map(|option| Atom { options: vec![option.clone()], ..*atom }).collect())
}

/// What a part of the output writes. `paired`: the target has one segment in this position.
fn outputs(pattern: &Pattern, paired: bool, span: Span) -> Checked<Vec<Output>> {
    let changed = |specification: Box<Specification>| match paired {
        true => Ok(vec![Output::Changed(0, specification, Manner::Exact)]),
        false => fault(span, BadOutput::NothingToChange),
    };
    match pattern {
        Pattern::Sequence(parts) => {
            Ok(parts.iter().map(|part| outputs(part, paired, span)).collect::<Checked<Vec<_>>>()?.concat())
        }
        Pattern::Atom(atom) => match (&atom.options[..], atom.capture) {
            ([Matcher::Any], Some(variable)) => Ok(vec![Output::Captured(variable)]),
            ([Matcher::Features(values)], Some(variable)) => {
                Ok(vec![Output::ChangedCapture(variable, values.clone(), Manner::Exact)])
            }
            (_, Some(variable)) => fault(span, BadOutput::Capture(variable)),
            ([Matcher::Segment(segment)], None) => Ok(vec![Output::Segment(*segment)]),
            ([Matcher::Exactly(segment)], None) => Ok(vec![Output::Exactly(*segment)]),
            ([Matcher::Features(specification)], None) => changed(specification.clone()),
            ([Matcher::Both(_) | Matcher::Not(_) | Matcher::Property(_)], None) => {
                fault(span, BadOutput::NarrowedClass)
            }
            _ => changed(Box::default()),
        },
        Pattern::Edge(..) => fault(span, BadOutput::Edge),
        Pattern::Star(..) | Pattern::Choice(_) | Pattern::Boundary(_) | Pattern::Syllable(_) => {
            fault(span, BadOutput::NotOneString)
        }
    }
}

/// Each of the `starts` with each of the `endings`.
fn followed(starts: &[Replacement], endings: &[Replacement], span: Span) -> Checked<Vec<Replacement>> {
    let count = starts.len() * endings.len();
    check_size(count, count.saturating_mul(starts[0].target.len() + starts[0].output.len()), span)?;
    let extended = |start: &Replacement, end: &Replacement| {
        // The positions of the ending move up by the length of the start.
        let shift = start.target.len();
        let mut whole = start.clone();
        whole.target.extend_from_slice(&end.target);
        whole.output.extend(end.output.iter().map(|output| match output {
            Output::Changed(place, values, manner) => Output::Changed(shift + place, values.clone(), *manner),
            other => other.clone(),
        }));
        whole.transfer.donors.extend_from_slice(&end.transfer.donors);
        whole.transfer.heirs.extend(end.transfer.heirs.iter().map(|heir| Heir {
            replaces: heir.replaces.map(|place| shift + place),
            marks_from: shift + heir.marks_from.start..shift + heir.marks_from.end,
            ..Heir::default()
        }));
        whole
    };
    Ok(starts.iter().flat_map(|start| endings.iter().map(move |end| extended(start, end))).collect())
}

fn replacements(
    target: &[Part],
    output: &[Part],
    written: &ast::Clause,
    on_tier: bool,
    pairing: Pairing,
) -> Checked<Vec<Replacement>> {
    let span = written.target.span;
    let mut found = vec![Replacement::default()];
    let pairs = target.len().min(output.len());
    let items = target.len().max(output.len());
    let item = |position: usize| -> Checked<Vec<Replacement>> {
        let mut replacements = choices(target.get(position), output.get(position))?;
        for replacement in &mut replacements {
            note_class_marks(replacement, target.get(position), pairing.segments);
        }
        Ok(replacements)
    };
    for position in 0..pairs {
        let mut endings = item(position)?;
        // What is left over on one side goes with the last pair, with which it shares floating marks.
        if position + 1 == pairs {
            for surplus in pairs..items {
                endings = followed(&endings, &item(surplus)?, span)?;
            }
        }
        pairing.set_manners(&mut endings, &target[position], &output[position]);
        endings.iter_mut().for_each(share_marks);
        found = followed(&found, &endings, span)?;
    }
    let is_insertion = |replacement: &Replacement| replacement.target.is_empty();
    if found.len() > 1 && found.iter().any(is_insertion) {
        return fault(span, BadTarget::MayBeEmpty);
    }
    if on_tier && found.iter().any(is_insertion) {
        return fault(span, BadTarget::InsertionOnTier);
    }
    Ok(found)
}
