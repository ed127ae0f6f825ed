//! Random grammars, as source text, so that the front end is tested too.

pub mod carriers;
mod distant;
pub mod prosodic;

pub use distant::long_distance;

use crate::compiler::Grammar;
use crate::fst::{Alphabet, Word};
use fastrand::Rng;
use std::ops::RangeInclusive;

#[derive(Clone)]
pub struct Shape {
    pub segments: RangeInclusive<usize>,
    pub rules: RangeInclusive<usize>,
    /// The most items on one side of a context.
    pub context: usize,
    pub stars: bool,
    /// Transparent marks, floating features, `else`, and SPE's abbreviations.
    pub notation: bool,
    /// Every clause holds segments by capture.
    pub captures: bool,
    /// Every rewrite rule is ranked or consuming.
    pub selecting: bool,
}

pub const ANY: Shape = Shape {
    segments: 2..=5,
    rules: 1..=3,
    context: 3,
    stars: true,
    notation: false,
    captures: false,
    selecting: false,
};
pub const NOTATION: Shape = Shape { context: 2, notation: true, ..ANY };
pub const SMALL: Shape = Shape { segments: 2..=3, rules: 1..=2, context: 2, ..ANY };

/// Checks `property` on `count` random grammars that have no errors.
pub fn for_grammars(count: usize, shape: &Shape, property: impl FnMut(&Grammar, &str, &mut Rng)) {
    for_sources(count, |random| source(shape, random), property);
}

/// The same for grammars that `write` gives.
pub fn for_sources(
    count: usize,
    write: impl Fn(&mut Rng) -> String,
    mut property: impl FnMut(&Grammar, &str, &mut Rng),
) {
    let valid = (0..count as u64 * 4).filter_map(|seed| {
        let mut random = Rng::with_seed(seed);
        let source = write(&mut random);
        let grammar = super::load(&source);
        (!grammar.has_errors() && grammar.stopped.is_none()).then(|| property(&grammar, &source, &mut random))
    });
    assert_eq!(valid.take(count).count(), count, "too few random grammars were valid");
}

pub fn word(alphabet: &Alphabet, longest: usize, random: &mut Rng) -> Word {
    (0..random.usize(..=longest)).map(|_| alphabet.symbols()[random.usize(..alphabet.size())]).collect()
}

pub fn source(shape: &Shape, random: &mut Rng) -> String {
    let names: Vec<String> = (0..random.usize(shape.segments.clone()))
        .map(|index| {
            char::from_u32(if index < 26 { 0x61 } else { 0x4e00 } + index as u32).unwrap().to_string()
        })
        .collect();
    let mut writer = Writer { random, names: &names, shape };
    let mut text = "features f g h\ngroup p = g h\n".to_string();
    for name in &names {
        let values =
            ["f", "g", "h"].map(|feature| format!("{}{feature}", writer.pick(&["+", "-", "+", "-", "0"])));
        text += &if writer.chance(8) {
            format!("symbols {name}\n")
        } else {
            format!("segment {name} = [{}]\n", values.join(" "))
        };
    }
    if shape.notation {
        text += &format!("transparent \"+\" \"=\"\nclass K = {{{}, [+h]}}\n", names[0]);
        text += writer.pick(&["", "", "floating h\n", "diacritic ː = [+h]\nfloating h\n"]);
    }
    for number in 0..writer.random.usize(shape.rules.clone()) {
        text += &if writer.chance(6) { writer.search(number) } else { writer.rewrite(number) };
    }
    text
}

struct Writer<'a> {
    random: &'a mut Rng,
    names: &'a [String],
    shape: &'a Shape,
}

