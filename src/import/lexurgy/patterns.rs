//! Terms as the items of a grammar. One that can match nothing has none.

use super::analysis::{Analysis, product};
use super::declarations::written_value;
use super::sounds::{FeatureId, FeatureKind, Sound};
use super::term::{Kind, Term, Test, UNBOUNDED};
use crate::import::names::{Names, identifier};
use crate::import::obstacle::{Checked, Construct, refuse};
use crate::import::tree;
use crate::limits::{self, Excess};
use crate::syntax::ast::{Item, ItemKind, Name, Value};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

const EXACT: &str = "!";

/// What stands in one pair of brackets.
#[derive(Clone, Default)]
struct Conjunction {
    tests: Vec<Test>,
    /// Sounds and classes, each with whether it is asked for or ruled out.
    names: Vec<(Term, bool)>,
}

pub struct Patterns<'a> {
    pub analysis: &'a Analysis<'a>,
    pub names: Names,
    /// The grammar's names for those classes and elements that it declares.
    pub classes: FxHashMap<String, String>,
    /// The binary features that a variable stands for.
    pub varied: BTreeSet<FeatureId>,
    /// Those of the clause at hand, in the order of their Greek letters.
    pub variables: Vec<FeatureId>,
    /// Whether `[]` would match the space between words.
    pub sees_spaces: bool,
}

/// Whether it becomes one item, for the pairing of a target with an output.
pub fn is_one_item(term: &Term) -> bool {
    match term.kind {
        Kind::Element(_) => is_one_item(&term.parts[0]),
        Kind::Run | Kind::Sequence => false,
        Kind::Repeated { least, most } => most == 1 && (least == 0 || is_one_item(&term.parts[0])),
        _ => true,
    }
}

impl<'a> Patterns<'a> {
    pub fn new(analysis: &'a Analysis<'a>, names: Names) -> Self {
        Patterns {
            analysis,
            names,
            classes: FxHashMap::default(),
            varied: BTreeSet::new(),
            variables: Vec::new(),
            sees_spaces: false,
        }
    }

    pub fn items(&mut self, term: &Term) -> Checked<Option<Vec<Item>>> {
        self.analysis.spend(1, term.span)?;
        let items = match &term.kind {
            _ if term.width.is_none() => return Ok(None),
            Kind::Class(_) | Kind::Element(_) if self.class_name(term).is_some() => {
                Vec::from_iter(self.class_name(term).map(tree::named))
            }
            Kind::Sound { sound, is_exact } => self.sound(sound, *is_exact, term)?,
            Kind::Reference { number, .. } => vec![tree::item(ItemKind::Reference(*number))],
            Kind::Edge => vec![tree::item(ItemKind::Edge)],
            Kind::Run | Kind::Sequence | Kind::Element(_) => return self.row(term),
            Kind::List | Kind::Class(_) => return self.list(term),
            Kind::Captured(number) => return self.captured(&term.parts[0], *number),
            Kind::Repeated { least, most } => {
                match self.items(&term.parts[0])?.filter(|items| !items.is_empty()) {
                    Some(items) => {
                        self.analysis.spend(term.size, term.span)?;
                        tree::repeated(
                            items,
                            is_one_item(&term.parts[0]),
                            *least,
                            Some(*most).filter(|&most| most != UNBOUNDED),
                        )
                    }
                    None if *least == 0 || term.parts[0].is_nothing() => Vec::new(),
                    None => return Ok(None),
                }
            }
            Kind::Conditioned { .. } => return refuse(term.span, Construct::NestedEnvironment),
            Kind::Not if !term.is_single() => return refuse(term.span, Construct::Negation),
            Kind::Both => return self.intersection(term),
            Kind::Matrix(_) | Kind::Not => return self.single(term),
        };
        Ok(Some(items))
    }

    fn class_name(&self, term: &Term) -> Option<Name> {
        match &term.kind {
            Kind::Element(_) if self.sees_spaces => None,
            Kind::Class(name) | Kind::Element(name) => self.classes.get(name).map(|name| identifier(name)),
            _ => None,
        }
    }

    fn sound(&self, sound: &Sound, is_exact: bool, term: &Term) -> Checked<Vec<Item>> {
        let name = self.names.segment(&self.analysis.sounds.spelling(sound));
        Ok(match is_exact {
            true if self.names.has_exclamation() => {
                return refuse(term.span, Construct::UnwritableName(name.text + EXACT));
            }
            true if name.quoted => tree::touching([name, tree::name(EXACT)].map(tree::named)),
            true => vec![tree::named(tree::name(&(name.text + EXACT)))],
            false => vec![tree::named(name)],
        })
    }

