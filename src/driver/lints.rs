//! Warnings about single rules and classes.

use super::Grammar;
use crate::classify::Reduction;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::fst::{Alphabet, Budget, Nft, TooLarge};
use crate::phonology::{Atom, Body, Rule};
use crate::resolve::Class;
use crate::text::{nfd, shortened};

impl Grammar {
    fn is_empty_in(&self, atom: &Atom, alphabet: &Alphabet) -> bool {
        !alphabet.iter().any(|segment| atom.admits(segment, &self.cascade.segments))
    }

    pub(super) fn empty_classes(&self) -> Vec<Diagnostic> {
        let (scope, segments) = (&self.resolved.scope, &self.cascade.segments);
        let help = |atom: &Atom| match segments.iter().find(|&segment| atom.admits(segment, segments)) {
            Some(outside) => format!(
                "`{}` would match, but it is not in the inventory, and no earlier rule writes it",
                segments.name(outside)
            ),
            None => {
                "an unspecified feature matches neither `+` nor `-`, and symbols have no features".to_string()
            }
        };
        let (mut warnings, mut empty_names) = (Vec::new(), Vec::new());
        // A rule that is not compiled might write a member.
        let is_judged = |class: &Class| !scope.is_standard(class.name.span) && self.too_large().is_none();
        for (key, class) in scope.classes.iter().filter(|(_, class)| is_judged(class)) {
            if let Some(atom) = class.atom().filter(|atom| self.is_empty_in(atom, &self.reachable)) {
                let message = format!("the class `{}` has no members", class.name.text);
                warnings.push(
                    Diagnostic::new(Code::EmptyClass, class.definition, message)
                        .label("no segment matches")
                        .help(help(&atom)),
                );
                empty_names.push(key);
            }
        }
        for (index, rule) in self.rules().iter().enumerate().take(self.cascade.stages.len()) {
            // A rule that scans its own output can meet what it writes.
            let scans_output = matches!(&rule.body, Body::Rewrite(rewrite) if rewrite.mode != crate::phonology::Mode::Simultaneous);
            let alphabet = self
                .cascade
                .stages
                .get(index + usize::from(scans_output))
                .map_or(&self.reachable, |stage| stage.alphabet());
            let atoms = rule.atoms();
            let natural = atoms
                .iter()
                .filter(|atom| atom.specifications().next().is_some() && self.is_empty_in(atom, alphabet));
            let mut spans: Vec<Span> =
                atoms.iter().filter(|atom| !self.is_empty_in(atom, alphabet)).map(|atom| atom.span).collect();
            for atom in natural {
                let written = self.sources().excerpt(atom.span);
                if !spans.contains(&atom.span) && !empty_names.contains(&&nfd(written)) {
                    let message =
                        format!("no segment is `{}` when rule `{}` applies", shortened(written), rule.name);
                    warnings.push(
                        Diagnostic::new(Code::EmptyClass, atom.span, message)
                            .label("this class is empty")
                            .help(help(atom)),
                    );
                    spans.push(atom.span);
                }
            }
        }
        warnings
    }

    /// Whether the rule changes no word. The writer's own record is exact but for metathesis of
    /// a segment with itself, and the like.
    pub(super) fn is_idle(&self, index: usize, budget: Budget) -> Result<bool, TooLarge> {
        const QUICK_SHARE: usize = 100;
        let stage = &self.cascade.stages[index];
        let is_idle_on = |alphabet: &Alphabet, budget: Budget| {
            let nft = stage.nft(alphabet, budget)?;
            Ok(nft.shortest_difference(&Nft::identity(alphabet), budget.beside(nft.bytes()))?.is_none())
        };
        if !self.effective[index].contains(&true) {
            return Ok(true);
        }
        is_idle_on(stage.alphabet(), budget.divided(QUICK_SHARE)).or_else(|_: TooLarge| {
            let reduction = Reduction::if_worthwhile(&[stage], stage.alphabet(), budget);
            is_idle_on(reduction.as_ref().map_or(stage.alphabet(), |reduction| &reduction.kept), budget)
        })
    }

    pub(super) fn idle_warnings(&self, index: usize, is_idle: bool) -> Vec<Diagnostic> {
        let Rule { name, name_span, body } = &self.rules()[index];
        let absent = self.rules()[index]
            .sought()
            .find(|&segment| !self.cascade.stages[index].alphabet().contains(segment));
        let absent = absent.map(|segment| {
            format!(
                "`{}` is not in the inventory, and no earlier rule writes it",
                self.cascade.segments.name(segment)
            )
        });
        if is_idle {
            let warning =
                Diagnostic::new(Code::NoChange, *name_span, format!("rule `{name}` can change nothing"))
                    .label("leaves every word as it was");
            return vec![
                warning.help("it never matches, or it writes what is already there").maybe_help(absent),
            ];
        }
        let clauses = if let Body::Rewrite(rewrite) = body { &rewrite.clauses[..] } else { &[] };
        let idle = clauses.iter().zip(&self.effective[index]).filter(|(_, effective)| !**effective);
        let warning = |span| {
            Diagnostic::new(Code::NoChange, span, format!("this clause of rule `{name}` can change nothing"))
                .help("it never matches, an earlier clause always comes first, or it writes what is already there; to make an exception, use `unless`")
        };
        idle.map(|(clause, _)| warning(clause.span)).collect()
    }
}
