use super::random::{ANY, SMALL, Shape, for_grammars};
use super::{BUDGET, all_words, interpret};
use crate::classify::{Answer, Classification, Reduction, Tape, Verdict, culprits, isl};
use crate::compiler::Grammar;
use crate::evidence::{Explanation, Subject, Window};
use crate::fst::{Budget, Direction, Symbol, Word, common_prefix};
use crate::lint::{Finding, Space, check};
use crate::lower::{Stage, composed};
use crate::phonology::RuleId;
use crate::render::Voice;
use crate::settings::Settings;
use rustc_hash::FxHashMap;

/// The papers' definitions, worked out on all words up to a length by the reference interpreter.
struct BruteForce {
    /// Each beginning, the output that is certain after it, and its tails.
    beginnings: Vec<(Word, Word, Vec<Word>)>,
}

impl BruteForce {
    fn new(grammar: &Grammar, direction: Direction) -> BruteForce {
        let (alphabet, mut segments) =
            (&grammar.cascade.inventory.alphabet, grammar.cascade.segments.clone());
        let (starts, endings) = if alphabet.size() == 2 { (6, 5) } else { (4, 3) };
        let output = |word: Word| {
            (
                word.clone(),
                direction.orient(&interpret(grammar.rules(), &direction.orient(&word), &mut segments)),
            )
        };
        let outputs: FxHashMap<Word, Word> =
            all_words(alphabet, starts + endings).into_iter().map(output).collect();
        let endings = all_words(alphabet, endings);
        let describe = |start: Word| {
            let whole: Vec<&Word> =
                endings.iter().map(|ending| &outputs[&[&start[..], ending].concat()]).collect();
            let certain = whole.iter().map(|output| common_prefix(whole[0], output)).min().unwrap();
            (
                start,
                whole[0][..certain].to_vec(),
                whole.iter().map(|output| output[certain..].to_vec()).collect(),
            )
        };
        BruteForce { beginnings: all_words(alphabet, starts).into_iter().map(describe).collect() }
    }

    /// Whether the last k-1 counted symbols, read or written, fix the tails.
    fn holds(&self, k: usize, on_output: bool, counts: impl Fn(Symbol) -> bool) -> bool {
        let mut tails_by_suffix = FxHashMap::default();
        self.beginnings.iter().all(|(input, output, tails)| {
            let suffix: Word = if on_output { output } else { input }
                .iter()
                .rev()
                .copied()
                .filter(|&symbol| counts(symbol))
                .take(k - 1)
                .collect();
            *tails_by_suffix.entry(suffix).or_insert(tails) == tails
        })
    }
}

#[test]
fn verdicts_agree_with_the_definitions() {
    let (mut least, mut refuted, mut tiers) = (0, 0, 0);
    for_grammars(260, &SMALL, |grammar, source, _| {
        let subject = Subject::whole(&grammar.cascade, grammar.rules(), BUDGET);
        let (verdict, size) = (subject.classification.verdict, subject.alphabet.size());
        for direction in Direction::BOTH {
            // Larger machines need longer words than brute force can try.
            let Some(machine) =
                subject.classification.machine(direction).filter(|machine| machine.state_count() <= 7 - size)
            else {
                continue;
            };
            assert_eq!(
                isl::window(machine, BUDGET).unwrap(),
                verdict.isl,
                "ISL's k is the same both ways in\n{source}"
            );
            let brute = BruteForce::new(grammar, direction);
            for (answer, on_output) in [(verdict.isl, false), (verdict.osl[direction as usize], true)] {
                let holds = |k| brute.holds(k, on_output, |_| true);
                match answer {
                    Answer::Yes(k) => {
                        assert!(
                            holds(k) && (k == 1 || k > 4 || !holds(k - 1)),
                            "{direction:?} k = {k} in\n{source}"
                        );
                        least += usize::from(k > 1);
                    }
                    Answer::No => {
                        assert!(!holds(3), "{direction:?} in\n{source}");
                        refuted += 1;
                    }
                    Answer::Unknown => panic!("unknown in\n{source}"),
                }
            }
            if let Some(tier) = subject
                .tier(BUDGET)
                .unwrap()
                .map(|named| named.tier)
                .filter(|tier| verdict.is_non_local() && tier.direction == direction)
            {
                assert!(
                    brute.holds(tier.k, tier.tape == Tape::Output, |symbol| tier.members.contains(symbol)),
                    "{source}"
                );
                tiers += 1;
            }
        }
    });
    assert!(least > 100 && refuted > 100 && tiers > 3, "{least} {refuted} {tiers}");
}

#[test]
fn every_answer_has_its_evidence() {
    let mut non_local = 0;
    for_grammars(250, &ANY, |grammar, source, _| {
        let settings = Settings::default().max_states(2_000);
        let checked = check(grammar, Space::Inventory, &settings);
        let has_words = |found: &Finding| match found {
            Finding::NonLocalRule { distance, .. } | Finding::NonLocalCascade { distance, .. } => {
                Some(distance.is_some())
            }
            _ => None,
        };
        let warnings: Vec<bool> =
            checked.findings.iter().filter_map(|found| has_words(&found.what)).collect();
        assert!(
            warnings.len() >= checked.rules.iter().filter(|rule| rule.verdict.is_non_local()).count(),
            "{source}"
        );
        assert!(!warnings.contains(&false), "{source}");
        non_local += warnings.len();

        let subject = Subject::whole(&grammar.cascade, grammar.rules(), settings.budget());
        let Explanation { isl, osl: [left, right], .. } = subject.explanation(settings.budget()).unwrap();
        for window in [isl, left, right] {
            let lacks_words =
                matches!(window, Window::Enough(2.., None) | Window::Distant(None) | Window::Confused(None));
            assert!(!lacks_words || subject.classification.verdict.is_undecided(), "{window:?} in\n{source}");
        }
    });
    assert!(non_local > 50);
}

