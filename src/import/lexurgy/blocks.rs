//! The nested blocks of a rule as scans in a row.

use super::clauses::WrittenRule;
use super::declarations::groups;
use super::outline::{Block, Body, Change, Iteration};
use super::patterns::Patterns;
use super::propagation::{Steps, absorbs, candidates, telling_marks};
use super::respelling;
use super::scan::{Row, Scan};
use super::sounds::FeatureId;
use super::term::{Kind, Term};
use crate::diagnostic::Span;
use crate::import::draft::{Draft, Heading};
use crate::import::files::Files;
use crate::import::obstacle::{Checked, Construct, Invalid, Oversize, refuse};
use crate::import::proof::PROOF_SHARE;
use crate::limits::{self, Excess};
use crate::settings::Settings;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct Blocks<'a, 'b> {
    pub patterns: Patterns<'a>,
    pub files: &'a mut Files<'b>,
    settings: &'a Settings,
    /// The declarations and the classes.
    header: Draft,
    deferred: FxHashMap<&'a str, &'a Block>,
    /// The deferred rules that have been used without a filter.
    known: FxHashMap<&'a str, Steps>,
    /// The deferred rules that are being opened.
    open: Vec<&'a str>,
    propagations: usize,
    /// The rule that respells sounds, if there are marks.
    pub respelling: Option<Rc<Scan>>,
}

impl<'a, 'b> Blocks<'a, 'b> {
    pub fn new(
        patterns: Patterns<'a>,
        header: &Draft,
        deferred: FxHashMap<&'a str, &'a Block>,
        respelling: Option<Scan>,
        files: &'a mut Files<'b>,
        settings: &'a Settings,
    ) -> Self {
        let (mut header, sounds) = (header.clone(), patterns.analysis.sounds);
        header.lines.extend(groups(sounds, (0..sounds.features.len()).map(FeatureId)));
        Blocks {
            patterns,
            files,
            settings,
            header,
            deferred,
            known: FxHashMap::default(),
            open: Vec::new(),
            propagations: 0,
            respelling: respelling.map(Rc::new),
        }
    }

    pub fn must_stop(&self) -> bool {
        self.files.is_full() || (self.patterns.analysis.is_spent() && !self.files.obstacles.is_empty())
    }

    /// What stands in the way is reported, and left out.
    pub fn steps(&mut self, block: &'a Block, filters: &[Term]) -> Steps {
        let found = self.checked_steps(block, &[filters, &block.modifiers.filters].concat());
        self.files.noting(found).unwrap_or_default()
    }

    fn checked_steps(
        &mut self,
        Block { modifiers, body, span }: &'a Block,
        filters: &[Term],
    ) -> Checked<Steps> {
        self.patterns
            .analysis
            .spend(limits::NESTING + filters.iter().map(|filter| filter.size).sum::<usize>(), *span)?;
        let steps = match modifiers.iterations[..] {
            [] => self.body(body, filters, None, *span)?,
            [Iteration::Propagate] => {
                let found = self.files.obstacles.len();
                let steps = self.body(body, filters, None, *span)?;
                if self.files.obstacles.len() > found { steps } else { self.propagated(steps, *span)? }
            }
            [sweep] => self.body(body, filters, Some(sweep), *span)?,
            _ => return refuse(*span, Construct::NestedBlocks),
        };
        Ok(steps)
    }

    fn body(
        &mut self,
        body: &'a Body,
        filters: &[Term],
        sweep: Option<Iteration>,
        span: Span,
    ) -> Checked<Steps> {
        if let (Body::Lines(lines), None) = (body, sweep)
            && let [(Change::Deferred(name, place), _)] = &lines[..]
        {
            return self.of_deferred(name, *place, filters);
        }
        if let (Body::Steps(blocks), None) = (body, sweep) {
            let mut steps = Vec::new();
            for block in blocks {
                if self.must_stop() {
                    break;
                }
                steps.append(&mut self.steps(block, filters));
                if steps.len() > limits::RULES {
                    return refuse(block.span, Excess::Applications);
                }
            }
            return Ok(steps);
        }
        let groups = self.groups(body, span)?;
        if sweep.is_some() && groups.len() > 1 {
            return refuse(span, Construct::NestedBlocks);
        }
        let filter = (!filters.is_empty()).then(|| Term::joined(Kind::Both, filters.to_vec(), span));
        let mut scan = Scan { groups, filter, sweep, is_ranked: false, is_propagated: false, span };
        self.patterns.analysis.complete(&mut scan, self.files);
        let needs_respelling = respelling::must_follow(&scan, self.patterns.analysis.sounds)?;
        let mut steps = vec![Rc::new(scan)];
        if needs_respelling {
            steps.extend(self.respelling.clone());
        }
        Ok(steps)
    }

    fn of_deferred(&mut self, name: &'a str, place: Span, filters: &[Term]) -> Checked<Steps> {
        if let Some(steps) = self.known.get(name).filter(|_| filters.is_empty()) {
            return Ok(steps.clone());
        }
        let steps = self.within(name, place, |own, block| Ok(own.steps(block, filters)))?;
        self.known.extend(filters.is_empty().then(|| (name, steps.clone())));
        Ok(steps)
    }

