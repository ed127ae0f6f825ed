//! The rules of a file in their order, with the cleanup rules between them and the romanizers as stages.

use super::blocks::Blocks;
use super::clauses::WrittenRule;
use super::outline::{Body, Change, Role, Rule};
use super::propagation::Steps;
use super::scan::Scan;
use super::tokens::Remarks;
use crate::import::caution::Caution;
use crate::import::draft::{Draft, Heading, Line, Note};
use crate::import::names::{Namespace, identifier};
use crate::import::obstacle::{Invalid, Oversize};
use crate::limits::{self, Excess};
use crate::syntax::ast::Statement;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What `expect` and `explain` take for something else.
const RESERVED: [&str; 2] = ["cascade", "syllables"];

struct Translated<'a> {
    rule: &'a Rule,
    remarks: &'a Remarks,
    steps: Steps,
}

fn is_off(rule: &Rule) -> bool {
    matches!(&rule.block.body, Body::Lines(lines) if matches!(lines[..], [(Change::Off, _)]))
}

/// Whether `persistent` applies the cleanup rules just where Lexurgy does: after each rule, and not after each of its
/// steps. It cannot give them their further run before the final romanizer.
fn can_persist(rules: &[Translated], Blocks { patterns, files, .. }: &mut Blocks) -> bool {
    let mut is_one = |own: &Translated| matches!(&own.steps[..], [only] if patterns.rule(only, &files.sources).heading.is_some());
    let mut later = rules.iter().skip_while(|own| own.rule.role != Role::Cleanup);
    later.all(|own| match own.rule.role {
        Role::Deferred => true,
        Role::Cleanup => is_one(own) && Rc::strong_count(&own.steps[0]) == 1,
        Role::Change => is_one(own),
        Role::Romanizer => false,
        Role::Deromanizer | Role::Stage => own.steps.iter().all(|scan| scan.cases().next().is_none()),
    })
}

pub fn cascade<'a>(rules: &'a [(Rule, Remarks)], blocks: &mut Blocks<'a, '_>) -> Draft {
    let mut stages = rules.iter().filter(|(rule, _)| rule.role == Role::Stage);
    stages
        .nth(limits::IMPORT_PROOFS)
        .into_iter()
        .for_each(|(rule, _)| blocks.files.report(rule.block.span, Oversize::Proofs));
    let mut translated = Vec::new();
    for (rule, remarks) in rules {
        if blocks.must_stop() {
            break;
        }
        let steps = if rule.role == Role::Deferred || is_off(rule) {
            Vec::new()
        } else {
            blocks.steps(&rule.block, &[])
        };
        translated.push(Translated { rule, remarks, steps });
    }
    let mut writer = Writer {
        blocks,
        draft: Draft::default(),
        names: Namespace::default(),
        written: FxHashMap::default(),
        count: 0,
    };
    RESERVED.into_iter().for_each(|name| _ = writer.names.claim(name));
    writer.respelling();
    let (persists, mut cleanups) = (can_persist(&translated, writer.blocks), Vec::<&Translated>::new());
    for own @ Translated { rule: Rule { name, role, block, .. }, remarks, .. } in &translated {
        if *role == Role::Romanizer {
            writer.last_cleanups(&cleanups);
        }
        writer.draft.lines.extend(remarks.around(Vec::new()));
        match role {
            Role::Deferred => {}
            _ if is_off(own.rule) => {
                if cleanups.iter().all(|cleanup| cleanup.rule.name != *name) {
                    writer.blocks.files.report(block.span, Invalid::NoCleanup);
                }
                cleanups.retain(|cleanup| cleanup.rule.name != *name);
            }
            Role::Cleanup => {
                writer.rules(own, persists.then_some("persistent"));
                cleanups.extend((!persists).then_some(own));
            }
            Role::Stage => {
                let stage = writer.names.claim(name.split_once('-').map_or(name, |(_, stage)| stage));
                writer.draft.add(Statement::Stage(identifier(&stage)), block.span);
                writer.rules(own, Some("aside"));
            }
            Role::Change | Role::Deromanizer | Role::Romanizer => {
                writer.rules(own, None);
                cleanups
                    .iter()
                    .filter(|_| *role == Role::Change)
                    .for_each(|cleanup| writer.rules(cleanup, None));
            }
        }
        if writer.count > limits::RULES {
            writer.blocks.files.report(block.span, Excess::Applications);
            break;
        }
    }
    writer.draft
}

struct Writer<'a, 'b, 'c> {
    blocks: &'c mut Blocks<'a, 'b>,
    draft: Draft,
    names: Namespace,
    /// The scans that stand in the draft, with the names of those that became rules.
    written: FxHashMap<*const Scan, Option<String>>,
    count: usize,
}

impl Writer<'_, '_, '_> {
    /// Lexurgy respells the sounds of a word as it reads them.
    fn respelling(&mut self) {
        let Some(scan) = self.blocks.respelling.clone() else { return };
        let name = self.rule(&scan, "respelling", None);
        self.written.insert(Rc::as_ptr(&scan), name);
        self.draft.blank();
    }

    /// Lexurgy runs the cleanup rules after the last rule, and then once more before the final romanizer.
    fn last_cleanups(&mut self, cleanups: &[&Translated]) {
        for (place, cleanup) in cleanups.iter().enumerate() {
            self.rules(cleanup, None);
            if place < limits::IMPORT_PROOFS && self.blocks.can_change_twice(&cleanup.steps) {
                let caution = Caution::RepeatedCleanup { name: cleanup.rule.name.clone() };
                self.blocks.patterns.analysis.caution(cleanup.rule.block.span, caution);
            }
        }
    }

    /// Its first step gets its name, and the others a number besides.
    fn rules(&mut self, Translated { rule, steps, .. }: &Translated, modifier: Option<&'static str>) {
        let (is_aside, start) = (rule.role == Role::Stage, self.draft.lines.len());
        for scan in steps {
            self.count += 1;
            if self.count > limits::RULES {
                return;
            }
            match self.written.get(&Rc::as_ptr(scan)).filter(|_| !is_aside) {
                Some(name) => self.draft.lines.extend(
                    name.as_deref().map(|name| Line::of(Statement::Again(identifier(name)), scan.span)),
                ),
                None => {
                    let name = self.rule(scan, &rule.name, modifier);
                    self.written.extend((!is_aside).then_some((Rc::as_ptr(scan), name)));
                }
            }
        }
        if self.draft.lines.len() == start && rule.role == Role::Change {
            self.draft.lines.push(Line::Note(Note::Idle(rule.name.clone())));
        }
    }

    fn rule(&mut self, scan: &Scan, wanted: &str, modifier: Option<&'static str>) -> Option<String> {
        let Blocks { patterns, files, .. } = &mut *self.blocks;
        let WrittenRule { heading, mut body, faults } = patterns.rule(scan, &files.sources);
        faults.into_iter().for_each(|fault| files.report(fault.span, fault.what));
        self.draft.lines.extend(scan.is_propagated.then_some(Line::Note(Note::Propagated)));
        let Some(mut heading) = heading else {
            self.draft.lines.append(&mut body);
            return None;
        };
        let name = self.names.claim(wanted);
        heading.modifiers.extend(modifier);
        self.draft.rule(Heading { name: name.clone(), ..heading }, body);
        Some(name)
    }
}
