//! Warnings, false `expect` lines, and faults in phonc itself.

use super::diagnostic::Diagnostic;
use super::words::listed;
use super::{Voice, idle, intent, non_local, results, stable, verdicts};
use crate::analysis::Disagreement;
use crate::diagnostic::{Code, Example, Located, Sources, Span};
use crate::evidence::Judgement;
use crate::lint::Expected;
use crate::lint::Finding;
use crate::resolve::Claim;
use crate::runtime::UNMAPPED;
use crate::settings::Term;

fn disagreement(Disagreement { word, compiled, interpreted }: &Disagreement) -> String {
    format!(
        "internal error: the compiled rules map `{word}` to `{compiled}`, but the reference interpreter gives `{}`",
        interpreted.as_deref().unwrap_or(UNMAPPED)
    )
}

impl Voice<'_> {
    pub fn finding(self, &Located { span, ref what }: &Located<Finding>, sources: &Sources) -> Diagnostic {
        let says = |code, message: String| Diagnostic::new(code, span, message);
        match what {
            Finding::EmptyClass { class, why } => {
                says(Code::EmptyClass, format!("the class `{class}` has no members"))
                    .label("no segment matches")
                    .help(idle::no_match(why))
            }
            Finding::EmptyItem { rule, why } => idle::item(span, rule, why, sources),
            Finding::IdleRule { rule, why } => {
                let warning = says(Code::NoChange, format!("rule `{rule}` can change nothing"))
                    .label("leaves every word as it was");
                idle::with_reason(idle::offering_phrasal(warning, why, sources), why, sources)
            }
            Finding::IdleClause { rule, why } => idle::with_reason(
                says(Code::NoChange, format!("this clause of rule `{rule}` can change nothing")),
                why,
                sources,
            ),
            Finding::NeverApplies { rule, is_open } => {
                let among =
                    if *is_open { ", among the segments that are declared or named in a rule" } else { "" };
                let message = format!(
                    "rule `{rule}` never applies: the rules before it leave nothing for it to change{among}"
                );
                says(Code::NeverApplies, message)
                    .label("no word reaches this rule in a form that it changes")
                    .help(format!(
                        "move it earlier, or remove it; {} shows which rules bleed it",
                        self.name(Term::Order(None))
                    ))
            }
            Finding::OddResult(found) => results::odd(span, found),
            Finding::FarNearest(found) => results::far_nearest(span, found),
            Finding::SeveralStresses(found) => intent::several_stresses(span, found),
            Finding::Stranded(found) => stable::stranded(span, found),
            Finding::Mend(found) => intent::mend(span, found),
            Finding::MarkedTwin { rule, source, marked, plain, is_plain_listed } => {
                let listing = if *is_plain_listed { "list it first" } else { "add it to the inventory" };
                says(Code::TwinSegments, format!("rule `{rule}` turns `{source}` into `{marked}`, though `{plain}` has the same features"))
                    .help(format!(
                        "of two such, the first in the inventory is taken. For `{plain}`, {listing}: `{plain} {marked}`; if \
                         `{marked}` is meant, name it: `{source} -> {marked}`"
                    ))
            }
            Finding::NonLocalRule { judgement, advice, distance } => {
                self.non_local_rule(span, judgement, advice, distance.as_deref(), sources)
            }
            Finding::NonLocalCascade { judgement, blame, distance } => {
                self.non_local_cascade(span, judgement, blame.as_ref(), distance.as_deref(), sources)
            }
            Finding::NonLocalParse { judgement, distance } => {
                non_local::parse(span, judgement, distance.as_deref(), sources)
            }
            Finding::Expectation { subject, claim, k, is_refuted, judgement } => {
                self.expectation(span, subject, *claim, *k, *is_refuted, judgement)
            }
            Finding::Internal(fault) => {
                let output = fault.interpreted.as_deref().unwrap_or(UNMAPPED).to_string();
                says(Code::Internal, disagreement(fault))
                    .label("what phonc found out about this cannot be trusted")
                    .help(self.please_report())
                    .witness(vec![Example { input: fault.word.clone(), output }])
            }
        }
    }

    fn expectation(
        self,
        span: Span,
        subject: &Expected,
        claim: Claim,
        k: Option<usize>,
        is_refuted: bool,
        judgement: &Judgement,
    ) -> Diagnostic {
        let is_about_tiers = claim.is_about_tiers();
        let within = k.map(|k| format!(" with k up to {k}")).unwrap_or_default();
        let k = k.map(|k| format!("{k}-")).unwrap_or_default();
        let claim = match claim {
            Claim::Isl => format!("{k}ISL"),
            Claim::LeftOsl => format!("left {k}OSL"),
            Claim::RightOsl => format!("right {k}OSL"),
            Claim::TierIsl => format!("tier-ISL{within}"),
            Claim::TierOsl => format!("tier-OSL{within}"),
            Claim::NonLocal => "non-local".to_string(),
        };
        let (subject, name) = match subject {
            Expected::Rule(name) => (format!("rule `{name}`"), name.as_str()),
            Expected::Parse => ("the parse".to_string(), Judgement::PARSE),
            Expected::Cascade => ("the cascade".to_string(), Judgement::CASCADE),
        };
        let explain = self.name(Term::Explain(Some(("GRAMMAR", name))));
        if !is_refuted {
            let why = judgement.unknown.as_ref().map(|why| self.unknown(why));
            return Diagnostic::new(
                Code::FalseExpect,
                span,
                format!("whether {subject} is {claim} is unknown"),
            )
            .maybe_help(why.or(judgement.tiers.unsearched.map(|why| self.unsearched(why))));
        }
        let truth =
            match judgement.tiers.first().filter(|_| judgement.verdict.is_non_local() && is_about_tiers) {
                Some(_) => listed(judgement.tiers.found.iter().map(verdicts::describe_tier), "and"),
                None => judgement.verdict.to_string(),
            };
        Diagnostic::new(Code::FalseExpect, span, format!("{subject} is not {claim}: it is {truth}"))
            .label("this does not hold")
            .help(format!("{explain} shows the words that prove it"))
    }

    fn please_report(self) -> String {
        format!(
            "this is a fault in phonc, not in the grammar; please report it with the grammar, and until it is mended use {}",
            self.name(Term::Interpret)
        )
    }

    /// For work that has no place in the source to point at.
    pub fn internal_error(self, fault: &Disagreement) -> String {
        format!("{}; {}", disagreement(fault), self.please_report())
    }
}
