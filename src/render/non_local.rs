//! The warnings for a rule, and for a cascade, that is neither ISL nor OSL.

use super::diagnostic::{Diagnostic, Remedy};
use super::verdicts::{among_members, instead, sees_neighbours, the_tier};
use super::witness::{distance_note, examples, table};
use super::words::{as_sentences, counted, listed, quoted};
use super::{Voice, causes, repairs, sides};
use crate::classify::{CULPRIT_ATTEMPTS, Tape, Unproved};
use crate::diagnostic::{Code, FileId, Sources, Span};
use crate::evidence::{Distance, Judgement, NamedTier, Sides};
use crate::lint::{Advice, Blame, Change};
use crate::resolve::Claim;
use crate::text::grouped;

fn shown_by(warning: Diagnostic, introduction: &str, distance: Option<&Distance>) -> Diagnostic {
    warning
        .note(format!("{introduction}{}", distance_note(distance)))
        .witness(examples(distance.map(|found| &found.words)))
}

/// The line that accepts the verdict, and where it goes: after the rule, or else at the end of the grammar.
fn acceptance(
    name: &str,
    tier: Option<&NamedTier>,
    rule: Option<Span>,
    sources: &Sources,
) -> (String, Remedy) {
    let claim = match tier.map(|named| named.tier.tape) {
        Some(Tape::Input) => Claim::TierIsl,
        Some(Tape::Output) => Claim::TierOsl,
        None => Claim::NonLocal,
    };
    let (line, file) = (format!("expect {name} {}", claim.keyword()), FileId::ROOT);
    let last =
        rule.filter(|span| span.file == file).map_or(sources.text(file).trim_end().len(), |span| span.end);
    let end = sources.line_bytes(file, sources.line_of(file, last)).end;
    let fix = Remedy {
        title: format!("Add `{line}`"),
        span: Span { file, start: end, end },
        text: format!("\n{line}"),
        keeps_outputs: true,
    };
    (format!("say so with `{line}`."), fix)
}

/// One sentence, and the two words if there are any.
fn briefly(warning: Diagnostic, sentence: &str, distance: Option<&Distance>) -> Diagnostic {
    let words = distance.map(|found| &found.words);
    let note = words.map_or(format!("{sentence}."), |words| format!("{sentence}:\n{}", table(words)));
    warning.note(note).witness(examples(words))
}

/// The short form, for what is local on a tier.
fn on_tier(
    warning: Diagnostic,
    named @ NamedTier { tier, .. }: &NamedTier,
    distance: Option<&Distance>,
) -> Diagnostic {
    let (last, matter) = match tier.k - 1 {
        1 => ("segment".to_string(), "matters"),
        count => (counted(count, "segment"), "matter"),
    };
    let meaning = match named.is_syllables() {
        true => format!(
            "a window of {} is enough, but a syllable can be of any length",
            counted(tier.k, "syllable")
        ),
        false => format!(
            "going {}, only the last {last} {} on that tier {matter}, however far back",
            tier.direction.reading(),
            if tier.tape == Tape::Input { "read" } else { "written" }
        ),
    };
    briefly(warning, &meaning, distance)
}

/// The witness, and what the function is instead.
fn at_length(warning: Diagnostic, judgement: &Judgement, distance: Option<&Distance>) -> Diagnostic {
    match &judgement.sides {
        Some(Sides::AtOnce(words)) => {
            warning.note(sides::at_once(words)).witness(examples(distance.map(|found| &found.words)))
        }
        _ => shown_by(warning, "", distance).note(instead(judgement)),
    }
}

pub fn parse(
    span: Span,
    judgement: &Judgement,
    distance: Option<&Distance>,
    sources: &Sources,
) -> Diagnostic {
    let warning = Diagnostic::new(Code::NonLocal, span, "the parse into syllables is not local")
        .label("the part of a syllable that a segment is can depend on segments at any distance");
    let (accept, fix) = acceptance(Judgement::PARSE, None, None, sources);
    at_length(warning, judgement, distance)
        .help(format!("a starred part does that, and so do nuclei that can overlap, as those of `V (V)` can. If that is meant, {accept}"))
        .fixes([fix])
}

const CASCADE: &str = "each rule is local, but the cascade is not";

