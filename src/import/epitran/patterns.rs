//! Regular expressions as the items of a pattern, with the source's classes put back by name.

use super::regex::{JOINERS, Member, Regex};
use super::rule_file::is_decomposed;
use crate::diagnostic::Span;
use crate::fst::Direction;
use crate::import::draft::Line;
use crate::import::names::{Names, identifier};
use crate::import::obstacle::{Checked, Construct, refuse};
use crate::import::tree;
use crate::limits::{self, Excess};
use crate::syntax::ast::{Item, ItemKind, Name, Statement};

/// How many of the latest classes are looked for in a pattern.
const SOUGHT_CLASSES: usize = 100;

pub struct Patterns<'a> {
    pub names: &'a mut Names,
    /// The white space that a word can hold by now.
    spaces: &'a [char],
    /// The latest last, with their names in the grammar.
    classes: Vec<(Regex, String)>,
    /// Those that stand for `\w` and its kind.
    kinds: Vec<(Member, String)>,
    /// The classes that are declared and not yet written.
    pub declarations: Vec<Line>,
    items: &'a mut usize,
}

/// Where a pattern stands.
#[derive(Clone, Copy)]
pub struct Setting {
    /// The edge that it can come to.
    pub edge: Option<Direction>,
    pub origin: Span,
}

impl<'a> Patterns<'a> {
    pub fn new(names: &'a mut Names, spaces: &'a [char], items: &'a mut usize) -> Self {
        Patterns { names, spaces, classes: Vec::new(), kinds: Vec::new(), declarations: Vec::new(), items }
    }

    /// One that is no class of a grammar is written out wherever it is used.
    pub fn declare(&mut self, name: &str, regex: Regex, origin: Span) {
        let has_edge = regex.parts().iter().any(|part| matches!(part, Regex::Edge(_)));
        if let (false, Ok(Some(items))) = (has_edge, self.items(&regex, Setting { edge: None, origin })) {
            let name = self.add_class(name, items, origin);
            self.classes.push((regex, name));
        }
    }

    fn add_class(&mut self, wanted: &str, items: Vec<Item>, origin: Span) -> String {
        let name = self.names.add_class(wanted);
        self.declarations.push(Line::of(
            Statement::Class { name: identifier(&name), pattern: tree::sequence(items) },
            origin,
        ));
        name
    }

    /// `None` if it matches nothing.
    pub fn items(&mut self, regex: &Regex, setting: Setting) -> Checked<Option<Vec<Item>>> {
        let items = self.branches(regex.branches(), setting)?;
        *self.items += 1;
        match items.as_deref().map_or(0, tree::size) {
            _ if *self.items > limits::GRAMMAR_ITEMS => refuse(setting.origin, Excess::GrammarItems),
            size if size > limits::PATTERN_ITEMS => refuse(setting.origin, Excess::PatternItems),
            _ => Ok(items),
        }
    }

    /// A stretch of branches that are just those of a class is that class.
    fn branches(&mut self, mut branches: &[Regex], setting: Setting) -> Checked<Option<Vec<Item>>> {
        let mut members = Vec::new();
        while let Some(first) = branches.first() {
            let is_named = |class: &&(Regex, String)| {
                !matches!(class.0, Regex::Character(_)) && branches.starts_with(class.0.branches())
            };
            let latest = &self.classes[self.classes.len().saturating_sub(SOUGHT_CLASSES)..];
            let class = latest.iter().filter(is_named).max_by_key(|class| class.0.branches().len());
            let count = class.map_or(1, |class| class.0.branches().len());
            members.extend(match class {
                Some((_, name)) => Some(vec![tree::named(identifier(name))]),
                None => self.branch(first, setting)?,
            });
            branches = &branches[count..];
        }
        Ok((!members.is_empty()).then(|| tree::any_of(members)))
    }

