//! Warnings, false `expect` lines, and faults in phonc itself.

use super::diagnostic::Diagnostic;
use super::words::counted;
use super::{Voice, non_local};
use crate::analysis::Disagreement;
use crate::classify::Verdict;
use crate::diagnostic::{Code, Example, Located, Sources, Span};
use crate::evidence::{Judgement, Unknown};
use crate::lint::Finding;
use crate::resolve::Claim;
use crate::runtime::UNMAPPED;
use crate::settings::Term;
use crate::text::shortened;

const NEVER_WRITTEN: &str = "is not in the inventory, and no earlier rule writes it";

fn why_empty(outsider: Option<&String>) -> String {
    match outsider {
        Some(segment) => format!("`{segment}` would match, but it {NEVER_WRITTEN}"),
        None => {
            "an unspecified feature matches neither `+` nor `-`, and symbols have no features".to_string()
        }
    }
}

fn unnamed_segment(
    span: Span,
    rule: &str,
    example: &Example,
    others: usize,
    nearest: Option<&[String; 2]>,
) -> Diagnostic {
    let Example { input, output } = example;
    let more = if others > 0 { format!(", and {} like it", counted(others, "other")) } else { String::new() };
    let help = nearest.map(|[segment, difference]| {
        format!(
            "the nearest named segment is `{segment}`, which has {difference}; change that too, narrow the target, or \
             declare the segment"
        )
    });
    let message =
        format!("rule `{rule}` makes a segment that has no name, and it reaches the surface in `{input}`");
    Diagnostic::new(Code::UnnamedSegment, span, message)
        .label(format!("makes an unnamed bundle{more}"))
        .note(format!("`{input}` comes out as `{output}`"))
        .maybe_help(help)
        .witness(vec![example.clone()])
}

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
            Finding::EmptyClass { class, outsider } => says(Code::EmptyClass, format!("the class `{class}` has no members"))
                .label("no segment matches")
                .help(why_empty(outsider.as_ref())),
            Finding::EmptyItem { rule, outsider } => {
                let written = shortened(sources.excerpt(span));
                says(Code::EmptyClass, format!("no segment is `{written}` when rule `{rule}` applies"))
                    .label("this class is empty")
                    .help(why_empty(outsider.as_ref()))
            }
            Finding::IdleRule { rule, outsider } => says(Code::NoChange, format!("rule `{rule}` can change nothing"))
                .label("leaves every word as it was")
                .help("it never matches, or it writes what is already there")
                .maybe_help(outsider.as_ref().map(|segment| format!("`{segment}` {NEVER_WRITTEN}"))),
            Finding::IdleClause { rule } => says(Code::NoChange, format!("this clause of rule `{rule}` can change nothing")).help(
                "it never matches, an earlier clause always comes first, or it writes what is already there; to make \
                 an exception, use `unless`",
            ),
            Finding::NeverApplies { rule } => {
                let message = format!("rule `{rule}` never applies: the rules before it leave nothing for it to change");
                says(Code::NeverApplies, message)
                    .label("no word reaches this rule in a form that it changes")
                    .help(format!("move it earlier, or remove it; {} shows which rules bleed it", self.name(Term::Order(None))))
            }
            Finding::UnnamedSegment { rule, example, others, nearest } => unnamed_segment(span, rule, example, *others, nearest.as_ref()),
            Finding::NonLocalRule { judgement, causes, repaired, distance } => {
                non_local::rule(span, judgement, causes, *repaired, distance.as_deref(), sources)
            }
            Finding::NonLocalCascade { judgement, blame, distance } => {
                self.non_local_cascade(span, judgement, blame.as_ref(), distance.as_deref())
            }
            Finding::Expectation { rule, claim, k, refuted_by } => self.expectation(span, rule.as_deref(), *claim, *k, refuted_by),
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
        rule: Option<&str>,
        claim: Claim,
        k: Option<usize>,
        refuted_by: &Result<Verdict, Option<Unknown>>,
    ) -> Diagnostic {
        let k = k.map(|k| format!("{k}-")).unwrap_or_default();
        let claim = match claim {
            Claim::Isl => format!("{k}ISL"),
            Claim::LeftOsl => format!("left {k}OSL"),
            Claim::RightOsl => format!("right {k}OSL"),
            Claim::NonLocal => "non-local".to_string(),
        };
        let subject = rule.map_or("the cascade".to_string(), |name| format!("rule `{name}`"));
        let explain = self.name(Term::Explain(Some(("GRAMMAR", rule.unwrap_or(Judgement::CASCADE)))));
        match refuted_by {
            Ok(verdict) => {
                Diagnostic::new(Code::FalseExpect, span, format!("{subject} is not {claim}: it is {verdict}"))
                    .label("this does not hold")
                    .help(format!("{explain} shows the words that prove it"))
            }
            Err(why) => {
                Diagnostic::new(Code::FalseExpect, span, format!("whether {subject} is {claim} is unknown"))
                    .maybe_help(why.as_ref().map(|why| self.unknown(why)))
            }
        }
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