impl Voice<'_> {
    pub(super) fn non_local_rule(
        self,
        span: Span,
        judgement: &Judgement,
        advice @ Advice { causes, repairs, .. }: &Advice,
        distance: Option<&Distance>,
        sources: &Sources,
    ) -> Diagnostic {
        let (tier, projected) = (judgement.tiers.first(), judgement.among_members());
        let claim = match (tier, projected) {
            (Some(tier), _) => format!("is local on {}, though not among all segments", the_tier(tier)),
            (None, Some((class, _))) => {
                format!("{}, but these can be far off", sees_neighbours(class))
            }
            (None, None) => format!("is not local{}", causes::because(advice)),
        };
        let warning = Diagnostic::new(Code::NonLocal, span, format!("rule `{}` {claim}", judgement.name))
            .label(causes.first().copied().map(causes::label).unwrap_or_default());
        let warning = match (tier, projected) {
            (Some(tier), _) => on_tier(warning, tier, distance),
            (None, Some((_, verdict))) => {
                briefly(warning, &among_members(verdict, &judgement.tiers), distance)
            }
            (None, None) => {
                let warning = causes
                    .iter()
                    .skip(1)
                    .fold(warning, |warning, &cause| warning.related(cause.span(), causes::label(cause)));
                let warning = at_length(warning, judgement, distance);
                advice.untried.iter().fold(warning, |warning, &limit| {
                    warning.note(format!(
                        "an edit that might make it local was not tried: it is {}.",
                        self.over_limit(limit)
                    ))
                })
            }
        };
        let (accept, fix) = acceptance(
            sources.excerpt(advice.name),
            tier.filter(|_| !advice.is_repeated),
            Some(advice.span),
            sources,
        );
        // One who wrote a tier's rule with a star hardly wants it cut short, and the editor still offers that.
        let (shown, others): (Vec<_>, Vec<_>) = repairs.iter().partition(|repair| {
            (tier.is_none() && projected.is_none()) || matches!(repair.change, Change::None)
        });
        let mut help: Vec<String> =
            shown.iter().map(|repair| repairs::offer(repair, advice.reach, sources)).collect();
        help.push(format!("if the long distance is meant, {accept}"));
        let remedy = |repair| repairs::remedy(repair, advice.span, advice.reach, sources);
        warning
            .help(as_sentences(help))
            .fixes(shown.into_iter().map(remedy))
            .fixes([fix])
            .fixes(others.into_iter().map(remedy))
    }

    pub(super) fn non_local_cascade(
        self,
        span: Span,
        judgement: &Judgement,
        blame: Option<&Blame>,
        distance: Option<&Distance>,
        sources: &Sources,
    ) -> Diagnostic {
        let warning = match blame {
            Some(blame) => self.blamed(span, blame, distance),
            None => shown_by(Diagnostic::new(Code::NonLocal, span, CASCADE), "", distance)
                .note("the search for the rules that are to blame went over its share of the limits."),
        };
        let (accept, fix) = acceptance(Judgement::CASCADE, judgement.tiers.first(), None, sources);
        warning
            .note(format!("as a whole, {}", instead(judgement)))
            .help(format!(
                "locality is not kept when rules are chained: a deletion, for one, can bring distant segments together. \
                 If that is meant, {accept}"
            ))
            .fixes([fix])
    }

    fn blamed(
        self,
        span: Span,
        Blame { rules, smallest, irreducible }: &Blame,
        distance: Option<&Distance>,
    ) -> Diagnostic {
        let names = listed(rules.iter().map(|rule| quoted(&rule.what)), "and");
        let (claim, open) = match (smallest, irreducible) {
            (Ok(()), _) => ("; no smaller set of rules is", None),
            (Err(unproved), Ok(())) => {
                ("; none of them can be left out", Some(("a smaller set of other rules", unproved)))
            }
            (_, Err(unproved)) => ("", Some(("a part of this set", unproved))),
        };
        let warning = match rules.len() {
            // Only with syllables: the rule is local on parsed words.
            1 => Diagnostic::new(
                Code::NonLocal,
                span,
                format!("{CASCADE}: {names} and the parse together make it non-local"),
            )
            .label("what this rule asks about its syllables can depend on distant segments"),
            _ => Diagnostic::new(
                Code::NonLocal,
                span,
                format!("{CASCADE}: {names} together make it non-local"),
            )
            .label(format!("with this rule the set is non-local{claim}")),
        };
        let earlier = &rules[..rules.len() - 1];
        let warning = earlier
            .iter()
            .fold(warning, |warning, rule| warning.related(rule.span, "this rule applies first"));
        let warning = shown_by(warning, "under these rules alone, ", distance);
        let Some((what, unproved)) = open else { return warning };
        let why = match unproved {
            Unproved::TooManySets => format!("the search stops after {} sets", grouped(CULPRIT_ATTEMPTS)),
            Unproved::Undecided(limit) => format!("one that was tried is {}", self.over_limit(*limit)),
        };
        warning.note(format!("{what} may be non-local too: {why}."))
    }
}
