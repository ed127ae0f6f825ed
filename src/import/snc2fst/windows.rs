//! Any other rule, as a rewrite rule with a clause for each case.
//!
//! snc2fst slides a window over the word and its two edges. Where the window matches and has a trigger beyond it, all of it is
//! replaced, and the scan goes on after it. So the whole window is the target, and an edge in it becomes a `#`.

use super::alphabet::Alphabet;
use super::cases::{Case, Piece, Position, class_at, outputs};
use super::expression::{Class, Edge, Window};
use super::rule::Rule;
use super::search::{self, edge_on, values_of};
use crate::fst::Direction;
use crate::import::draft::{Draft, Heading, Line, Note};
use crate::import::obstacle::{Checked, Construct, Invalid, refuse};
use crate::import::tree;
use crate::syntax::ast::{Clause, Item, ItemKind, Statement};

pub fn add(rule: &Rule, name: &str, alphabet: &Alphabet, draft: &mut Draft) -> Checked<()> {
    rule.comments.iter().for_each(|comment| draft.comment(comment));
    if let Some(statements) = search::statements(rule, name, alphabet) {
        statements.into_iter().for_each(|statement| draft.add(statement, rule.place));
        return Ok(());
    }
    let can_overlap = can_overlap(&rule.initiators);
    let is_from_right = can_overlap && rule.side == Direction::Right;
    if is_from_right && !rule.terminators.is_empty() {
        return refuse(rule.place, Construct::OverlapFromRight);
    }
    let (mut body, mut asks_for_end, mut writes_nothing) = (Vec::new(), false, false);
    for start in edge_cases(rule) {
        for (case, pieces) in outputs(rule, alphabet, start)? {
            asks_for_end |= case.edges.values().any(|&edge| edge == Edge::End);
            writes_nothing |= pieces
                .iter()
                .all(|piece| piece.source.is_some_and(|source| case.edges.contains_key(&source)));
            let whole = (0..rule.initiators.len()).map(|place| Some((Window::Initiator, place)));
            let is_copy = pieces.iter().map(|piece| piece.source).eq(whole)
                && pieces.iter().all(|piece| piece.changes.is_empty());
            // A window that is only copied still keeps the next from starting inside it.
            if can_overlap || !is_copy {
                let clause = Writer { rule, alphabet, case: &case, pieces: &pieces }.clause()?;
                body.push(Line::of(Statement::Clause(clause), rule.output_place));
            }
        }
    }
    // An `rtl` rule looks for the end of the word in its output, and would find it again behind what it has deleted.
    if is_from_right && asks_for_end && writes_nothing {
        return refuse(rule.place, Construct::OverlapFromRight);
    }
    let heading = Heading {
        name: name.to_string(),
        modifiers: Vec::from_iter(is_from_right.then_some("rtl")),
        tier: None,
        origin: rule.place,
    };
    if body.is_empty() {
        draft.lines.push(Line::Note(Note::Idle(name.to_string())))
    } else {
        draft.rule(heading, body)
    }
    Ok(())
}

fn can_overlap(classes: &[Class]) -> bool {
    let agree = |(one, other): (&Class, &Class)| {
        one.edge.is_none()
            && other.edge.is_none()
            && one
                .values
                .iter()
                .all(|(feature, sign)| other.values.get(feature).is_none_or(|own| own == sign))
    };
    (1..classes.len()).any(|shift| classes[shift..].iter().zip(classes).all(agree))
}

/// Each way in which the ends of the windows can be edges, those first that the scan comes to first.
fn edge_cases(rule: &Rule) -> Vec<Case> {
    let (near, far) = (edge_on(rule.side), edge_on(rule.side.opposite()));
    let end =
        |window, classes: &[Class], edge| (window, if edge == Edge::Start { 0 } else { classes.len() - 1 });
    let outermost = match rule.terminators.is_empty() {
        true => end(Window::Initiator, &rule.initiators, near),
        false => end(Window::Terminator, &rule.terminators, near),
    };
    let ends = [(outermost, near), (end(Window::Initiator, &rule.initiators, far), far)];
    let windows = [(Window::Initiator, &rule.initiators), (Window::Terminator, &rule.terminators)];
    let positions = windows
        .into_iter()
        .flat_map(|(window, classes)| (0..classes.len()).map(move |place| (window, place)));
    let case = |chosen: &[(Position, Edge)]| {
        let case = Case { edges: chosen.iter().copied().collect(), ..Case::default() };
        let fits = |position| {
            case.edges.get(&position).map_or(class_at(rule, position).edge.is_none(), |&edge| {
                class_at(rule, position).admits(edge)
            })
        };
        (case.edges.len() == chosen.len() && positions.clone().all(fits)).then_some(case)
    };
    [&ends[..], &ends[..1], &ends[1..], &[]].into_iter().filter_map(case).collect()
}

struct Writer<'a> {
    rule: &'a Rule,
    alphabet: &'a Alphabet,
    case: &'a Case,
    pieces: &'a [Piece],
}

