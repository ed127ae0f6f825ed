//! The `Feature`, `Symbol` and `Diacritic` lines: what they declare, and the statements that they become.

use super::sounds::{ABSENT, Feature, FeatureId, FeatureKind, MINUS, Mark, PLUS, Sounds, Values};
use super::tokens::{Cursor, Statement, Token};
use crate::diagnostic::Span;
use crate::import::draft::Line;
use crate::import::files::Files;
use crate::import::names::{Names, Namespace, identifier, is_writable};
use crate::import::obstacle::{Checked, Construct, Invalid, Wanted, refuse};
use crate::import::tree;
use crate::limits::{self, Excess};
use crate::syntax::ast::{self, Bundle, Name, Sign};
use crate::text::{CARRIER, is_mark, nfc, nfd, with_carrier};
use std::collections::BTreeSet;

type Reading = fn(&mut Declarer, &mut Cursor) -> Checked<Vec<ast::Statement>>;

const KINDS: [(&str, Reading); 3] =
    [("feature", Declarer::features), ("symbol", Declarer::symbols), ("diacritic", Declarer::diacritic)];

/// A keyword can also be a sound, or start the name of a rule.
pub fn declares(keyword: &str, tokens: &[Token]) -> bool {
    let mut cursor = Cursor::new(tokens);
    cursor.keyword(keyword)
        && !cursor.touches()
        && cursor.signs().all(|(sign, _)| !matches!(sign, Some("=>" | ":")))
}

pub fn is_declaration(statement: &Statement) -> bool {
    KINDS.iter().any(|(keyword, _)| declares(keyword, &statement.tokens))
}

pub fn declare(statements: &[Statement], files: &mut Files) -> (Sounds, Vec<Line>) {
    let (mut declarer, mut lines) = (Declarer::default(), Vec::new());
    for Statement { tokens, remarks } in statements {
        let mut cursor = Cursor::new(tokens);
        let Some((_, read)) = KINDS.iter().find(|(keyword, _)| cursor.keyword(keyword)) else { continue };
        let written = read(&mut declarer, &mut cursor).and_then(|written| cursor.end().map(|()| written));
        let origin = tokens[0].span.to(cursor.last);
        lines.extend(
            remarks.around(
                files.noting(written).into_iter().flatten().map(|own| Line::of(own, origin)).collect(),
            ),
        );
    }
    declarer.check_together(files);
    declarer.sounds.sort_into_families(declarer.symbol_places.iter().map(|(symbol, _)| symbol));
    (declarer.sounds, lines)
}

/// How a grammar says it.
pub fn written_value(sounds: &Sounds, feature: FeatureId, value: usize) -> ast::Value {
    let Feature { name, kind } = &sounds.features[feature.0];
    let (sign, name) = match (kind, value) {
        (FeatureKind::Multivalent { absent: Some(absent), .. }, ABSENT) => (Sign::Plus, absent),
        (FeatureKind::Univalent, ABSENT) | (FeatureKind::Binary { .. }, MINUS) => (Sign::Minus, name),
        (_, ABSENT) => (Sign::Zero, name),
        (FeatureKind::Multivalent { values, .. }, _) => (Sign::Plus, &values[value - 1]),
        _ => (Sign::Plus, name),
    };
    tree::value(Some(sign), identifier(name))
}

/// For those of the features that are binary.
pub fn groups(sounds: &Sounds, features: impl IntoIterator<Item = FeatureId>) -> Vec<Line> {
    let group = |feature: FeatureId| {
        let Feature { name, kind: FeatureKind::Binary { group } } = &sounds.features[feature.0] else {
            return None;
        };
        Some(Line::of(
            ast::Statement::Group { name: identifier(group), members: vec![identifier(name)] },
            Span::default(),
        ))
    };
    features.into_iter().filter_map(group).collect()
}

pub fn written_mark(mark: &Mark) -> Name {
    let text =
        if mark.is_before { format!("{}{CARRIER}", nfc(&mark.text)) } else { with_carrier(&nfc(&mark.text)) };
    if Names::default().segment(&mark.text).quoted { tree::quoted(&text) } else { tree::name(&text) }
}

/// One value in a matrix, with its sign or star.
pub fn value(cursor: &mut Cursor, sounds: &Sounds) -> Checked<(FeatureId, usize)> {
    let (start, sign) = (cursor.here(), ["+", "-", "*"].into_iter().find(|sign| cursor.take(sign)));
    let name = sign.unwrap_or_default().to_string() + cursor.name()?;
    sounds
        .value_names
        .get(&name)
        .map_or_else(|| refuse(start.to(cursor.last), Invalid::Undeclared(name)), |&found| Ok(found))
}

