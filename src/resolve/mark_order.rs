//! Combining marks that are segments match in every order that Unicode treats as equal.
//!
//! A word is normalised when it is read, which sorts neighbouring marks by their combining class. Arabic is
//! typed with the shadda before the fatha, but is read with the fatha first, so the pattern "shadda, fatha"
//! alone would never match. Each target and context therefore gets the other orders of its marks as alternatives.

use super::scope::Scope;
use crate::fst::{Direction, Symbol};
use crate::phonology::{Atom, Clause, Environment, Matcher, Output, Pattern, Replacement, Rewrite, Segments};
use std::collections::{BTreeMap, BTreeSet};
use unicode_normalization::char::canonical_combining_class;

/// The most orders that are sought for one string, and the most strings that a stretch of a context stands for.
const MOST_ALTERNATIVES: usize = 64;

/// Two marks can change places just if their combining classes differ.
type CombiningClass = u8;

/// One atom of a string, in another order of that string.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Slot {
    /// Where the atom stands in the string as it is written.
    written_at: usize,
    /// Set once the atom has moved. It then matches only its marks of this class.
    class: Option<CombiningClass>,
}

/// For each atom of a string, the classes of the marks that it matches.
type Classes = Vec<BTreeSet<CombiningClass>>;

/// The segments of a grammar that are one combining mark each.
struct CombiningMarks<'a> {
    segments: &'a Segments,
    classes: BTreeMap<Symbol, CombiningClass>,
}

fn combining_class(segment: Symbol, segments: &Segments) -> Option<CombiningClass> {
    let character: char = segments.name(segment).parse().ok()?;
    Some(canonical_combining_class(character)).filter(|&class| class != 0)
}

impl Scope {
    pub(super) fn admit_equal_orders(&self, rule: &mut Rewrite) {
        let segments = &self.segments;
        let is_mark = |segment: Symbol| combining_class(segment, segments).is_some();
        let names_a_mark = rule.clauses.iter().flat_map(Clause::atoms).flat_map(Atom::named).any(is_mark);
        if self.keeps_order_of_marks || !names_a_mark {
            return;
        }
        let classes = segments.iter().filter_map(|mark| Some((mark, combining_class(mark, segments)?)));
        let marks = CombiningMarks { segments, classes: classes.collect() };
        for clause in &mut rule.clauses {
            marks.reorder_around_target(clause);
            marks.reorder_target(clause);
            for context in clause.contexts_mut() {
                context.edit(&mut |part| marks.reorder_sequence(part));
            }
        }
    }
}