    fn row(&mut self, term: &Term) -> Checked<Option<Vec<Item>>> {
        let sounds = self.analysis.sounds;
        let mut plain = Vec::new();
        for part in &term.parts {
            if let Kind::Sound { sound, is_exact: false } = &part.kind
                && !sound.marks.iter().any(|mark| sounds.marks[mark.0].is_before)
            {
                plain.push(sound);
            }
        }
        if term.kind == Kind::Run && plain.len() == term.parts.len() && sounds.can_stand_together(&plain) {
            return Ok(Some(
                self.names.run(&Vec::from_iter(plain.iter().map(|sound| sounds.spelling(sound)))),
            ));
        }
        let parts = term.parts.iter().map(|part| self.items(part)).collect::<Checked<Option<Vec<_>>>>()?;
        Ok(parts.map(|parts| parts.concat()))
    }

    fn list(&mut self, term: &Term) -> Checked<Option<Vec<Item>>> {
        let (mut members, mut is_one) = (Vec::new(), true);
        for member in &term.parts {
            let items = self.items(member)?;
            is_one &= items.is_none() || is_one_item(member);
            members.extend(items);
        }
        Ok((!members.is_empty())
            .then(|| if is_one { tree::any_of(members) } else { vec![tree::list(members)] }))
    }

    fn captured(&mut self, inner: &Term, number: u32) -> Checked<Option<Vec<Item>>> {
        let mut items = self.items(inner)?;
        match items.as_mut().map(|items| items.last_mut()) {
            Some(Some(last)) if last.capture.is_none() && !matches!(last.kind, ItemKind::Reference(_)) => {
                last.capture = Some(number)
            }
            Some(_) => return refuse(inner.span, Construct::Capture),
            None => {}
        }
        Ok(items)
    }

    fn intersection(&mut self, term: &Term) -> Checked<Option<Vec<Item>>> {
        if !term.is_single() {
            return term
                .distributed()
                .map_or_else(|| refuse(term.span, Construct::Intersection), |list| self.items(&list));
        }
        // In a grammar a capture that is bound already asks for the same sound, as a reference does.
        for (place, part) in term.parts.iter().enumerate() {
            let (Kind::Captured(number) | Kind::Reference { number, .. }) = part.kind else { continue };
            let mut parts = term.parts.clone();
            parts[place] = part.parts.first().cloned().unwrap_or_else(|| Term::any_sound(part.span));
            let rest = term.with_parts(parts);
            return if rest.has(|kind| matches!(kind, Kind::Captured(_) | Kind::Reference { .. })) {
                refuse(term.span, Construct::Capture)
            } else {
                self.captured(&rest, number)
            };
        }
        self.single(term)
    }

    /// The single sounds that it matches.
    pub fn single(&mut self, term: &Term) -> Checked<Option<Vec<Item>>> {
        let options = self.options(term, true)?.into_iter().map(|option| self.brackets(option, term));
        let options = Vec::from_iter(options.collect::<Checked<Vec<_>>>()?.into_iter().flatten());
        Ok((!options.is_empty()).then(|| tree::any_of(options)))
    }

    /// The disjunctive normal form of the term or of its negation, over single sounds.
    fn options(&self, term: &Term, is_asked: bool) -> Checked<Vec<Conjunction>> {
        let combined = |parts: Vec<Vec<Conjunction>>, is_each: bool| match is_each == is_asked {
            true => parts.iter().try_fold(vec![Conjunction::default()], |starts, endings| {
                product(&starts, endings, term.span, |start, end| {
                    self.analysis.spend(
                        start.tests.len() + start.names.len() + end.tests.len() + end.names.len(),
                        term.span,
                    )?;
                    Ok(Conjunction {
                        tests: [&start.tests[..], &end.tests].concat(),
                        names: [&start.names[..], &end.names].concat(),
                    })
                })
            }),
            false => Ok(parts.concat()),
        };
        let of_parts =
            || term.parts.iter().map(|part| self.options(part, is_asked)).collect::<Checked<Vec<_>>>();
        let of_test = |&test: &Test| {
            let test = match test {
                _ if is_asked => test,
                Test::Is(feature, value) => Test::IsNot(feature, value),
                Test::IsNot(feature, value) => Test::Is(feature, value),
                Test::Variable(_) => return refuse(term.span, Construct::Negation),
            };
            Ok(vec![Conjunction { tests: vec![test], names: Vec::new() }])
        };
        match &term.kind {
            _ if !term.may_be_single() => combined(Vec::new(), false),
            _ if matches!(term.kind, Kind::Sound { .. })
                || (term.is_single() && self.class_name(term).is_some()) =>
            {
                Ok(vec![Conjunction { tests: Vec::new(), names: vec![(term.clone(), is_asked)] }])
            }
            Kind::Matrix(tests) => combined(tests.iter().map(of_test).collect::<Checked<_>>()?, true),
            Kind::List | Kind::Class(_) | Kind::Element(_) => combined(of_parts()?, false),
            Kind::Both => combined(of_parts()?, true),
            Kind::Not => self.options(&term.parts[0], !is_asked),
            Kind::Repeated { .. } if term.parts[0].needs_sound() => self.options(&term.parts[0], is_asked),
            Kind::Conditioned { .. } => refuse(term.span, Construct::NestedEnvironment),
            _ => refuse(term.span, if is_asked { Construct::Intersection } else { Construct::Negation }),
        }
    }