    fn branch(&mut self, regex: &Regex, setting: Setting) -> Checked<Option<Vec<Item>>> {
        Ok(match regex {
            Regex::Character(c) => is_decomposed(*c).then(|| self.run([*c])),
            Regex::Set { members, is_negated } => self.set(members, *is_negated, setting.origin),
            Regex::Choice(_) => self.items(regex, setting)?,
            Regex::Named(_, inner) => self.items(inner, setting)?,
            Regex::Edge(side) => (setting.edge == Some(*side)).then(|| vec![tree::item(ItemKind::Edge)]),
            Regex::Sequence(parts) => {
                let character = |part: &Regex| if let Regex::Character(c) = part { Some(*c) } else { None };
                let mut items = Some(Vec::new());
                for run in parts.chunk_by(|first, next| character(first).and(character(next)).is_some()) {
                    let letters = Vec::from_iter(run.iter().filter_map(character));
                    let own = match letters.is_empty() {
                        true => self.items(&run[0], setting)?,
                        false => letters.iter().all(|&c| is_decomposed(c)).then(|| self.run(letters)),
                    };
                    items = items.zip(own).map(|(mut items, own)| {
                        items.extend(own);
                        items
                    });
                }
                items
            }
            Regex::Repeat(inner, least, most) => match self.items(inner, setting)? {
                Some(items)
                    if tree::size(&items).saturating_mul(most.unwrap_or(*least)) > limits::PATTERN_ITEMS =>
                {
                    return refuse(setting.origin, Excess::PatternItems);
                }
                Some(items) if items.is_empty() => Some(items),
                Some(items) => {
                    *self.items += tree::size(&items) * most.unwrap_or(*least);
                    let is_one =
                        inner.lengths() == (1, Some(1)) || items.iter().all(|item| self.is_whole(item));
                    Some(tree::repeated(items, is_one, *least, *most))
                }
                None => (*least == 0).then(Vec::new),
            },
            Regex::Look { .. } | Regex::Boundary => return refuse(setting.origin, Construct::Lookaround),
        })
    }

    /// False for a run of several names.
    fn is_whole(&self, item: &Item) -> bool {
        !matches!(&item.kind, ItemKind::Names(name) if self.classes.iter().all(|class| class.1 != name.text))
    }

    pub fn run(&self, letters: impl IntoIterator<Item = char>) -> Vec<Item> {
        self.names.run(&Vec::from_iter(letters.into_iter().map(String::from)))
    }

    pub fn set(&mut self, members: &[Member], is_negated: bool, origin: Span) -> Option<Vec<Item>> {
        let mut names: Vec<Name> = Vec::new();
        for &member in members {
            let letters = match member {
                Member::Character(c) => Vec::from_iter(is_decomposed(c).then_some(c)),
                Member::Space => self.spaces.to_vec(),
                kind => {
                    names.push(identifier(&self.kind(kind, origin)));
                    continue;
                }
            };
            let name = |c: char| {
                if is_negated {
                    self.names.in_brackets(&c.to_string())
                } else {
                    self.names.segment(&c.to_string())
                }
            };
            for name in letters.into_iter().map(name) {
                names.extend(names.iter().all(|known| known.text != name.text).then_some(name));
            }
        }
        match is_negated {
            true => Some(vec![tree::brackets(
                names.into_iter().map(|name| tree::negated(tree::value(None, name))).collect(),
            )]),
            false => (!names.is_empty())
                .then(|| tree::any_of(names.into_iter().map(|name| vec![tree::named(name)]).collect())),
        }
    }

    /// The class for `\w`, `\d` or `\p{Letter}`, which is declared when it is first needed.
    fn kind(&mut self, kind: Member, origin: Span) -> String {
        if let Some((_, name)) = self.kinds.iter().find(|known| known.0 == kind) {
            return name.clone();
        }
        let (wanted, properties): (_, &[_]) = match kind {
            Member::Word => ("Alphanumeric", &["Alphabetic", "M", "Nd", "Pc"]),
            Member::Digit => ("Digit", &["Nd"]),
            _ => ("Letter", &["L"]),
        };
        let properties = properties.iter().map(|name| vec![tree::item(ItemKind::Property(tree::name(name)))]);
        let joiners = JOINERS.into_iter().filter(|_| kind == Member::Word).map(|joiner| self.run([joiner]));
        let name = self.add_class(wanted, tree::any_of(properties.chain(joiners).collect()), origin);
        self.kinds.push((kind, name.clone()));
        name
    }
}
