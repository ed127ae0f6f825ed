//! The first pass of a rewrite rule: against the scan, it marks each segment with the sites that
//! start there.

use super::classes::BindingsId;
use super::classes::{ClassId, Classes};
use super::context::{ContextAutomaton, ContextState};
use super::sites::{Shape, Site};
use crate::fst::{Alphabet, Budget, Numbering, StateId, Symbol, TooLarge, Transducer, WordId};
use crate::limits;
use crate::phonology::Segments;
use std::cell::LazyCell;

/// The estimate by which a rule with very many classes is refused before any state is built.
const CLASSES_PER_STATE: usize = 2;
const STEPS_PER_SITE: usize = 16;

/// The number of a set of sites.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SitesId(pub u32);

impl SitesId {
    pub const NONE: SitesId = SitesId(0);
}

pub struct Lookahead {
    /// What the pass writes are the numbers of these.
    pub marked: Numbering<(Symbol, SitesId)>,
    pub sites: Numbering<Vec<Site>>,
    /// The insertion sites in the last gap of the scan.
    pub at_end: SitesId,
}

/// The contexts' state, and the targets of which only a number of segments is still unread.
type State = (ContextState, Vec<(usize, Site)>);

struct Builder<'a, 'b> {
    shapes: &'a [Shape<'a>],
    contexts: ContextAutomaton,
    classes: &'a mut Classes<'b>,
    /// What is left beside the states and the machine so far.
    budget: Budget<'a>,
}

pub fn build(
    shapes: &[Shape],
    contexts: ContextAutomaton,
    classes: &mut Classes,
    alphabet: &Alphabet,
    segments: &Segments,
    budget: Budget,
) -> Result<(Transducer, Lookahead), TooLarge> {
    let class_of = alphabet.iter().map(|segment| classes.class_of(segment, segments, budget));
    let class_of = class_of.collect::<Result<Vec<ClassId>, _>>()?;
    let class_count = classes.count();
    // With a class for each segment, a capture makes as many states as classes: refuse that early.
    budget.admit(0, class_count * alphabet.size() / CLASSES_PER_STATE)?;
    let mut builder = Builder { shapes, contexts, classes, budget };
    let mut sites = Numbering::starting_with(Vec::new());
    let at_end = SitesId(sites.number(builder.ending_at(ContextState::AT_EDGE, true)?));
    let mut states: Numbering<State> = Numbering::starting_with((ContextState::AT_EDGE, Vec::new()));
    let (mut machine, mut marked) = (Transducer::new(alphabet.clone()), Numbering::default());
    // A segment mostly has the mark that it had in the state before.
    let mut last_marks: Vec<Option<(SitesId, WordId)>> = vec![None; alphabet.size()];
    let (mut state, mut work) = (StateId::START, 0);
    while let Some((context, mut open)) = states.values().get(state.index()).cloned() {
        open.extend(
            builder
                .ending_at(context, false)?
                .into_iter()
                .map(|site| (shapes[site.shape].target.len(), site)),
        );
        let (mut row, open_bytes) = (Vec::with_capacity(class_count), targets_bytes(&open));
        for class in (0..class_count as u32).map(ClassId) {
            if !builder.classes.is_visible(class) {
                // The writer inserts before the marks of a gap, so it may need the gap's sites at a mark.
                let found = sites.number_holding(builder.ending_at(context, true)?, |found| {
                    found.iter().map(Site::bytes).sum()
                });
                row.push((state, SitesId(found)));
                continue;
            }
            // Merging copies the machine.
            builder.budget = budget
                .beside(states.bytes() + sites.bytes() + marked.bytes() + 2 * machine.bytes() + open_bytes);
            let (next, found) = builder.step(context, &open, class)?;
            work += open.len() + STEPS_PER_SITE * (1 + next.1.len() + found.len());
            let next = states.number_holding(next, |(_, open)| targets_bytes(open));
            row.push((
                StateId(next),
                SitesId(sites.number_holding(found, |found| found.iter().map(Site::bytes).sum())),
            ));
        }
        budget.admit(states.count(), states.count() * alphabet.size())?;
        budget.admit_steps(work)?;
        for ((segment, class), last) in alphabet.iter().zip(&class_of).zip(&mut last_marks) {
            let (next, found) = row[class.0 as usize];
            let known = last.filter(|last| last.0 == found);
            let (_, mark) = *last.insert(
                known.unwrap_or_else(|| (found, machine.intern(&[Symbol(marked.number((segment, found)))]))),
            );
            machine.set_interned_arc(state, segment, mark, next);
        }
        machine.set_final(state, &[]);
        if marked.count() > limits::SEGMENTS {
            return Err(TooLarge::Marks);
        }
        state.0 += 1;
    }
    Ok((machine.merged(), Lookahead { marked, sites, at_end }))
}

