//! One rule as the clauses of a `consuming` rule.
//!
//! What only looks around is not consumed. So a lookaround at the far end of a context goes after a second `/`, and a negative
//! one after `unless`.

use super::patterns::{Patterns, Setting};
use super::regex::{Member, Regex};
use super::rule_file::Rule;
use crate::diagnostic::Span;
use crate::fst::Direction::{self, Left, Right};
use crate::import::obstacle::{Checked, Construct, refuse};
use crate::import::tree;
use crate::limits;
use crate::syntax::ast::{Clause, Item, ItemKind};
use crate::text::is_mark;

/// A context without its lookarounds.
#[derive(Default)]
struct Context {
    consumed: Vec<Regex>,
    outer: Vec<Regex>,
    /// What must not stand next to the target.
    forbidden: Vec<Regex>,
}

/// None if it can match nowhere.
pub fn of(rule: &Rule, patterns: &mut Patterns, origin: Span) -> Checked<Vec<Clause>> {
    let (mut left, mut target) = (rule.left.items().to_vec(), rule.target.items().to_vec());
    let looks = target.iter().take_while(|item| matches!(item, Regex::Look { side: Left, .. })).count();
    left.extend(target.drain(..looks));
    let (target, right) = (Regex::joined(target), rule.right.items().to_vec());
    let changes = changes(&target, &rule.output, patterns, origin)?;
    let last_read = Regex::Sequence(
        left.iter()
            .chain([&target])
            .chain(right.iter().filter(|item| **item != Regex::Boundary))
            .cloned()
            .collect(),
    );
    let sides = [(Left, left), (Right, right)].map(|(side, items)| (side, context(items, side, &last_read)));
    let [before, after] = sides.each_ref().map(|(_, context)| Regex::Sequence(context.consumed.clone()));
    check_empty_matches(&before, &target, &after, origin)?;
    if changes.len() > 1 && before.lengths().1 != Some(0) {
        return refuse(origin, Construct::Metathesis);
    }
    let (mut layers, mut exceptions) = (Vec::new(), Vec::new());
    for (side, Context { consumed, outer, forbidden }) in sides {
        let mut items = |regex: &Regex| patterns.items(regex, Setting { edge: Some(side), origin });
        for regex in &forbidden {
            exceptions.extend(items(regex)?.map(|own| {
                if side == Left {
                    tree::environment(own, Vec::new())
                } else {
                    tree::environment(Vec::new(), own)
                }
            }));
        }
        layers.extend([items(&Regex::joined(consumed))?, items(&Regex::joined(outer))?]);
    }
    let Ok([Some(left), Some(before), Some(right), Some(after)]) = <[_; 4]>::try_from(layers) else {
        return Ok(Vec::new());
    };
    let clause = |(target, output)| {
        let clause = tree::between(
            left.clone(),
            right.clone(),
            Clause { exceptions: exceptions.clone(), ..tree::clause(target, output) },
        );
        match before.is_empty() && after.is_empty() {
            true => clause,
            false => Clause {
                environments: vec![tree::environment(left.clone(), right.clone())],
                outer: Some(tree::environment(before.clone(), after.clone()).into()),
                ..clause
            },
        }
    };
    Ok(changes.into_iter().map(clause).collect())
}

/// Any other lookaround stays among what is consumed, and is refused there. `last_read` is all that comes before a `\b`.
fn context(items: Vec<Regex>, side: Direction, last_read: &Regex) -> Context {
    // From the far end to the target.
    let (mut items, mut context) = (side.orient(&items), Context::default());
    while let Some(Regex::Look { inner, .. }) =
        items.pop_if(|item| matches!(item, Regex::Look { side: own, is_negated: true, .. } if *own == side))
    {
        context.forbidden.push(*inner);
    }
    let rest = Regex::Sequence(side.orient(items.get(1..).unwrap_or_default()));
    let (least, most) = rest.lengths();
    let is_taken = match items.first() {
        Some(Regex::Look { side: own, is_negated: false, inner }) if *own == side => {
            context.outer.push((**inner).clone());
            true
        }
        Some(Regex::Look { side: own, is_negated: true, inner }) if *own == side && most == Some(least) => {
            context.forbidden.push(Regex::Sequence(side.orient(&[(**inner).clone(), rest])));
            true
        }
        Some(Regex::Boundary) if side == Right && ends_in_word(last_read) == Some(true) => {
            context.outer.push(Regex::Choice(vec![
                Regex::Set { members: vec![Member::Word], is_negated: true },
                Regex::Edge(Right),
            ]));
            true
        }
        _ => false,
    };
    Context { consumed: side.orient(&items[usize::from(is_taken)..]), ..context }
}