impl CombiningMarks<'_> {
    fn classes_of(&self, atom: &Atom) -> BTreeSet<CombiningClass> {
        let matched = self.classes.iter().filter(|(mark, _)| atom.admits(**mark, self.segments));
        matched.map(|(_, &class)| class).collect()
    }

    fn classes_along(&self, string: &[Atom]) -> Classes {
        string.iter().map(|atom| self.classes_of(atom)).collect()
    }

    fn names_a_mark(&self, atom: &Atom) -> bool {
        let required = atom.options.iter().flat_map(Matcher::required);
        required.filter_map(Matcher::segment).any(|named| self.classes.contains_key(&named))
    }

    /// Only an atom that asks for marks by name or by features changes places. `[]` and `[!a]` stay where they are.
    fn can_move(&self, atom: &Atom) -> bool {
        let mut required = atom.options.iter().flat_map(Matcher::required);
        self.names_a_mark(atom) || required.any(|part| matches!(part, Matcher::Features(_)))
    }

    /// The atom, for just its marks of these classes.
    fn narrowed(&self, atom: &Atom, classes: &BTreeSet<CombiningClass>) -> Atom {
        let mut options = Vec::new();
        for (&mark, _) in self.classes.iter().filter(|(_, class)| classes.contains(class)) {
            for option in &atom.options {
                if option.segment() == Some(mark) {
                    options.push(option.clone());
                } else if Atom::of(option.clone(), atom.span).admits(mark, self.segments) {
                    options.push(option.and(&Matcher::Segment(mark)));
                }
            }
        }
        Atom { options, ..*atom }
    }

    /// The other orders of a string, found by swapping neighbours of which the rule names at least one. An order
    /// is left out if one of the `written` strings or an earlier order could match it, so that no site gets two outputs.
    fn other_orders(&self, string: &[Atom], written: &BTreeSet<Classes>) -> Vec<Vec<Slot>> {
        let classes = self.classes_along(string);
        let choices = |slot: Slot| match slot.class {
            Some(class) => BTreeSet::from([class]),
            None => classes[slot.written_at].clone(),
        };
        let can_move = |&slot: &Slot| self.can_move(&string[slot.written_at]);
        let is_named = |slot: Slot| self.names_a_mark(&string[slot.written_at]);
        let as_written: Vec<Slot> =
            (0..string.len()).map(|written_at| Slot { written_at, class: None }).collect();
        let mut orders = vec![as_written];
        let mut done = 0;
        while done < orders.len() && orders.len() < MOST_ALTERNATIVES {
            let order = orders[done].clone();
            done += 1;
            for (at, pair) in order.windows(2).enumerate() {
                // A pair that has changed places already is not changed back.
                let is_swapped = pair[0].written_at > pair[1].written_at;
                if is_swapped || !pair.iter().all(can_move) || !(is_named(pair[0]) || is_named(pair[1])) {
                    continue;
                }
                for first in choices(pair[0]) {
                    for second in choices(pair[1]).into_iter().filter(|&second| second != first) {
                        let mut swapped = order.clone();
                        swapped[at] = Slot { class: Some(second), ..pair[1] };
                        swapped[at + 1] = Slot { class: Some(first), ..pair[0] };
                        if orders.len() < MOST_ALTERNATIVES && !orders.contains(&swapped) {
                            orders.push(swapped);
                        }
                    }
                }
            }
        }
        let mut taken = written.clone();
        orders.retain(|order| {
            let is_free = !taken.iter().any(|string| could_match(string, order));
            if is_free {
                taken.insert(order.iter().map(|&slot| choices(slot)).collect());
            }
            is_free
        });
        orders
    }

    fn in_order(&self, string: &[Atom], order: &[Slot]) -> Vec<Atom> {
        let atom_in = |slot: &Slot| match slot.class {
            Some(class) => self.narrowed(&string[slot.written_at], &BTreeSet::from([class])),
            None => string[slot.written_at].clone(),
        };
        order.iter().map(atom_in).collect()
    }

    /// The output stays as it is written, and each of its changes follows the atom that it is paired with.
    fn reorder_target(&self, clause: &mut Clause) {
        let written = clause.replacements.iter().map(|found| self.classes_along(&found.target)).collect();
        let mut added = Vec::new();
        for replacement in &clause.replacements {
            for order in self.other_orders(&replacement.target, &written) {
                let mut output = replacement.output.clone();
                for item in &mut output {
                    if let Output::Changed(position, ..) = item {
                        *position =
                            order.iter().position(|slot| slot.written_at == *position).unwrap_or(*position);
                    }
                }
                let target = self.in_order(&replacement.target, &order);
                added.push(Replacement { target, output, ..replacement.clone() });
            }
            if added.len() > crate::limits::TARGET_STRINGS {
                break;
            }
        }
        clause.replacements.extend(added);
    }

    /// In a sequence, each stretch of items that can be marks becomes a choice among its orders.
    fn reorder_sequence(&self, pattern: &mut Pattern) {
        let Pattern::Sequence(parts) = pattern else { return };
        let can_be_marks = |part: &Pattern| {
            strings(part).is_some() && part.atoms().any(|atom| !self.classes_of(atom).is_empty())
        };
        for stretch in parts.chunk_by_mut(|first, second| can_be_marks(first) && can_be_marks(second)) {
            if stretch.len() < 2 {
                continue;
            }
            let as_written = Pattern::Sequence(stretch.to_vec());
            let Some(strings) = strings(&as_written) else { continue };
            let written = strings.iter().map(|string| self.classes_along(string)).collect();
            let mut options = vec![as_written];
            for string in &strings {
                for order in self.other_orders(string, &written) {
                    let atoms = self.in_order(string, &order);
                    options.push(Pattern::Sequence(atoms.into_iter().map(Pattern::Atom).collect()));
                }
            }
            if options.len() > 1 {
                // The sequence keeps its length, on which an environment with a second `/` relies.
                stretch.fill(Pattern::NOTHING);
                stretch[0] = Pattern::Choice(options);
            }
        }
    }

    /// Where the target is nothing but marks, a mark beside it in an environment may stand on its other side.
    fn reorder_around_target(&self, clause: &mut Clause) {
        let target: Vec<&Atom> = clause.replacements.iter().flat_map(|found| &found.target).collect();
        let is_mark =
            |option: &Matcher| option.segment().is_some_and(|named| self.classes.contains_key(&named));
        let names_only_marks = |atom: &&Atom| atom.options.iter().all(is_mark);
        let is_only_marks = !target.is_empty() && target.iter().all(names_only_marks);
        if !is_only_marks {
            return;
        }
        let target_classes: BTreeSet<_> = target.iter().flat_map(|atom| self.classes_of(atom)).collect();
        for environments in [&mut clause.environments, &mut clause.exceptions] {
            let mut added = Vec::new();
            for environment in environments.iter() {
                added.extend(
                    Direction::BOTH
                        .into_iter()
                        .filter_map(|side| self.moved_across(environment, side, &target_classes)),
                );
            }
            environments.extend(added);
        }
    }

    /// The environment with the mark next to the target on this `side` moved to the other side.
    fn moved_across(
        &self,
        environment: &Environment,
        side: Direction,
        target_classes: &BTreeSet<CombiningClass>,
    ) -> Option<Environment> {
        let mut source = items_outwards(environment, side);
        let mut destination = items_outwards(environment, side.opposite());
        let neighbour = first_atom(&source)?;
        let classes = &self.classes_of(&neighbour) - target_classes;
        if classes.is_empty() || !self.can_move(&neighbour) {
            return None;
        }
        // If both environments could hold at once, their variables could give one site two outputs.
        let atoms = environment.left.atoms().chain(environment.right.atoms());
        let has_variables = atoms.flat_map(Atom::variables).next().is_some();
        let exclude_each_other =
            first_atom(&destination).is_some_and(|atom| self.classes_of(&atom).is_disjoint(&classes));
        if has_variables && !exclude_each_other {
            return None;
        }
        source.remove(0);
        destination.insert(0, Pattern::Atom(self.narrowed(&neighbour, &classes)));
        let [mut left, right] = match side {
            Direction::Left => [source, destination],
            Direction::Right => [destination, source],
        };
        left.reverse();
        Some(Environment::new(Pattern::Sequence(left), Pattern::Sequence(right)))
    }
}