#[test]
fn a_reduced_alphabet_gives_the_verdicts_of_the_full_one() {
    let (mut reduced, budget) = (0, Budget::of_states(1_500));
    for_grammars(
        120,
        &Shape { segments: 30..=50, rules: 1..=2, context: 1, stars: true },
        |grammar, source, _| {
            let (stages, alphabet): (Vec<&Stage>, _) =
                (grammar.cascade.stages.iter().collect(), &grammar.cascade.inventory.alphabet);
            let reduction = Reduction::new(
                &stages.iter().filter_map(|stage| stage.roles.as_deref()).collect::<Vec<_>>(),
                alphabet,
            );
            if reduction.kept.size() == alphabet.size() {
                return;
            }
            let Ok(whole) = composed(stages.iter().copied(), alphabet, budget) else { return };
            let full = Classification::of_nft(&whole, budget).verdict;
            let nft = composed(stages.iter().copied(), &reduction.kept, budget);
            let small = Classification::completed(&stages, alphabet, Some(reduction), nft, budget).verdict;
            for (field, (full, small)) in full.answers().into_iter().zip(small.answers()).enumerate() {
                assert!(
                    full == small || [full, small].contains(&Answer::Unknown),
                    "field {field}: {full:?} and {small:?} in\n{source}"
                );
            }
            reduced += usize::from(!full.is_undecided());
        },
    );
    assert!(reduced > 50, "{reduced}");
}

#[test]
fn a_low_limit_gives_unknown_but_never_another_answer() {
    let (mut unknown, mut probed) = (0, 0);
    for_grammars(150, &ANY, |grammar, source, random| {
        let verdict =
            |budget| Subject::whole(&grammar.cascade, grammar.rules(), budget).classification.verdict;
        let (truth, limited) =
            (verdict(BUDGET), verdict(Budget { states: random.usize(1..12), arcs: 100_000, ..BUDGET }));
        for (field, (truth, answer)) in truth.answers().into_iter().zip(limited.answers()).enumerate() {
            assert!(
                truth == answer || [truth, answer].contains(&Answer::Unknown),
                "field {field}: {truth:?} and {answer:?} in\n{source}"
            );
        }
        unknown += usize::from(limited.is_undecided());
        probed += usize::from(limited.is_undecided() && limited.isl == Answer::No);
    });
    assert!(unknown > 20 && probed > 0, "{unknown} {probed}");
}

#[test]
fn what_is_claimed_of_culprits_holds_of_every_set() {
    let mut smallest = 0;
    for_grammars(
        500,
        &Shape { rules: 3..=4, stars: false, context: 1, ..SMALL },
        |grammar, source, random| {
            let (stages, alphabet) = (&grammar.cascade.stages, &grammar.cascade.inventory.alphabet);
            let budget =
                if random.bool() { BUDGET } else { Budget { states: random.usize(8..24), ..BUDGET } };
            let Some(found) = culprits(stages, alphabet, &[], budget) else { return };
            for members in 1..1_u32 << stages.len() {
                let set: Vec<RuleId> =
                    RuleId::all(stages.len()).filter(|rule| members >> rule.index() & 1 == 1).collect();
                let nft = composed(set.iter().map(|rule| &stages[rule.index()]), alphabet, BUDGET).unwrap();
                let verdict = Classification::of_nft(&nft, BUDGET).verdict;
                let is_part = set.iter().all(|rule| found.rules.contains(rule));
                let is_claimed = found.smallest.is_ok() || (found.irreducible.is_ok() && is_part);
                assert!(set != found.rules || verdict.is_non_local(), "{source}");
                assert!(
                    set.len() >= found.rules.len() || !is_claimed || verdict.is_local(),
                    "{set:?} in\n{source}"
                );
            }
            smallest += usize::from(found.smallest.is_ok());
        },
    );
    assert!(smallest > 30, "{smallest}");
}

#[test]
fn a_witness_that_the_interpreter_refutes_is_an_internal_error() {
    let mut grammar = super::load("symbols a b c\nrule r: a -> b / b []* a _");
    grammar.resolved.rules = super::load("symbols a b c\nrule r: a -> c / b []* a _").resolved.rules;
    let settings = Settings::default();
    let checked = check(&grammar, Space::Inventory, &settings);
    let messages = Voice(&settings).messages(&grammar, &checked);
    assert_eq!(
        messages.iter().map(|found| (found.code.name(), found.is_error())).collect::<Vec<_>>(),
        [("internal", true)]
    );
    assert!(checked.judgements().iter().all(|judgement| judgement.verdict == Verdict::UNKNOWN));
    let refusal = Subject::whole(&grammar.cascade, grammar.rules(), BUDGET).explanation(BUDGET).unwrap_err();
    assert!(Voice(&settings).internal_error(&refusal).starts_with("internal error"));
}