/// Whether every match ends in a character of a word. `None` if it reads nothing.
fn ends_in_word(regex: &Regex) -> Option<bool> {
    let is_word = |c: char| c.is_alphabetic() || is_mark(c) || c.is_ascii_digit();
    match regex {
        Regex::Character(c) => Some(is_word(*c)),
        Regex::Set { members, is_negated } => Some(
            !is_negated
                && members.iter().all(|&member| {
                    if let Member::Character(c) = member { is_word(c) } else { member != Member::Space }
                }),
        ),
        Regex::Sequence(parts) => parts.iter().rev().find_map(ends_in_word),
        Regex::Choice(parts) => Some(parts.iter().all(|part| ends_in_word(part) == Some(true))),
        Regex::Repeat(inner, least, _) => Some(*least > 0 && ends_in_word(inner) == Some(true)),
        Regex::Named(_, inner) => ends_in_word(inner),
        Regex::Edge(_) | Regex::Look { .. } | Regex::Boundary => None,
    }
}

/// Python may insert twice in one gap, and after an empty match it looks for a longer one in the same place.
fn check_empty_matches(left: &Regex, target: &Regex, right: &Regex, origin: Span) -> Checked<()> {
    let reads = |regex: &Regex| regex.lengths().1 != Some(0);
    let is_open = |regex: &Regex| regex.lengths().0 == 0;
    let is_doubtful = (left.may_be_empty_inside() && reads(left) && is_open(right))
        || (is_open(left) && right.may_be_empty_inside() && (reads(right) || reads(left)));
    // With nothing between them, an edge in the wrong context can match.
    let has_far_edge = |regex: &Regex, side| regex.parts().contains(&&Regex::Edge(side));
    let is_inverted = has_far_edge(left, Right) || has_far_edge(right, Left);
    if (!reads(target) && (is_doubtful || is_inverted))
        || target.parts().iter().any(|part| matches!(part, Regex::Edge(_)))
    {
        return refuse(origin, Construct::EmptyMatch);
    }
    Ok(())
}

type Change = (Vec<Item>, Vec<Item>);

fn changes(target: &Regex, output: &str, patterns: &mut Patterns, origin: Span) -> Checked<Vec<Change>> {
    let is_named = |wanted: &str| {
        target.parts().iter().any(|part| matches!(part, Regex::Named(name, _) if name == wanted))
    };
    let setting = Setting { edge: None, origin };
    match (target.lengths(), target.items()) {
        ((_, None), _) => refuse(origin, Construct::RepeatedTarget),
        ((0, Some(1..)), _) => refuse(origin, Construct::OptionalTarget),
        (_, [Regex::Named(first, one), Regex::Named(second, other)]) if [first, second] == ["sw1", "sw2"] => {
            swaps([one, other], patterns, setting)
        }
        _ if is_named("sw1") && is_named("sw2") => refuse(origin, Construct::Metathesis),
        _ => Ok(Vec::from_iter(
            patterns.items(target, setting)?.map(|target| (target, patterns.run(output.chars()))),
        )),
    }
}

/// A capture holds one character, so each pair of strings has its own clause.
fn swaps(halves: [&Regex; 2], patterns: &mut Patterns, setting: Setting) -> Checked<Vec<Change>> {
    let strings = strings(halves[0])
        .zip(strings(halves[1]))
        .filter(|(one, other)| one.len() * other.len() <= limits::IMPORT_EXPANSIONS);
    let Some((firsts, seconds)) = strings else { return refuse(setting.origin, Construct::Expansion) };
    let mut changes = Vec::new();
    'pairs: for (first, second) in
        firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)))
    {
        let (mut target, mut output, mut captures) = (Vec::new(), Vec::new(), 1..);
        for part in first.iter().chain(second) {
            let Some(mut item) = patterns.items(part, setting)?.and_then(|mut items| items.pop()) else {
                continue 'pairs;
            };
            item.capture = (!matches!(part, Regex::Character(_))).then(|| captures.next()).flatten();
            output.push(item.capture.map_or(item.clone(), |number| tree::item(ItemKind::Reference(number))));
            target.push(item);
        }
        output.rotate_left(first.len());
        changes.push((target, output));
    }
    Ok(changes)
}

/// The rows of patterns for one character each that it stands for, the preferred first. `None` if they are too many.
fn strings(regex: &Regex) -> Option<Vec<Vec<Regex>>> {
    let is_single = |regex: &Regex| matches!(regex, Regex::Character(_) | Regex::Set { .. });
    let followed = |starts: Vec<Vec<Regex>>, ends: &[Vec<Regex>]| {
        (starts.len() * ends.len() <= limits::IMPORT_EXPANSIONS).then(|| {
            starts.iter().flat_map(|start| ends.iter().map(move |end| [&start[..], end].concat())).collect()
        })
    };
    match regex {
        Regex::Named(_, inner) => strings(inner),
        Regex::Sequence(parts) => {
            parts.iter().try_fold(vec![Vec::new()], |starts, part| followed(starts, &strings(part)?))
        }
        Regex::Choice(branches) => {
            let runs = branches.chunk_by(|first, next| is_single(first) && is_single(next));
            let found = runs.map(|run| {
                if run.len() > 1 { Some(vec![vec![Regex::Choice(run.to_vec())]]) } else { strings(&run[0]) }
            });
            Some(found.collect::<Option<Vec<_>>>()?.concat())
        }
        Regex::Repeat(inner, 0, Some(1)) => Some([strings(inner)?, vec![Vec::new()]].concat()),
        Regex::Repeat(..) => None,
        single => Some(vec![vec![single.clone()]]),
    }
}