/// Whether the grammar can name it as one letter, symbol or mark.
pub fn check_writable(text: &str, span: Span) -> Checked<()> {
    let is_fine = is_writable(text) && !text.contains(|c: char| c == CARRIER || c.is_whitespace());
    if is_fine { Ok(()) } else { refuse(span, Construct::UnwritableName(nfc(text))) }
}

#[derive(Default)]
struct Declarer {
    sounds: Sounds,
    feature_names: Namespace,
    matrices: BTreeSet<Values>,
    symbol_places: Vec<(String, Span)>,
    /// For each mark, and whether it is `(first)`.
    mark_places: Vec<(Span, bool)>,
    syllable_places: Vec<Span>,
}

impl Declarer {
    fn features(&mut self, cursor: &mut Cursor) -> Checked<Vec<ast::Statement>> {
        let mut written = Vec::new();
        loop {
            // The rules can still be read, so that their own obstacles are found.
            let start = cursor.here();
            let of_syllables = (cursor.take("(") && cursor.keyword("syllable") && cursor.take(")"))
                .then(|| start.to(cursor.last));
            match (self.feature(cursor)?, written.last_mut()) {
                (
                    ast::Statement::Features { mut names, privative },
                    Some(ast::Statement::Features { names: earlier, privative: same }),
                ) if privative == *same => earlier.append(&mut names),
                (statement, _) => written.push(statement),
            }
            self.syllable_places.extend(of_syllables);
            if !cursor.take(",") {
                return Ok(written);
            }
        }
    }

    fn feature(&mut self, cursor: &mut Cursor) -> Checked<ast::Statement> {
        let (id, is_univalent, name) =
            (FeatureId(self.sounds.features.len()), cursor.take("+"), cursor.name()?);
        self.name_value(format!("*{name}"), (id, ABSENT), cursor.last)?;
        if is_univalent || !cursor.take("(") {
            self.name_value(format!("+{name}"), (id, PLUS), cursor.last)?;
            self.name_value(
                format!("-{name}"),
                (id, if is_univalent { ABSENT } else { MINUS }),
                cursor.last,
            )?;
            let name = self.feature_names.claim(name);
            let kind = match is_univalent {
                true => FeatureKind::Univalent,
                false => FeatureKind::Binary { group: self.feature_names.claim(&format!("{name}-value")) },
            };
            let names = vec![vec![identifier(&name)]];
            self.sounds.features.push(Feature { name, kind });
            return Ok(ast::Statement::Features { names, privative: is_univalent });
        }
        let (mut absent, mut values) = (None, Vec::new());
        let listed = (|| loop {
            let (is_absent, value) = (cursor.take("*"), cursor.name()?);
            self.name_value(
                value.to_string(),
                (id, if is_absent { ABSENT } else { values.len() + 1 }),
                cursor.last,
            )?;
            let own = self.feature_names.claim(value);
            if is_absent {
                absent = Some(own)
            } else {
                values.push(own)
            }
            if !cursor.take(",") {
                return cursor.expect(")");
            }
        })();
        let name = self.feature_names.claim(name);
        let statement = ast::Statement::Multivalued {
            name: identifier(&name),
            default: absent.as_deref().map(identifier),
            values: values.iter().map(|value| identifier(value)).collect(),
        };
        self.sounds.features.push(Feature { name, kind: FeatureKind::Multivalent { absent, values } });
        listed.map(|()| statement)
    }

    fn name_value(&mut self, name: String, value: (FeatureId, usize), span: Span) -> Checked<()> {
        /// `+f`, `-f` and `*f`.
        const NAMES_OF_A_FEATURE: usize = 3;
        if self.sounds.value_names.contains_key(&name) {
            return refuse(span, Invalid::Repeated(name.trim_start_matches('*').to_string()));
        }
        if self.sounds.value_names.len() >= NAMES_OF_A_FEATURE * limits::FEATURES {
            return refuse(span, Excess::Features);
        }
        self.sounds.value_names.insert(name, value);
        Ok(())
    }

    fn matrix(&self, cursor: &mut Cursor) -> Checked<Vec<(FeatureId, usize)>> {
        let mut values: Vec<(FeatureId, usize)> = Vec::new();
        cursor.expect("[")?;
        while !cursor.take("]") {
            let (feature, own) = value(cursor, &self.sounds)?;
            if values.iter().any(|earlier| earlier.0 == feature) {
                return refuse(cursor.last, Invalid::Repeated(self.sounds.features[feature.0].name.clone()));
            }
            values.push((feature, own));
        }
        Ok(values)
    }

    fn bundle(&self, values: &[(FeatureId, usize)]) -> Bundle {
        tree::bundle(
            values.iter().map(|&(feature, value)| written_value(&self.sounds, feature, value)).collect(),
        )
    }

