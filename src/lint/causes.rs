//! What can make a rule non-local, and the edit that takes each such thing away.

use super::overlap;
use crate::diagnostic::Span;
use crate::evidence::Subject;
use crate::phonology::{Block, Body, Clause, Matcher, Mode, Modifier, Pattern, Rule, Search};
use crate::resolve::{Edit, RuleText};
use crate::text::subscript_digit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A syllable is of any length, since stray segments belong to it.
    Syllable(Span),
    Star(Span),
    Tier(Span),
    Mode {
        span: Span,
        mode: Mode,
        two_sided: bool,
    },
    Terminators(Span),
    /// A clause that applies only if those before it have no site in the word.
    Otherwise(Span),
    /// `ranked` or `consuming`, under which one site can keep another from applying.
    Selection(Span, Modifier),
    /// A target of several segments, which the next can start inside.
    Overlap(Span),
}

fn syllable(rule: &Rule) -> Option<Cause> {
    let parts = rule.clauses().iter().flat_map(Clause::contexts).flat_map(Pattern::parts);
    let in_contexts =
        parts.filter_map(|part| if let Pattern::Syllable(head) = part { Some(head) } else { None });
    let targets = rule
        .clauses()
        .iter()
        .filter(|clause| clause.is_on_syllable())
        .map(|clause| &clause.replacements[0].target[0]);
    in_contexts.chain(targets).next().map(|head| Cause::Syllable(head.span))
}

/// A rule with none of these is local.
pub fn suspects(rule: &Rule, text: &RuleText, subject: &Subject) -> Vec<Cause> {
    let rewrite = match &rule.body {
        Body::Search(search) => return vec![Cause::Terminators(search.terminators.span)],
        Body::Rewrite(rewrite) => rewrite,
    };
    let mut stars: Vec<Span> = rule.stars().map(|(_, span)| span).collect();
    stars.sort_unstable();
    stars.dedup();
    let mut causes = Vec::from_iter(syllable(rule).into_iter().chain(stars.into_iter().map(Cause::Star)));
    causes.extend(rewrite.tier.as_ref().map(|tier| Cause::Tier(tier.span)));
    causes.extend(overlap::targets(rewrite, text, subject).into_iter().map(Cause::Overlap));
    causes.extend(
        rewrite.selection().and_then(|own| Some(Cause::Selection(text.modifier(own.keyword())?, own))),
    );
    if rewrite.mode != Mode::Simultaneous {
        let ahead = rewrite.mode.direction().opposite();
        let mut environments =
            rewrite.clauses.iter().flat_map(|clause| clause.environments.iter().chain(&clause.exceptions));
        let two_sided = environments.any(
            |environment| !matches!(environment.side(ahead), Pattern::Sequence(parts) if parts.is_empty()),
        );
        causes.push(Cause::Mode { span: rewrite.mode_span, mode: rewrite.mode, two_sided });
    }
    let later = rewrite.clauses.iter().find(|clause| clause.block != Block::default());
    causes.extend(later.map(|clause| Cause::Otherwise(clause.span)));
    causes
}

/// The starred item with room for just two more than it needs. `None` for a class that holds a star.
fn bounded(item: &str) -> Option<String> {
    const TWO_MORE: [char; 8] = ['²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    if let Some(item) = item.strip_suffix('*') {
        return Some(format!("{}₀²", item.trim_end()));
    }
    if let Some((_, least)) = item.strip_suffix("..").and_then(|item| item.rsplit_once('^')) {
        return Some(format!("{item}{}", least.parse::<usize>().ok()?.checked_add(2)?));
    }
    Some(format!("{item}{}", TWO_MORE.get(subscript_digit(item.chars().next_back()?)?)?))
}

/// The search stops at the neighbour, which must be what licensed it before.
fn at_neighbour(search: &Search, text: &RuleText, subject: &Subject) -> Option<Vec<Edit>> {
    let segments = &subject.cascade.segments;
    let licenses = |&segment: &_| {
        search.terminators.admits(segment, segments) && search.condition.admits(segment, segments)
    };
    let class = match search.condition.options == [Matcher::Any] {
        true => text.excerpt(search.terminators.span).to_string(),
        false => {
            subject.written_class(&subject.alphabet.iter().filter(licenses).collect(), &subject.alphabet)
        }
    };
    let line = text.keyword("trm")?;
    let condition = match text.keyword("cnd") {
        Some(_) => (search.condition.span, class),
        None => (Span { end: line.start, ..line }, format!("cnd {class}\n  ")),
    };
    Some(vec![condition, (search.terminators.span, "[]".to_string())])
}

impl Cause {
    pub fn span(self) -> Span {
        let (Cause::Star(span)
        | Cause::Tier(span)
        | Cause::Mode { span, .. }
        | Cause::Terminators(span)
        | Cause::Otherwise(span)
        | Cause::Selection(span, _)
        | Cause::Overlap(span)
        | Cause::Syllable(span)) = self;
        span
    }

    /// The first of the edits says most about it. `None` if there is no simple way.
    pub(super) fn removal(self, rule: &Rule, text: &RuleText, subject: &Subject) -> Option<Vec<Edit>> {
        match (self, &rule.body) {
            (Cause::Star(span), _) => Some(vec![(span, bounded(text.excerpt(span))?)]),
            (Cause::Tier(_), _) => Some(vec![text.with_tier(None)]),
            (Cause::Selection(span, _), _) => Some(vec![text.without_modifier(span)]),
            (Cause::Mode { .. }, _) => Some(vec![text.with_mode(Mode::Simultaneous)]),
            (Cause::Terminators(_), Body::Search(search)) => at_neighbour(search, text, subject),
            (Cause::Overlap(span), _) => {
                Some(vec![overlap::removal(span, text, &subject.grammar?.resolved.scope)?])
            }
            _ => None,
        }
    }
}
