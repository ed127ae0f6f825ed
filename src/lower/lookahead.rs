//! The first pass of a rewrite rule: against the scan, it marks each segment with the sites that
//! start there.

use super::classes::BindingsId;
use super::classes::{ClassId, Classes};
use super::context::{ContextAutomaton, ContextState};
use super::sites::{Shape, Site};
use crate::fst::{Alphabet, Budget, Numbering, StateId, Symbol, TooLarge, Transducer, WordId};
use crate::limits;
use crate::phonology::{Place, Segments};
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
    /// The insertion sites in the last gap of the scan: if that is no syllable boundary, and if it is.
    at_end: [SitesId; 2],
}

/// The contexts' state, and the targets of which only a number of segments is still unread.
type State = (ContextState, Vec<(usize, Site)>);

/// What stands for that number in a syllable: at its far end, before its head, and after it.
const AT_FAR_END: usize = 3;
const BEFORE_HEAD: usize = 2;
const AFTER_HEAD: usize = 1;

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
    let mut at_end = [SitesId::NONE; 2];
    for (found, context) in at_end
        .iter_mut()
        .zip([ContextState::AT_EDGE, builder.contexts.crossed(ContextState::AT_EDGE, budget)?])
    {
        *found = SitesId(sites.number(builder.ending_at(context, true)?));
    }
    let mut states: Numbering<State> = Numbering::starting_with((ContextState::AT_EDGE, Vec::new()));
    let (mut machine, mut marked) = (Transducer::new(alphabet.clone()), Numbering::default());
    // A segment mostly has the mark that it had in the state before.
    let mut last_marks: Vec<Option<(SitesId, WordId)>> = vec![None; alphabet.size()];
    let (mut state, mut work) = (StateId::START, 0);
    while let Some((waiting, under_way)) = states.values().get(state.index()).cloned() {
        let (mut opened, mut row) =
            ((waiting, builder.opened(waiting, &under_way)?), Vec::with_capacity(class_count));
        let open_bytes = targets_bytes(&opened.1);
        for class in (0..class_count as u32).map(ClassId) {
            let place = builder.classes.place(class);
            let context = builder.contexts.entering(waiting, place, budget)?;
            if !builder.classes.is_visible(class) {
                let context = builder.contexts.leaving(context, place, budget)?;
                // The writer inserts before the marks of a gap, so it may need the gap's sites at a mark.
                let found = sites.number_holding(builder.ending_at(context, true)?, |found| {
                    found.iter().map(Site::bytes).sum()
                });
                let next =
                    states.number_holding((context, under_way.clone()), |(_, open)| targets_bytes(open));
                row.push((StateId(next), SitesId(found)));
                continue;
            }
            if context != opened.0 {
                opened = (context, builder.opened(context, &under_way)?);
            }
            let open = &opened.1;
            // Merging copies the machine.
            builder.budget = budget
                .beside(states.bytes() + sites.bytes() + marked.bytes() + 2 * machine.bytes() + open_bytes);
            let (next, found) = builder.step(context, open, class)?;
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
    /// Stands for a segment in the mark that a consuming rule writes last. Its sites are those of the last gap.
    pub const END: Symbol = Symbol(u32::MAX);

    /// The mark for a segment with some of these sites: those whose shape `wins`.
    pub fn mark(
        &mut self,
        segment: Symbol,
        sites: SitesId,
        wins: impl Fn(usize) -> bool,
    ) -> Result<Symbol, TooLarge> {
        let kept = self.sites.value(sites.0).iter().filter(|site| wins(site.shape)).cloned().collect();
        let kept = SitesId(self.sites.number_holding(kept, |found| found.iter().map(Site::bytes).sum()));
        Some(Symbol(self.marked.number((segment, kept))))
            .filter(|mark| mark.index() < limits::SEGMENTS)
            .ok_or(TooLarge::Marks)
    }

    pub fn at_end(&self, is_boundary: bool) -> SitesId {
        self.at_end[usize::from(is_boundary)]
    }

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

    /// The targets under way, with those that could end at this gap.
    fn opened(&self, context: ContextState, open: &[(usize, Site)]) -> Result<Vec<(usize, Site)>, TooLarge> {
        let unread = |shape: &Shape| if shape.is_syllable { AT_FAR_END } else { shape.target.len() };
        let fresh =
            self.ending_at(context, false)?.into_iter().map(|site| (unread(&self.shapes[site.shape]), site));
        Ok(open.iter().cloned().chain(fresh).collect())
    }

    /// After a segment in this place; `None` if that is no whole syllable.
    fn unread_of_syllable(&self, unread: usize, place: Place) -> Option<usize> {
        (unread != AT_FAR_END || place.has(Place::entering(self.contexts.side))).then_some(())?;
        let has_head = unread == AFTER_HEAD || place.has(Place::HEAD);
        match place.has(Place::leaving(self.contexts.side)) {
            true => has_head.then_some(0),
            false => Some(if has_head { AFTER_HEAD } else { BEFORE_HEAD }),
        }
    }

    /// The next state, and the sites that start before the segment just read.
    fn step(
        &mut self,
        context: ContextState,
        open: &[(usize, Site)],
        class: ClassId,
    ) -> Result<(State, Vec<Site>), TooLarge> {
        let (context, place) =
            (self.contexts.step(context, class, self.classes, self.budget)?, self.classes.place(class));
        let context = self.contexts.leaving(context, place, self.budget)?;
        let (mut advanced, mut held) = (Vec::new(), 0);
        for (unread, site) in open {
            let shape = &self.shapes[site.shape];
            let (atom, left) = match shape.is_syllable {
                true => {
                    (place.has(Place::HEAD).then(|| shape.target[0]), self.unread_of_syllable(*unread, place))
                }
                false => (Some(shape.target[unread - 1]), Some(unread - 1)),
            };
            let mut advance = |bindings| {
                held += site.bytes();
                advanced.extend(left.map(|left| (left, Site { bindings, ..site.clone() })))
            };
            match atom {
                Some(atom) => self.classes.each_way(class, atom, site.bindings, advance),
                None => advance(site.bindings),
            }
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