fn targets_bytes(open: &[(usize, Site)]) -> usize {
    open.iter().map(|(unread, site)| size_of_val(unread) + site.bytes()).sum()
}

impl Lookahead {
    pub fn bytes(&self) -> usize {
        self.marked.bytes() + self.sites.bytes()
    }
}

impl Builder<'_, '_> {
    fn admit_bytes(&self, bytes: usize) -> Result<(), TooLarge> {
        self.budget.admit_bytes(bytes + self.contexts.bytes() + self.classes.bytes())
    }

    /// The sites that could end at a gap, because some context of their clause starts there.
    fn ending_at(&self, state: ContextState, insertions: bool) -> Result<Vec<Site>, TooLarge> {
        let matched = LazyCell::new(|| self.contexts.matched(state).collect::<Vec<_>>());
        let shapes =
            self.shapes.iter().enumerate().filter(|(_, shape)| shape.target.is_empty() == insertions);
        let sites = shapes.filter_map(|(number, shape)| {
            let from = &matched[matched.partition_point(|(context, _)| context.clause < shape.clause)..];
            let ahead = from[..from.partition_point(|(context, _)| context.clause == shape.clause)].to_vec();
            let licensed = ahead.iter().any(|(context, _)| !context.is_exception);
            licensed.then_some(Site { shape: number, bindings: BindingsId::EMPTY, ahead })
        });
        let mut held = 0;
        let admitted = sites.map(|site| {
            held += site.bytes();
            self.admit_bytes(held).map(|()| site)
        });
        admitted.collect()
    }

    /// The next state, and the sites that start before the segment just read.
    fn step(
        &mut self,
        context: ContextState,
        open: &[(usize, Site)],
        class: ClassId,
    ) -> Result<(State, Vec<Site>), TooLarge> {
        let context = self.contexts.step(context, class, self.classes, self.budget)?;
        let (mut advanced, mut held) = (Vec::new(), 0);
        for (unread, site) in open {
            let atom = self.shapes[site.shape].target[unread - 1];
            self.classes.each_way(class, atom, site.bindings, |bindings| {
                held += site.bytes();
                advanced.push((unread - 1, Site { bindings, ..site.clone() }))
            });
            self.admit_bytes(held)?;
        }
        // Dropping contexts that contradict the target keeps `C$1 -> ∅ / _ $1` to one site per C.
        for (_, site) in &mut advanced {
            site.ahead.retain(|&(_, bindings)| self.classes.merge(site.bindings, bindings).is_some());
            site.ahead.shrink_to_fit();
            self.admit_bytes(held)?;
        }
        advanced.retain(|(_, site)| site.ahead.iter().any(|(context, _)| !context.is_exception));
        advanced.sort_unstable();
        advanced.dedup();
        let open = advanced.split_off(advanced.partition_point(|(unread, _)| *unread == 0));
        let found =
            advanced.into_iter().map(|(_, site)| site).chain(self.ending_at(context, true)?).collect();
        self.admit_bytes(2 * held).map(|()| ((context, open), found))
    }
}