impl Writer<'_> {
    fn clause(&self) -> Checked<Clause> {
        let (rule, is_edge) = (self.rule, |position: &Position| self.case.edges.contains_key(position));
        let mut unwritten = (0..rule.initiators.len())
            .map(|place| (Window::Initiator, place))
            .filter(|position| !is_edge(position))
            .peekable();
        let (mut target, mut output) = (Vec::new(), Vec::new());
        for (place, piece) in self.pieces.iter().enumerate() {
            if let Some(edge) = piece.source.and_then(|position| self.case.edges.get(&position)) {
                let is_in_place = place == if *edge == Edge::Start { 0 } else { self.pieces.len() - 1 };
                if !is_in_place || !piece.changes.is_empty() {
                    return refuse(rule.output_place, Invalid::MovedEdge);
                }
                continue;
            }
            let written = match piece.source {
                None => tree::named(
                    self.alphabet
                        .segment_with(&piece.bundle())
                        .map_or_else(|| refuse(rule.output_place, Construct::UnnamedBundle), Ok)?,
                ),
                Some(position) if piece.changes.is_empty() => {
                    tree::item(ItemKind::Reference(self.capture(position)))
                }
                // A change pairs with the item in the same position, so `∅` fills up the side that is behind.
                Some(position) => {
                    target.extend(
                        std::iter::from_fn(|| unwritten.next_if(|&next| next < position))
                            .map(|next| self.item(next)),
                    );
                    if unwritten.next() != Some(position) {
                        return refuse(rule.output_place, Construct::MovedAndChanged);
                    }
                    let length = target.len().max(output.len());
                    [&mut target, &mut output]
                        .into_iter()
                        .for_each(|side| side.resize(length, tree::item(ItemKind::Nothing)));
                    target.push(self.item(position));
                    tree::brackets(
                        piece
                            .changes
                            .iter()
                            .map(|(&feature, &value)| self.alphabet.value(feature, value))
                            .collect(),
                    )
                }
            };
            output.push(written);
        }
        target.extend(unwritten.map(|position| self.item(position)));
        let [left, right] = Direction::BOTH.map(|side| self.context(side));
        Ok(tree::between(left?, right?, tree::clause(target, output)))
    }

    /// Numbered in the order of the windows.
    fn capture(&self, position: Position) -> u32 {
        let mut copied = Vec::from_iter(
            self.pieces.iter().filter(|piece| piece.changes.is_empty()).filter_map(|piece| piece.source),
        );
        copied.retain(|&other| other <= position && !self.case.edges.contains_key(&other));
        copied.sort_unstable();
        copied.dedup();
        copied.len() as u32
    }

    fn is_copied(&self, position: Position) -> bool {
        self.pieces.iter().any(|piece| piece.source == Some(position) && piece.changes.is_empty())
    }

    fn item(&self, position: Position) -> Item {
        if self.case.edges.contains_key(&position) {
            return tree::item(ItemKind::Edge);
        }
        let known = self
            .case
            .values
            .get(&position)
            .into_iter()
            .flatten()
            .map(|(&feature, &value)| self.alphabet.value(feature, value));
        let values =
            values_of(class_at(self.rule, position), self.alphabet).into_iter().chain(known).collect();
        Item { capture: self.is_copied(position).then(|| self.capture(position)), ..tree::brackets(values) }
    }

    fn context(&self, side: Direction) -> Checked<Vec<Item>> {
        let (rule, edge) = (self.rule, edge_on(side));
        if side != rule.side || rule.terminators.is_empty() {
            let is_at_edge =
                self.case.edges.iter().any(|(position, own)| position.0 == Window::Initiator && *own == edge);
            return Ok(Vec::from_iter(is_at_edge.then(|| tree::item(ItemKind::Edge))));
        }
        let positions = || (0..rule.terminators.len()).map(|place| (Window::Terminator, place));
        let is_asked =
            positions().any(|position| self.case.values.contains_key(&position) || self.is_copied(position));
        // What lies between the window and the nearest trigger.
        let passed = match &rule.terminators[..] {
            [only] if only.is_everything() => Vec::new(),
            [only] if only.edge.is_none() && is_asked => {
                let other = |mut value: crate::syntax::ast::Value| {
                    value.is_negated = !value.is_negated;
                    vec![tree::brackets(vec![value])]
                };
                vec![tree::starred(
                    tree::any_of(values_of(only, self.alphabet).into_iter().map(other).collect()),
                    true,
                )]
            }
            several if several.len() > 1 && (is_asked || several.iter().any(Class::is_everything)) => {
                return refuse(rule.place, Construct::NearestTrigger);
            }
            _ => vec![tree::starred(vec![tree::brackets(Vec::new())], true)],
        };
        let trigger = positions().map(|position| self.item(position)).collect();
        Ok(if side == Direction::Left { [trigger, passed] } else { [passed, trigger] }.concat())
    }
}