/// Whether a string with these classes has room for each mark that has moved in this order.
fn could_match(string: &Classes, order: &[Slot]) -> bool {
    let has_room = |(classes, slot): (&BTreeSet<CombiningClass>, &Slot)| {
        slot.class.is_none_or(|class| classes.contains(&class))
    };
    string.len() == order.len() && string.iter().zip(order).all(has_room)
}

/// The items on one side of an environment, from the target outwards.
fn items_outwards(environment: &Environment, side: Direction) -> Vec<Pattern> {
    fn items(pattern: &Pattern) -> Vec<Pattern> {
        match pattern {
            Pattern::Sequence(parts) => parts.iter().flat_map(items).collect(),
            item => vec![item.clone()],
        }
    }
    let mut items = items(environment.side(side));
    if side == Direction::Left {
        items.reverse();
    }
    items
}

/// The first of the items, if it is a pattern for one segment.
fn first_atom(items: &[Pattern]) -> Option<Atom> {
    as_one_atom(items.first()?)
}

fn as_one_atom(pattern: &Pattern) -> Option<Atom> {
    pattern.as_atom(pattern.atoms().next()?.span)
}

/// The strings of atoms that a pattern stands for, if they are few and it holds nothing else.
fn strings(pattern: &Pattern) -> Option<Vec<Vec<Atom>>> {
    if let Some(atom) = as_one_atom(pattern) {
        return Some(vec![vec![atom]]);
    }
    let mut found = Vec::new();
    match pattern {
        Pattern::Choice(options) => {
            for option in options {
                found.extend(strings(option)?);
            }
        }
        Pattern::Sequence(parts) => {
            found.push(Vec::new());
            for part in parts {
                let endings = strings(part)?;
                if found.len() * endings.len() > MOST_ALTERNATIVES {
                    return None;
                }
                let continued =
                    |start: &Vec<Atom>| Vec::from_iter(endings.iter().map(|end| [&start[..], end].concat()));
                found = found.iter().flat_map(continued).collect();
            }
        }
        _ => return None,
    }
    if found.len() <= MOST_ALTERNATIVES { Some(found) } else { None }
}