    fn within<T>(
        &mut self,
        name: &'a str,
        place: Span,
        read: impl FnOnce(&mut Self, &'a Block) -> Checked<T>,
    ) -> Checked<T> {
        /// Each may have blocks as deep as brackets go.
        const DEEPEST: usize = 16;
        match self.deferred.get(name) {
            None => refuse(place, Invalid::Undeclared(name.to_string())),
            Some(_) if self.open.contains(&name) => refuse(place, Invalid::Circular(name.to_string())),
            Some(_) if self.open.len() >= DEEPEST => refuse(place, Construct::NestedBlocks),
            Some(&block) => {
                self.open.push(name);
                let found = read(self, block);
                self.open.pop();
                found
            }
        }
    }

    /// The lines of one scan, with `Else` between the groups.
    fn groups(&mut self, body: &'a Body, span: Span) -> Checked<Vec<Vec<Row>>> {
        let lines = match body {
            Body::Steps(blocks) => {
                return refuse(blocks.last().map_or(span, |block| block.span), Construct::NestedBlocks);
            }
            Body::Alternatives(blocks) => {
                return Ok(blocks
                    .iter()
                    .map(|block| self.unmodified(block))
                    .collect::<Checked<Vec<_>>>()?
                    .concat());
            }
            Body::Lines(lines) => lines,
        };
        let mut rows = Vec::new();
        for (change, remarks) in lines {
            self.patterns.analysis.spend(limits::NESTING + remarks.above.len(), span)?;
            let row = |expression| Row { expression, remarks: remarks.clone(), cases: Vec::new() };
            match change {
                Change::Expression(expression) => rows.push(row(Some(expression.clone()))),
                Change::Unchanged => rows.push(row(None)),
                Change::Off => return refuse(span, Invalid::NoCleanup),
                Change::Deferred(name, place) => match self.within(name, *place, Self::unmodified)? {
                    groups if lines.len() == 1 => return Ok(groups),
                    groups if groups.len() == 1 => {
                        rows.extend([row(None)].into_iter().chain(groups.concat()))
                    }
                    _ => return refuse(*place, Construct::NestedBlocks),
                },
            }
        }
        Ok(vec![rows])
    }

    fn unmodified(&mut self, Block { modifiers, body, span }: &'a Block) -> Checked<Vec<Vec<Row>>> {
        if modifiers.filters.is_empty() && modifiers.iterations.is_empty() {
            self.groups(body, *span)
        } else {
            refuse(*span, Construct::NestedBlocks)
        }
    }

    fn propagated(&mut self, steps: Steps, span: Span) -> Checked<Steps> {
        self.propagations += 1;
        if self.propagations > limits::IMPORT_PROOFS {
            return refuse(span, Oversize::Proofs);
        }
        if steps.len() > limits::NESTING {
            return refuse(span, Construct::Propagation { is_undecided: true });
        }
        if steps.iter().any(|scan| scan.is_phrasal()) {
            return refuse(span, Construct::SpaceInBlock);
        }
        let mut once = self.header.clone();
        let count = self.add_rules(&steps, &mut once);
        // What is wrong with the rules themselves is found in the whole grammar.
        if count.is_none_or(|count| count == 0) || !once.faults(self.settings).is_empty() {
            return Ok(steps);
        }
        let (marks, mut is_undecided) = (telling_marks(&steps, self.patterns.analysis.sounds), false);
        for mut candidate in candidates(&steps) {
            let (mut draft, budget) = (once.clone(), self.settings.lowering_budget().divided(PROOF_SHARE));
            match self
                .add_rules(&candidate, &mut draft)
                .and(count)
                .and_then(|count| absorbs(&draft, count, &marks, budget))
            {
                Some(true) => {
                    let (first, noted) = (
                        candidate[0].clone(),
                        Rc::new(Scan { is_propagated: true, ..Scan::clone(&candidate[0]) }),
                    );
                    candidate
                        .iter_mut()
                        .filter(|scan| Rc::ptr_eq(scan, &first))
                        .for_each(|scan| *scan = noted.clone());
                    return Ok(candidate);
                }
                answer => is_undecided |= answer.is_none(),
            }
        }
        refuse(span, Construct::Propagation { is_undecided })
    }

    /// Whether it is proved that the steps can change a word that they have just been applied to.
    pub fn can_change_twice(&mut self, steps: &Steps) -> bool {
        if steps.len() > limits::NESTING || steps.iter().any(|scan| scan.is_phrasal()) {
            return false;
        }
        let mut draft = self.header.clone();
        let Some(count) = self.add_rules(steps, &mut draft) else { return false };
        if count == 0 {
            return false;
        }
        self.add_rules(steps, &mut draft);
        let marks = telling_marks(steps, self.patterns.analysis.sounds);
        absorbs(&draft, count, &marks, self.settings.lowering_budget().divided(PROOF_SHARE)) == Some(false)
    }

    /// How many they are, if all can be written.
    fn add_rules(&mut self, steps: &Steps, draft: &mut Draft) -> Option<usize> {
        let (mut count, mut is_sound) = (0, true);
        for scan in steps {
            let WrittenRule { heading, body, faults } = self.patterns.rule(scan, &self.files.sources);
            is_sound &= faults.is_empty();
            count += usize::from(heading.is_some());
            heading.into_iter().for_each(|heading| {
                draft.rule(Heading { name: format!("step-{}", draft.lines.len()), ..heading }, body.clone())
            });
        }
        is_sound.then_some(count)
    }
}