    fn symbols(&mut self, cursor: &mut Cursor) -> Checked<Vec<ast::Statement>> {
        let mut names = Vec::new();
        loop {
            let written = cursor.name()?;
            let symbol = nfd(written);
            let span = cursor.last;
            // Lexurgy would not find it in a composed word. A single letter it finds in either form.
            if nfc(written) != written && nfc(written).chars().count() > 1 {
                return refuse(span, Construct::DecomposedSymbol(nfc(written)));
            }
            check_writable(&symbol, span)?;
            if self.sounds.symbols.len() >= limits::SEGMENTS {
                return refuse(span, Excess::Segments);
            }
            if self.sounds.symbols.insert(symbol.clone(), None).is_some() {
                return refuse(span, Invalid::Repeated(nfc(&symbol)));
            }
            self.sounds.spellings.extend([written.to_string(), symbol.clone()]);
            let name = Names::default().segment(&symbol);
            self.symbol_places.push((symbol.clone(), span));
            if names.is_empty() && cursor.sign() == Some("[") {
                let listed = self.matrix(cursor)?;
                let values = Values::from_iter(listed.iter().copied().filter(|value| value.1 != ABSENT));
                if !self.matrices.insert(values.clone()) {
                    return refuse(span.to(cursor.last), Invalid::SameMatrix);
                }
                self.sounds.symbols.insert(symbol, Some(values));
                return Ok(vec![ast::Statement::Segment {
                    name,
                    base: None,
                    values: Some(self.bundle(&listed)),
                }]);
            }
            names.push(name);
            if !cursor.take(",") {
                return Ok(vec![ast::Statement::Letters(names)]);
            }
        }
    }

    fn diacritic(&mut self, cursor: &mut Cursor) -> Checked<Vec<ast::Statement>> {
        let (text, span) = (nfd(cursor.name()?), cursor.last);
        let mut options = Vec::new();
        let mut read_options = |cursor: &mut Cursor| {
            while cursor.take("(") {
                let option =
                    ["before", "first", "floating"].into_iter().find(|option| cursor.keyword(option));
                options.push(option.map_or_else(|| cursor.expected(Wanted::Placement), Ok)?);
                cursor.expect(")")?;
            }
            Checked::Ok(())
        };
        read_options(cursor)?;
        let values = self.matrix(cursor)?;
        read_options(cursor)?;
        check_writable(&text, span)?;
        let [is_before, is_first, is_floating] =
            ["before", "first", "floating"].map(|option| options.contains(&option));
        if is_before && text.starts_with(is_mark) {
            return refuse(span, Construct::AccentBefore);
        }
        if self.sounds.marks.iter().any(|mark| mark.text == text) {
            return refuse(span, Invalid::Repeated(nfc(&text)));
        }
        if self.sounds.marks.len() >= limits::FEATURES {
            return refuse(span, Excess::Diacritics);
        }
        let mark = Mark { text, values: values.iter().copied().collect(), is_before, is_floating };
        let statement = ast::Statement::Diacritic {
            marks: vec![written_mark(&mark)],
            values: self.bundle(&values),
            bases: None,
        };
        self.sounds.marks.push(mark);
        self.mark_places.push((span, is_first));
        Ok(vec![statement])
    }

    fn check_together(&self, files: &mut Files) {
        let Sounds { marks, .. } = &self.sounds;
        self.syllable_places.iter().for_each(|&span| files.report(span, Construct::Syllables));
        for (symbol, span) in &self.symbol_places {
            if marks.iter().any(|mark| symbol.contains(&mark.text)) {
                files.report(*span, Construct::MarkInsideSymbol(nfc(symbol)));
            }
        }
        let long_symbol =
            self.sounds.symbols.keys().map(|symbol| nfc(symbol)).find(|symbol| symbol.chars().count() > 1);
        for (place, (mark, &(span, is_first))) in marks.iter().zip(&self.mark_places).enumerate() {
            if let Some(symbol) = long_symbol.as_ref().filter(|_| is_first) {
                files.report(span, Construct::FirstMark(symbol.clone()));
            }
            let overlaps = |other: &&Mark| {
                other.values.keys().any(|own| mark.values.contains_key(own))
                    && !other.values.keys().eq(mark.values.keys())
            };
            if let Some(other) = marks[..place].iter().find(overlaps) {
                files.report(
                    span,
                    Construct::OverlappingMarks([&other.text, &mark.text].map(|text| nfc(text))),
                );
            }
            // It would be written before the other, whichever is declared first.
            if is_first
                && marks[..place].iter().zip(&self.mark_places).any(|(other, own)| !other.is_before && !own.1)
            {
                files.report(span, Construct::FirstMarkLate);
            }
        }
    }
}