    fn brackets(
        &mut self,
        Conjunction { mut tests, mut names }: Conjunction,
        term: &Term,
    ) -> Checked<Option<Vec<Item>>> {
        let analysis = self.analysis;
        analysis.spend((tests.len() + names.len()).saturating_pow(2) / limits::NESTING, term.span)?;
        distinct(&mut tests);
        distinct(&mut names);
        let is_contradicted = |test: &Test| matches!(*test, Test::Is(feature, value) if !tests.iter().all(|other| other.admits(feature, value)));
        let matrix = Term::leaf(Kind::Matrix(tests.clone()), term.span);
        let asked = Vec::from_iter(names.iter().filter(|name| name.1).map(|name| &name.0));
        let sounds =
            Vec::from_iter(asked.iter().copied().filter(|name| matches!(name.kind, Kind::Sound { .. })));
        let is_ruled_out = |sound: &&Term| {
            names.contains(&((*sound).clone(), false))
                || asked
                    .iter()
                    .copied()
                    .chain(Some(&matrix).filter(|_| !tests.is_empty()))
                    .any(|other| !analysis.may_share(sound, other))
        };
        if tests.iter().any(is_contradicted) || sounds.iter().any(is_ruled_out) {
            return Ok(None);
        }
        // The values of an exact sound are known, and have passed.
        let is_exact = |sound: &&Term| matches!(sound.kind, Kind::Sound { is_exact: true, .. });
        let is_settled = tests.is_empty() || (sounds.iter().any(is_exact) && !matrix.has_variables());
        match (&names[..], &sounds[..]) {
            ([(only, true)], _) if is_settled => return self.items(only),
            (_, [_, _, ..]) => return refuse(term.span, Construct::Intersection),
            (_, [only]) if is_exact(only) => return refuse(term.span, Construct::Intersection),
            _ => {}
        }
        let is_narrowed = !asked.is_empty() || tests.iter().any(|test| !matches!(test, Test::IsNot(..)));
        let space = (self.sees_spaces && !is_narrowed)
            .then(|| tree::negated(tree::value(None, tree::quoted(crate::phonology::WORD_SPACE))));
        let [asked, ruled_out] = [true, false].map(|is_asked| {
            names
                .iter()
                .filter(|name| name.1 == is_asked)
                .map(|name| self.bracketed_name(&name.0, is_asked))
                .collect::<Checked<Vec<_>>>()
        });
        let values = tests.iter().map(|&test| self.value(test, term)).collect::<Checked<Vec<_>>>()?;
        Ok(Some(vec![tree::brackets([asked?, values, ruled_out?, Vec::from_iter(space)].concat())]))
    }

    fn bracketed_name(&self, term: &Term, is_asked: bool) -> Checked<Value> {
        let name = match (&term.kind, self.class_name(term)) {
            (Kind::Sound { sound, is_exact }, _) => {
                match self.names.in_brackets(&self.analysis.sounds.spelling(sound)) {
                    name if !is_exact => name,
                    name if name.quoted || self.names.has_exclamation() => {
                        return refuse(term.span, Construct::UnwritableName(name.text + EXACT));
                    }
                    name => tree::name(&(name.text + EXACT)),
                }
            }
            (_, Some(name)) => name,
            (_, None) => return refuse(term.span, Construct::Intersection),
        };
        Ok(Value { is_negated: !is_asked, ..tree::value(None, name) })
    }

    fn value(&mut self, test: Test, term: &Term) -> Checked<Value> {
        let sounds = self.analysis.sounds;
        let feature = match test {
            Test::Is(feature, value) => return Ok(written_value(sounds, feature, value)),
            Test::IsNot(feature, value) => return Ok(tree::negated(written_value(sounds, feature, value))),
            Test::Variable(feature) => feature,
        };
        self.variables.extend((!self.variables.contains(&feature)).then_some(feature));
        let letter =
            ('α'..='ω').zip(&self.variables).take(limits::VARIABLES).find(|(_, own)| **own == feature);
        let Some((letter, _)) = letter else { return refuse(term.span, Excess::Variables) };
        let name = match &sounds.features[feature.0].kind {
            FeatureKind::Binary { group } => {
                self.varied.insert(feature);
                group
            }
            _ => &sounds.features[feature.0].name,
        };
        Ok(Value { variable: Some(letter), ..tree::value(None, identifier(name)) })
    }
}

fn distinct<T: PartialEq>(all: &mut Vec<T>) {
    for own in std::mem::take(all) {
        all.extend((!all.contains(&own)).then_some(own));
    }
}
