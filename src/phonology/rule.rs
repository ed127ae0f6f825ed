//! Rules whose names are resolved and whose form is checked.

use super::{
    Atom, Bundle, FeatureSet, Output, Pattern, Place, Replacement, Segments, Specification, Stability,
    SyllableMarks, Syllables,
};
use crate::diagnostic::Span;
use crate::fst::{Alphabet, Direction, Symbol};
use crate::syntax::ast::Operator;
use std::ops::Range;
use std::sync::Arc;

/// A rule's place in its grammar, which is also its stage's place in the cascade.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RuleId(u32);

impl RuleId {
    pub const FIRST: RuleId = RuleId(0);

    pub fn all(count: usize) -> impl DoubleEndedIterator<Item = RuleId> + Clone {
        (0..count as u32).map(RuleId)
    }

    /// Each item of a list that has one for each rule, with its rule.
    pub fn along<T>(items: &[T]) -> impl Iterator<Item = (RuleId, &T)> + Clone {
        RuleId::all(items.len()).zip(items)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The range of just this rule.
    pub fn alone(self) -> Range<usize> {
        self.index()..self.index() + 1
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub name_span: Span,
    pub body: Body,
    /// The transparent marks that it names, and so sees.
    pub marks: Vec<Symbol>,
    /// Set if this is a further application of an earlier rule, whose `name_span` it shares: that rule's name.
    pub repeats: Option<String>,
    /// How a word is parsed before and after it.
    pub syllables: Option<Arc<Syllables>>,
    /// What it must know of each segment's place.
    pub asks: Place,
    /// Where the stress and tone go that it leaves without a vowel.
    pub stability: Stability,
}

#[derive(Clone, Debug)]
pub enum Body {
    Rewrite(Rewrite),
    Search(Search),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Simultaneous,
    LeftToRight,
    RightToLeft,
}

impl Mode {
    pub const ALL: [Mode; 3] = [Mode::Simultaneous, Mode::LeftToRight, Mode::RightToLeft];

    pub fn keyword(self) -> &'static str {
        match self {
            Mode::Simultaneous => "simultaneous",
            Mode::LeftToRight => "ltr",
            Mode::RightToLeft => "rtl",
        }
    }

    /// The end of the word at which the scan starts.
    pub fn direction(self) -> Direction {
        if self == Mode::RightToLeft { Direction::Right } else { Direction::Left }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Phrasal,
    Optional,
    Persistent,
    Disjunctive,
    Nearest,
    Ranked,
    Consuming,
    Aside,
}

impl Modifier {
    pub const ALL: [Modifier; 8] = [
        Modifier::Phrasal,
        Modifier::Optional,
        Modifier::Persistent,
        Modifier::Disjunctive,
        Modifier::Nearest,
        Modifier::Ranked,
        Modifier::Consuming,
        Modifier::Aside,
    ];

    pub fn keyword(self) -> &'static str {
        match self {
            Modifier::Phrasal => "phrasal",
            Modifier::Optional => "optional",
            Modifier::Persistent => "persistent",
            Modifier::Disjunctive => "disjunctive",
            Modifier::Nearest => "nearest",
            Modifier::Ranked => "ranked",
            Modifier::Consuming => "consuming",
            Modifier::Aside => "aside",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Rewrite {
    pub mode: Mode,
    pub mode_span: Span,
    pub tier: Option<Atom>,
    /// The other modifiers, as they were written.
    pub modifiers: Vec<Modifier>,
    /// In the order of their blocks.
    pub clauses: Vec<Clause>,
}

impl Rewrite {
    /// The modifier by which the rule chooses among overlapping sites, if that is not left to the scan.
    pub fn selection(&self) -> Option<Modifier> {
        self.modifiers
            .iter()
            .copied()
            .find(|modifier| matches!(modifier, Modifier::Ranked | Modifier::Consuming))
    }
}

/// How many `else` stand before a clause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Block(pub u32);

#[derive(Clone, Debug)]
pub struct Clause {
    /// One for each shape that the target can have. An insertion has one, with an empty target.
    pub replacements: Vec<Replacement>,
    /// Never empty: a clause written without `/` has one that always matches.
    pub environments: Vec<Environment>,
    pub exceptions: Vec<Environment>,
    /// The clauses of a block apply to a word only if those of the blocks before have no site in it.
    pub block: Block,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Environment {
    pub left: Pattern,
    pub right: Pattern,
    /// If so, each side is a sequence of two, of which the outer stood after a second `/`.
    is_nested: bool,
}

impl Environment {
    pub fn new(left: Pattern, right: Pattern) -> Environment {
        Environment { left, right, is_nested: false }
    }

    pub fn within(self, outer: Environment) -> Environment {
        let joined =
            |parts: [Pattern; 2]| Pattern::Sequence(parts.map(|part| Pattern::Sequence(vec![part])).to_vec());
        Environment {
            left: joined([outer.left, self.left]),
            right: joined([self.right, outer.right]),
            is_nested: true,
        }
    }

    /// What stood after the first `/` on this side, and what after the second.
    pub fn layers(&self, side: Direction) -> [&Pattern; 2] {
        static NOTHING: Pattern = Pattern::NOTHING;
        match (self.side(side), side) {
            (Pattern::Sequence(parts), Direction::Left) if self.is_nested => [&parts[1], &parts[0]],
            (Pattern::Sequence(parts), Direction::Right) if self.is_nested => [&parts[0], &parts[1]],
            (whole, _) => [whole, &NOTHING],
        }
    }

    /// The context on one side of the target.
    pub fn side(&self, side: Direction) -> &Pattern {
        match side {
            Direction::Left => &self.left,
            Direction::Right => &self.right,
        }
    }
}

impl Clause {
    pub fn is_insertion(&self) -> bool {
        self.replacements[0].target.is_empty()
    }

    pub fn is_on_syllable(&self) -> bool {
        self.replacements[0].is_syllable
    }

    pub fn contexts(&self) -> impl Iterator<Item = &Pattern> {
        self.environments
            .iter()
            .chain(&self.exceptions)
            .flat_map(|environment| [&environment.left, &environment.right])
    }

    pub fn contexts_mut(&mut self) -> impl Iterator<Item = &mut Pattern> {
        let environments = self.environments.iter_mut().chain(&mut self.exceptions);
        environments.flat_map(|environment| [&mut environment.left, &mut environment.right])
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.replacements.iter().flat_map(|r| &r.target).chain(self.contexts().flat_map(Pattern::atoms))
    }
}

#[derive(Clone, Debug)]
pub struct Search {
    pub initiators: Atom,
    pub terminators: Atom,
    pub condition: Atom,
    /// Whether the edge of the word ends a search and meets the condition. It counts as the empty set.
    pub edge_licenses: bool,
    /// The side on which initiators look.
    pub side: Direction,
    pub output: Expression,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub first: Operand,
    /// Applied from the left.
    pub rest: Vec<(Operator, Operand)>,
}

#[derive(Clone, Debug)]
pub enum Operand {
    Initiator,
    Terminator,
    Constant(Bundle),
    Projection(FeatureSet, Box<Expression>),
    Group(Box<Expression>),
}

impl Expression {
    pub fn evaluate(&self, initiator: Bundle, terminator: Bundle) -> Bundle {
        let value = |operand: &Operand| match operand {
            Operand::Initiator => initiator,
            Operand::Terminator => terminator,
            Operand::Constant(bundle) => *bundle,
            Operand::Projection(features, inner) => inner.evaluate(initiator, terminator).project(*features),
            Operand::Group(inner) => inner.evaluate(initiator, terminator),
        };
        self.rest.iter().fold(value(&self.first), |left, (operator, right)| match operator {
            Operator::Subtract => left.subtract(value(right)),
            Operator::Unify => left.unify(value(right)),
        })
    }

    /// The features that are named here; an unprojected `trm` counts as `whole_terminator`.
    fn features(&self, whole_terminator: FeatureSet) -> FeatureSet {
        let operands = std::iter::once(&self.first).chain(self.rest.iter().map(|(_, operand)| operand));
        let features = operands.map(|operand| match operand {
            Operand::Initiator => FeatureSet::default(),
            Operand::Terminator => whole_terminator,
            Operand::Constant(bundle) => bundle.specified(),
            Operand::Projection(features, _) => *features,
            Operand::Group(inner) => inner.features(whole_terminator),
        });
        features.collect()
    }
}

impl Rule {
    pub fn new(name: &str, name_span: Span, body: Body, segments: &Segments) -> Rule {
        let rule = Rule {
            name: name.to_string(),
            name_span,
            body,
            marks: Vec::new(),
            repeats: None,
            syllables: None,
            asks: Place::NONE,
            stability: segments.floating.stability,
        };
        let named: Alphabet =
            rule.sought().chain(rule.literals()).filter(|&named| segments.is_transparent(named)).collect();
        let of_contexts =
            rule.clauses().iter().flat_map(Clause::contexts).map(|context| context.asks(segments));
        let has_syllable = rule.clauses().iter().any(Clause::is_on_syllable);
        let asks = (rule.atoms().into_iter().map(|atom| atom.asks(segments)).chain(of_contexts))
            .fold((Place::BOUNDARIES | Place::HEAD).only_if(has_syllable), |all, asked| all | asked);
        Rule { marks: named.symbols().to_vec(), asks, ..rule }
    }

    /// The first that asks for the feature `stress`, where `ˈ` is a mark that no rule sees and that stresses nothing.
    pub fn overlooking_stress<'a>(rules: &'a [Rule], segments: &Segments) -> Option<&'a Rule> {
        let (mark, stress) = (segments.find(SyllableMarks::NAMES[1])?, segments.features.find("stress")?);
        let asks = |rule: &&Rule| {
            rule.atoms().iter().any(|atom| atom.mentions(FeatureSet::of(stress)))
                || rule.sought().any(|named| segments.positive_features(named).contains(stress))
        };
        let is_unseen = segments.prosody.is_none() && rules.iter().all(|rule| rule.overlooks(mark, segments));
        rules.iter().find(asks).filter(|_| is_unseen)
    }

    /// The name that stands after `rule`.
    pub fn own_name(&self) -> &str {
        self.repeats.as_ref().unwrap_or(&self.name)
    }

    pub fn is(&self, modifier: Modifier) -> bool {
        matches!(&self.body, Body::Rewrite(rewrite) if rewrite.modifiers.contains(&modifier))
    }

    /// The end at which its scan starts.
    pub fn direction(&self) -> Direction {
        match &self.body {
            Body::Rewrite(rewrite) => rewrite.mode.direction(),
            Body::Search(search) => search.side,
        }
    }

    /// A search has none.
    pub fn clauses(&self) -> &[Clause] {
        if let Body::Rewrite(rewrite) = &self.body { &rewrite.clauses } else { &[] }
    }

    /// Its starred items, each with its place.
    pub fn stars(&self) -> impl Iterator<Item = (&Pattern, Span)> {
        let parts = self.clauses().iter().flat_map(Clause::contexts).flat_map(Pattern::parts);
        parts.filter_map(
            |part| if let Pattern::Star(inner, span) = part { Some((&**inner, *span)) } else { None },
        )
    }

    /// Whether the symbol is a transparent mark that the rule does not name.
    pub fn overlooks(&self, symbol: Symbol, segments: &Segments) -> bool {
        segments.is_transparent(symbol) && !self.marks.contains(&segments.bare(symbol))
    }

    /// Whether the symbol can stand inside a target without being part of it: an overlooked mark, or a segment off the
    /// tier of a rule with longer targets.
    pub fn skips(&self, symbol: Symbol, segments: &Segments) -> bool {
        let Body::Rewrite(rewrite @ Rewrite { tier: Some(tier), .. }) = &self.body else {
            return self.overlooks(symbol, segments);
        };
        let has_long_target = self.replacements().any(|replacement| replacement.target.len() > 1);
        let skips_off_tier = has_long_target || rewrite.modifiers.contains(&Modifier::Ranked);
        self.overlooks(symbol, segments) || (skips_off_tier && !tier.admits(symbol, segments))
    }

    /// Whether a vowel may be deleted, or become a consonant, at a site that writes no other vowel.
    pub fn may_strand(&self, segments: &Segments) -> bool {
        match &self.body {
            Body::Rewrite(_) => self.replacements().any(|replacement| replacement.transfer.may_strand),
            Body::Search(search) => {
                let written = search.output.features(segments.features.all());
                segments.floating.syllabic.is_some_and(|syllabic| written.contains(syllabic))
            }
        }
    }

    pub fn replacements(&self) -> impl Iterator<Item = &Replacement> {
        self.clauses().iter().flat_map(|clause| &clause.replacements)
    }

    pub fn atoms(&self) -> Vec<&Atom> {
        match &self.body {
            Body::Rewrite(rewrite) => {
                rewrite.tier.iter().chain(rewrite.clauses.iter().flat_map(Clause::atoms)).collect()
            }
            Body::Search(search) => vec![&search.initiators, &search.terminators, &search.condition],
        }
    }

    fn outputs(&self) -> impl Iterator<Item = &Output> {
        self.replacements().flat_map(|replacement| &replacement.output)
    }

    /// The features that the rule reads or writes: the paper's V. `all` are the declared features.
    pub fn visible_features(&self, all: FeatureSet) -> FeatureSet {
        let tested = self.atoms().into_iter().flat_map(Atom::specifications).map(Specification::features);
        let written = self.outputs().filter_map(Output::values).map(Specification::features);
        let searched =
            if let Body::Search(search) = &self.body { Some(search.output.features(all)) } else { None };
        tested.chain(written).chain(searched).collect()
    }

    /// The segments that the rule writes by name.
    pub fn literals(&self) -> impl Iterator<Item = Symbol> {
        self.outputs().filter_map(Output::named)
    }

    /// The segments that the rule looks for by name.
    pub fn sought(&self) -> impl Iterator<Item = Symbol> {
        self.atoms().into_iter().flat_map(Atom::named)
    }
}