impl Writer<'_> {
    fn chance(&mut self, one_in: usize) -> bool {
        self.random.usize(..one_in) == 0
    }

    fn uses_notation(&mut self, one_in: usize) -> bool {
        self.shape.notation && self.chance(one_in)
    }

    fn pick<'t>(&mut self, options: &[&'t str]) -> &'t str {
        options[self.random.usize(..options.len())]
    }

    fn segment(&mut self) -> String {
        self.names[self.random.usize(..self.names.len())].clone()
    }

    fn class(&mut self) -> String {
        if self.uses_notation(7) {
            return self.pick(&["+", "+", "{+, \"=\", [+f]}", "[K -f]"]).to_string();
        }
        match self.random.usize(..6) {
            0 => format!("{{{}, {}}}", self.segment(), self.segment()),
            1 | 2 => self.pick(&["[+f]", "[-f]", "[+g]", "[-h]", "[0g]", "[+f -g]", "[]"]).to_string(),
            _ => self.segment(),
        }
    }

    fn item(&mut self) -> String {
        if self.uses_notation(6) {
            let form = self.pick(&["X₀²", "X₁", "X^1..2", "<X>", "[<+g> -f]", "(X (X))"]);
            return form.replace('X', &self.class());
        }
        match self.random.usize(..14) {
            0 => format!("({})", self.class()),
            1 if self.shape.stars => format!("{}*", self.class()),
            2 if self.shape.stars && self.chance(2) => format!("({} {})*", self.class(), self.class()),
            3 => format!("{{#, {} {}}}", self.class(), self.class()),
            _ => self.class(),
        }
    }

    /// `near` stands next to the target, on one side.
    fn environment(&mut self, near: &str) -> String {
        let mut sides = [0, 1].map(|_| {
            let items: Vec<String> =
                (0..self.random.usize(..=self.shape.context)).map(|_| self.item()).collect();
            items.into_iter().chain(self.chance(7).then(|| "#".to_string())).collect::<Vec<_>>()
        });
        sides[self.random.usize(..2)].insert(0, near.to_string());
        sides[0].reverse();
        format!("{} _ {}", sides[0].join(" "), sides[1].join(" "))
    }

    fn clause_with_captures(&mut self, on_tier: bool) -> String {
        const FORMS: [&str; 17] = [
            "A$1 -> ∅ / _ $1",
            "A$1 -> X / $1 B _",
            "A$1 -> [+g] / $1 _ | _ B $1",
            "A$1 -> X unless $1 (B) _",
            "A -> $1 / B$1 _ unless _ $1",
            "A -> X / B$1 _ $1",
            "[αf]$1 -> [-αg] / _ B$2 unless $2 _ | _ $1",
            "A -> $1 / B$1 (A) _",
            "A$1 B$2 -> ∅ / _ $1 $2",
            "A$1 B$2 -> $2 $1 / _ #",
            "A$1 $1 -> $1 X",
            "A$1 (B) A$2 -> $2 X $1 $1",
            "∅ -> $1 $2 / # _ A$1 B$2",
            "∅ -> $2 $1 / A$1 B$2 _ #",
            "∅ -> X / A$1 _ $1",
            "∅ -> $1 / X$1 {Y}* _ #",
            "A$1 B -> [-f] [+h] / _ Y* $1",
        ];
        let form = self.pick(&FORMS[..if on_tier { 8 } else { FORMS.len() }]).to_string();
        let filled = form.replace('A', &self.class()).replace('B', &self.class());
        format!("  {}\n", filled.replace('X', &self.segment()).replace('Y', &self.segment()))
    }

    fn clause(&mut self, on_tier: bool) -> String {
        if self.shape.captures {
            return self.clause_with_captures(on_tier);
        }
        let (a, b, x, y) = (self.class(), self.class(), self.segment(), self.segment());
        let (change, near) = match self.random.usize(if on_tier { 0..9 } else { 0..15 }) {
            0 | 1 => (format!("{a} -> {x}"), String::new()),
            2 => (format!("{a} -> ∅"), String::new()),
            3 => (format!("{a} -> {}", self.pick(&["[+f]", "[-g]", "[0h]", "[-f +h]"])), String::new()),
            4 => (format!("{a} -> {}", self.pick(&["[αf]", "[-αg]"])), "[αf]".to_string()),
            5 => (format!("{a} -> [αp]"), "[αp]".to_string()),
            6 => (format!("{{{x}, {y}}} -> {{{y}, {x} {x}}}"), String::new()),
            7 => (format!("{a}$1 -> ∅"), "$1".to_string()),
            8 => (format!("[αg] -> [-αh] {x}"), String::new()),
            9 => (format!("∅ -> {x}"), String::new()),
            10 => ("∅ -> $1".to_string(), format!("{a}$1")),
            11 => (format!("{a}$1 {b}$2 -> {}", self.pick(&["$2 $1", "$1", "$1 $2 $1"])), String::new()),
            12 => (format!("{a} ({b}) -> {x}"), String::new()),
            13 => (format!("{{{a}, {x} {b}}} -> {y} {x}"), String::new()),
            _ => (format!("{a} {b} -> {x} [+g]"), String::new()),
        };
        let mut text = format!("  {change} / {}", self.environment(&near));
        if self.chance(6) {
            text += &format!(" | {}", self.environment(&near));
        }
        if self.chance(6) {
            let near = self.pick(&["", "", "[αf]"]).replace('α', if near.contains('p') { "β" } else { "α" });
            text += &format!(" unless {}", self.environment(&near));
        }
        text + "\n"
    }

    fn selecting_rule(&mut self, number: usize) -> String {
        let (modifier, tier) =
            (self.pick(&["ranked", "consuming"]), self.chance(6).then(|| format!("on {}", self.class())));
        let mut clauses = String::new();
        for count in 0..self.random.usize(1..=4) {
            let clause = self.clause(tier.is_some() && modifier != "ranked");
            let outer = if self.chance(4) && !clause.contains("unless") {
                format!(" / {}", self.environment(""))
            } else {
                String::new()
            };
            let is_block = count > 0 && modifier == "ranked" && self.chance(6);
            clauses += &format!("{}{}{outer}\n", if is_block { "else\n" } else { "" }, clause.trim_end());
        }
        format!("rule r{number} {modifier} {}:\n{clauses}", tier.unwrap_or_default())
    }

    fn rewrite(&mut self, number: usize) -> String {
        if self.shape.selecting {
            return self.selecting_rule(number);
        }
        let mode = self.pick(&["", "", "ltr", "rtl"]);
        let tier = (self.shape.stars && self.chance(6)).then(|| format!("on {}", self.class()));
        let mut clauses: String =
            (0..if self.chance(4) { 2 } else { 1 }).map(|_| self.clause(tier.is_some())).collect();
        while self.uses_notation(4) {
            clauses += &format!("else\n{}", self.clause(tier.is_some()));
        }
        let modifier = if self.uses_notation(3) { self.pick(&["nearest", "disjunctive"]) } else { "" };
        format!("rule r{number} {mode} {modifier} {}:\n{clauses}", tier.unwrap_or_default())
    }

    fn search(&mut self, number: usize) -> String {
        let out = self.pick(&[
            "inr ⊔ π{g}(trm)",
            "(inr \\ {+f -f}) ⊔ π{f}(trm)",
            "trm ⊔ inr",
            "inr \\ trm",
            "π{p}(inr) ⊔ {-f}",
        ]);
        let terminators = if self.shape.stars { self.class() } else { "[]".to_string() };
        let terminators = if self.uses_notation(2) { format!("{{{terminators}, #}}") } else { terminators };
        let direction = self.pick(&["left", "right"]);
        format!(
            "search r{number}:\n  inr {}\n  trm {terminators}\n  dir {direction}\n  out {out}\n  cnd {}\n",
            self.class(),
            self.class()
        )
    }
}
