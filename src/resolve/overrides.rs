//! A grammar's own declaration hides the library's of the same name.

use super::collect::Entry;
use super::library::{Letters, Module, USUAL};
use super::scope::Scope;
use crate::diagnostic::Span;
use crate::phonology::{Bundle, Diacritic, Origin};
use crate::syntax::ast::{Name, Statement};
use crate::text::{CARRIER, is_mark, is_modifier, nfd};

pub fn bare_mark(name: &Name) -> String {
    nfd(&name.text).replace(CARRIER, "")
}

fn is_raised_letter(text: &str) -> bool {
    text.parse().is_ok_and(|c| is_modifier(c) && !is_mark(c))
}

impl Scope {
    pub fn is_standard(&self, span: Span) -> bool {
        self.module_at(span).is_some()
    }

    pub(super) fn is_in(&self, module: &str, span: Span) -> bool {
        self.module_at(span).is_some_and(|own| own.name == module)
    }

    fn module_at(&self, span: Span) -> Option<&Module> {
        self.modules.iter().find(|(file, _)| *file == span.file).map(|(_, module)| module)
    }

    pub fn uses(&self, module: &str) -> bool {
        self.modules.iter().any(|(_, used)| used.name == module)
    }

    /// Notes what the grammar declares itself, wherever that stands.
    pub(super) fn hide_overridden(&mut self, entries: &[Entry]) {
        for entry in entries.iter().filter(|_| !self.modules.is_empty()) {
            let is_own = |name: &&Name| !self.is_standard(name.span);
            if let Entry::Statement(Statement::Diacritic { marks, .. }) = entry {
                let marks: Vec<String> = marks.iter().filter(is_own).map(bare_mark).collect();
                self.library.hidden_marks.extend(marks);
            } else {
                let names: Vec<String> =
                    entry.declared().into_iter().filter(is_own).map(|name| nfd(&name.text)).collect();
                self.library.hidden_names.extend(names);
            }
        }
    }

    pub(super) fn declare_standard_segment(&mut self, name: &Name, base: Option<&Name>, bundle: Bundle) {
        let (key, letters) =
            (nfd(&name.text), self.module_at(name.span).map_or(USUAL, |module| module.segments));
        let respelled = base.and_then(|base| self.library.segments.get(&nfd(&base.text))?.1);
        let respelled = respelled
            .filter(|&known| letters == Letters::Respell && self.segments.bundle(known) == Some(bundle));
        // A name such as `tˢ` is its base with a raised letter. It gives way to the grammar's own use of either.
        let raised = base.and_then(|base| key.strip_prefix(&base.text)).filter(|rest| is_raised_letter(rest));
        let is_hidden =
            |name: &str| self.library.hidden_names.contains(name) || self.library.hidden_marks.contains(name);
        if raised.is_some_and(is_hidden)
            || (raised.is_some() && base.is_some_and(|base| is_hidden(&base.text)))
        {
            return;
        }
        let segment = (!self.library.hidden_names.contains(&key)).then(|| {
            self.name_at_span(&key, name.span);
            let origin = match (letters, raised) {
                (Letters::Declare(origin), _) => origin,
                (Letters::Respell, Some(raised)) => {
                    self.write_accents_before(raised);
                    Origin::Variant
                }
                (Letters::Respell, None) => Origin::Declared,
            };
            respelled
                .inspect(|&known| self.segments.respell(known, &name.text))
                .unwrap_or_else(|| self.segments.add(&name.text, Some(bundle), origin))
        });
        let is_everyday =
            letters == USUAL && (bundle.specified() & self.segments.features.privative).is_empty();
        self.library.replaced.extend((segment.is_none() && is_everyday).then(|| key.clone()));
        self.library.segments.insert(key, (bundle, segment));
    }

    /// An accent on `tˢ` stands on the `t`, as it does on `tʰ`.
    fn write_accents_before(&mut self, raised: &str) {
        let diacritics = &mut self.segments.diacritics;
        let found = diacritics.iter().find(|(_, known)| !known.is_preposed && known.mark == raised);
        if let Some((_, known)) = found {
            diacritics.declare(Diacritic { is_ordinary: true, ..known.clone() });
        }
    }

    /// The library's segment of this name, in the library and until the grammar has declared its own.
    pub(super) fn standard_bundle(&self, name: &Name) -> Option<Bundle> {
        let key = nfd(&name.text);
        let is_meant = self.is_standard(name.span) || !self.name_spans.contains_key(&key);
        self.library.segments.get(&key).filter(|_| is_meant).map(|known| known.0)
    }
}
