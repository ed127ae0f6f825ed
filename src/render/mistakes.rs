//! Mistakes in a grammar's declarations and rules.

use super::diagnostic::{Diagnostic, Guess, Heading};
use super::doubts::{doubt, explained};
use super::syllables::{NEEDS_BLOCK, bad_syllables};
use super::syntax::{HEADING, heading, model};
use super::unmapped::misspelling;
use super::words::{counted, describe, listed, quoted, suggestion};
use super::{Voice, tables};
use crate::diagnostic::Code;
use crate::diagnostic::Located;
use crate::limits::{self, MEBIBYTE};
use crate::phonology::{Hint, Misspelling, Mode, Modifier};
use crate::resolve::mistake::{
    BadClass, BadOutput, BadSearch, BadTarget, BadValue, ClassUse, Declared, Duplicate, ImportCycle, Likely,
    Malformed, Meant, Mistake, SameFeatures, Unbound, UnknownFeature, UnknownName, Unread, Unreadable,
    Unselectable, VariableClash,
};
use crate::resolve::{Claim, SPELLINGS, STDLIB};
use crate::syntax::written_name;
use crate::text::{Property, closest, nfd, shortened};

impl Voice<'_> {
    pub fn mistake(self, &Located { span, ref what }: &Located<Mistake>) -> Diagnostic {
        let it = Heading(what.code(), span);
        match what {
            Mistake::SyntaxError(error) => self.syntax_error(span, error),
            Mistake::Excess(excess) => self.excess(span, *excess),
            Mistake::Malformed(found) => malformed(it, found),
            Mistake::UnknownName(found) => unknown_name(it, found),
            Mistake::UnknownFeature(found) => unknown_feature(it, found),
            Mistake::Duplicate(found) => duplicate(it, found),
            Mistake::BadValue(found) => bad_value(it, found),
            Mistake::Unbound(found) => unbound(it, found),
            Mistake::VariableClash(VariableClash { variable, first }) => it
                .says(format!("`{variable}` stands for two different kinds of thing"))
                .related(*first, "first used here")
                .help("a variable is a sign, or the values of one group; use another letter for one of them"),
            Mistake::BadTarget(found) => bad_target(it, found),
            Mistake::BadOutput(found) => bad_output(it, found),
            Mistake::BadClass(found) => bad_class(it, found),
            Mistake::BadSearch(found) => bad_search(it, found),
            Mistake::BadSyllables(found) => bad_syllables(it, found),
            Mistake::Misspelling(found) => {
                let (message, help) = misspelling(found);
                it.says(message).maybe_help(help).guessing(respellings(found))
            }
            Mistake::Unreadable(found) => unreadable(it, found),
            Mistake::ImportCycle(ImportCycle(files)) => {
                let circle: Vec<_> =
                    files.iter().chain(files.first()).map(|path| path.to_string_lossy()).collect();
                it.says(format!("the imports go in a circle: {}", circle.join(" uses ")))
                    .label("this closes the cycle")
            }
            Mistake::BadTable(found) => tables::bad_table(it, found),
            Mistake::Doubt(found) => doubt(it, found),
            Mistake::Explained(found) => {
                explained(self.mistake(&span.holding(found.error.clone())), &found.doubt)
            }
            Mistake::BadList(found) => tables::bad_list(it, found),
            Mistake::SkippedWords(found) => tables::skipped_words(it, found),
            Mistake::TableReading(found) => tables::reading(it, found),
            Mistake::SameFeatures(found) => same_features(it, found),
        }
    }
}

const USE_IPA: &str =
    "the grammar declares no segments; for the IPA with its features and classes, start it with `use ipa`";

/// The fixes for a character in a `test` line. The expected form has the same slip, and is mended with it.
fn respellings(found: &Misspelling) -> Vec<Guess> {
    let Misspelling::Stray { stray, hint, .. } = found else { return Vec::new() };
    let writing = |meant: &str| Guess::Character { typed: vec![*stray], meant: meant.to_string() };
    match hint {
        Some(Hint::Invisible) => vec![writing("")],
        Some(Hint::LooksLike(meant)) => vec![writing(&meant.to_string())],
        Some(Hint::Apostrophe) => ["ˈ", "ʼ", "ʔ"].map(writing).to_vec(),
        _ => Vec::new(),
    }
}

fn malformed(it: Heading, found: &Malformed) -> Diagnostic {
    match found {
        Malformed::EmptyName => it.says("a name cannot be empty"),
        Malformed::GapInName(name, gap) => it
            .says(format!("the name `{}` holds {}", shortened(name), describe(*gap)))
            .help("white space separates words, so it cannot be part of a segment"),
        Malformed::Diacritic => it.says("a diacritic is a mark such as `ʰ` or `◌̃`"),
        Malformed::Count { least, most } => it
            .says(format!("nothing is repeated at least {least} and at most {most} times"))
            .help("the lower number is the least, and the upper the most: `C₁²`, or `C^1..2`"),
        Malformed::ClauseWithoutRule => it.says("this clause belongs to no rule").help("start it with `rule NAME:`").guessing([Guess::RuleName]),
        Malformed::RuleWithoutClause(name) => it
            .says(format!("the rule `{name}` has no clause"))
            .help("write `A -> B / C _ D` after the colon, or on the next lines"),
        Malformed::Mode(written) => it
            .says(format!("`{written}` is not a mode"))
            .help(format!(
                "the modes are `simultaneous`, `ltr` and `rtl`, and beside one may stand {}; a rule's name is one word, \
                 such as `final-devoicing`",
                listed(Modifier::ALL.map(|modifier| quoted(modifier.keyword())), "and")
            ))
            .suggesting(written, closest(written, Mode::ALL.map(Mode::keyword).into_iter().chain(Modifier::ALL.map(Modifier::keyword)))),
        Malformed::SecondMode([first, second]) => it
            .says(format!("a rule has one mode, and this one is `{}` already", first.keyword()))
            .help(format!("remove `{}`; to apply a rule both ways, write it twice", second.keyword()))
            .deleting(),
        Malformed::Else => it
            .says("`else` must stand between two clauses of a rule")
            .help("put it on a line of its own, after the clause that is tried first"),
        Malformed::AgainTooEarly(name, rule) => it
            .says(format!("`{name}` has not applied yet"))
            .related(*rule, "it stands here")
            .help("`again` repeats an earlier rule: move the rule up here, and write `again` in its place"),
        Malformed::Heading(words) => heading(it.says(HEADING), words),
        Malformed::Property(written) => it
            .says(format!("phonc does not know the property `{written}`"))
            .help(format!("write {}", listed(Property::NAMES.map(|known| quoted(known.0)), "or"))),
        Malformed::SpaceOutsidePhrase(name) => it
            .says(format!("`{name}` names the space between words, but sees one word at a time"))
            .help(format!("write `rule {name} phrasal:`"))
            .patching("Make the rule `phrasal`", vec![it.1.after().replaced_by(" phrasal")]),
        Malformed::Selection(modifier, what) => it
            .says(format!("a `{}` rule cannot have {}", modifier.keyword(), match what {
                Unselectable::Word(word) => quoted(word),
                Unselectable::Syllables => "items that ask about syllables".to_string(),
                Unselectable::Variable => "a variable or capture in a context".to_string(),
                Unselectable::EmptyRepetition => "a star on what may be empty".to_string(),
            }))
            .help(format!("leave out one of the two; without `{}`, the leftmost site wins and contexts may overlap", modifier.keyword())),
        Malformed::Aside => it
            .says("an `aside` rule stands right after a `stage` line, and applies once")
            .help("put `stage NAME` before it; it then applies only where that stage is asked for"),
        Malformed::Stable(found) => super::stable::bad_stable(it, found),
        Malformed::Spelling(written) => it
            .says(format!("`{written}` is not a way of spelling"))
            .help(format!("write {}", listed(SPELLINGS.map(quoted), "or")))
            .suggesting(written, closest(written, SPELLINGS)),
        Malformed::Allowance(written) => it
            .says(format!("`{written}` is not the code of a warning"))
            .help("a warning's code stands in brackets at its start, as in `warning[non-local]`")
            .suggesting(written, closest(written, Code::warnings().map(Code::name))),
        Malformed::Verdict(written) => it
            .says(format!("`{written}` is not a verdict"))
            .help("write `isl`, `left-osl`, `right-osl`, `tier-isl`, `tier-osl` or `nonlocal`")
            .suggesting(written, closest(written, Claim::KEYWORDS.map(|entry| entry.0))),
        Malformed::Window(written) => it
            .says(format!("`{written}` cannot stand here"))
            .help("k is a number from 1 up, and `nonlocal` takes none"),
    }
}

fn unknown_name(it: Heading, found: &UnknownName) -> Diagnostic {
    match found {
        UnknownName::InPattern { name, likely } => {
            let help = match likely {
                Likely::Nothing => "for nothing, write `∅` (U+2205) or `0`".to_string(),
                Likely::Star => "for zero or more, write `*` or a subscript `₀`".to_string(),
                Likely::Lookalike { typed, meant } => {
                    let or_class =
                        typed.is_uppercase().then(|| format!(" For a class, declare `class {typed} = …`"));
                    format!(
                        "this is {}; did you mean {}?{}",
                        describe(*typed),
                        describe(*meant),
                        or_class.unwrap_or_default()
                    )
                }
                Likely::Count => {
                    "for one or more, write `C₁` or `C^1..`; to number a segment, `C$1`".to_string()
                }
                Likely::Library => USE_IPA.to_string(),
                Likely::Syllable => NEEDS_BLOCK.to_string(),
                Likely::Feature(value) => format!("a feature needs brackets and a sign: `[{value}]`"),
                Likely::Similar(similar) => suggestion(similar),
                Likely::Apostrophe => {
                    "write `ʼ` (U+02BC) for an ejective, `ʲ` for a palatalised consonant, or `ˈ` for stress".to_string()
                }
                Likely::ToneStep('ꜜ') => {
                    "for downstep, write `ꜜ`, which a rule inserts like a segment: `∅ -> ꜜ / [+H] _ C₀ [+H]`. The \
                     click is `ǃ` (U+01C3)"
                        .to_string()
                }
                Likely::ToneStep(arrow) => format!("for upstep, write `{arrow}`"),
                Likely::ToneNumber => format!("in a rule, a tone number needs quotes: `\"{name}\"`"),
                Likely::AnyString => format!(
                    "for any string of segments, write `[]*` in the environment; for the segment, `{}`; for a class, \
                     declare `class {name} = …`",
                    name.to_lowercase()
                ),
                Likely::Edge => "the edge of the word is `#`, on either side".to_string(),
                Likely::Angle => "angle brackets come in pairs, within one clause: `<…>`".to_string(),
                Likely::Diacritic { whole, has_features: false } => {
                    format!("declare it with its letter: `symbols {}`", shortened(whole))
                }
                Likely::Diacritic { whole, .. } => {
                    format!(
                        "declare `{}` as a segment, or the mark: `diacritic {name} = […]`",
                        shortened(whole)
                    )
                }
                Likely::Undeclared if !name.contains(char::is_alphanumeric) => {
                    let name = written_name(name);
                    format!(
                        "declare it with `symbols {name}`, or with `transparent {name}` if other rules are to see through it"
                    )
                }
                Likely::Undeclared => {
                    let name = written_name(name);
                    format!("declare it with `segment {name} = […]`, `symbols {name}` or `class {name} = …`")
                }
            };
            let respelled = |meant: &str| Some(Guess::respelling(name, meant));
            let choices = match likely {
                Likely::Apostrophe => vec!["ʼ".to_string(), "ʲ".to_string(), "ˈ".to_string()],
                Likely::ToneStep(arrow) => vec![arrow.to_string()],
                Likely::ToneNumber => vec![format!("\"{name}\"")],
                Likely::AnyString => vec!["[]*".to_string(), name.to_lowercase()],
                _ => Vec::new(),
            };
            let guess = match likely {
                Likely::Library => Some(Guess::Library),
                Likely::Nothing => respelled("∅"),
                Likely::Star => respelled("₀"),
                Likely::Edge => respelled("#"),
                Likely::Similar(similar) => respelled(&written_name(similar)),
                Likely::Feature(value) => respelled(&format!("[{value}]")),
                Likely::Lookalike { typed, meant } => {
                    respelled(&nfd(name).replacen(*typed, &meant.to_string(), 1))
                }
                _ => None,
            };
            it.says(format!("`{name}` is not a declared segment, symbol or class"))
                .label("not declared")
                .help(help)
                .guessing(guess)
                .guessing(choices.iter().filter_map(|meant| respelled(meant)))
        }
        UnknownName::NotOneSegment { name, tied } => it
            .says(format!("`{}` is not one declared segment", shortened(name)))
            .help(format!("put spaces between segments, or declare it: `segment {} = […]`", shortened(name)))
            .maybe_help(
                tied.as_ref().map(|tied| {
                    format!("put spaces between segments, or join them with a tie bar: `{tied}`")
                }),
            )
            .guessing(tied.iter().map(|tied| Guess::respelling(name, tied))),
        UnknownName::Module(name) => {
            let modules = || STDLIB.iter().map(|module| module.name);
            it.says(format!("there is no module `{name}`"))
                .help(format!(
                    "the modules are {}; a file needs quotes: `use \"{name}\"`",
                    listed(modules(), "and")
                ))
                .suggesting(name, closest(name, modules()))
                .guessing(
                    Some(name)
                        .filter(|name| name.contains('.'))
                        .map(|name| Guess::respelling(name, &format!("\"{name}\""))),
                )
        }
        UnknownName::Rule { name, similar } => it
            .says(format!("there is no rule `{name}`"))
            .help("name a rule, or `cascade` for all of them together")
            .suggesting(name, similar.as_deref()),
        UnknownName::Again { name, similar } => it
            .says(format!("there is no rule `{name}`"))
            .help("`again` takes the name of an earlier rule or search")
            .suggesting(name, similar.as_deref()),
        UnknownName::Operand(name) => it
            .says(format!("`{name}` means nothing in `out`"))
            .help("write `inr`, `trm`, a segment, a set such as `{+back}`, or `π{back}(trm)`")
            .suggesting(name, closest(name, ["inr", "trm"])),
    }
}

fn unknown_feature(it: Heading, found: &UnknownFeature) -> Diagnostic {
    let UnknownFeature { name, similar, declared, .. } = found;
    let help = match similar {
        Some(Meant::Similar { name, others }) if others.is_empty() => suggestion(name),
        Some(Meant::Similar { name, others }) => {
            format!("{} It is also written {}", suggestion(name), listed(others.iter().map(quoted), "or"))
        }
        Some(Meant::Values(plus, minus)) => {
            let minus = minus.map(|minus| format!(", and `{minus}` for `-{name}`")).unwrap_or_default();
            format!("write `{plus}` for `+{name}`{minus}")
        }
        Some(Meant::Library) => USE_IPA.to_string(),
        Some(Meant::Tone) => {
            "for tones, add `use tone`; the acute is then a high tone, and not stress".to_string()
        }
        Some(Meant::Syllable) => NEEDS_BLOCK.to_string(),
        None if declared.is_empty() => format!("declare it first: `features {}`", shortened(name)),
        None => format!("the features are {}", listed(declared, "and")),
    };
    let guess = match similar {
        Some(Meant::Similar { name: similar, .. }) => Some(Guess::respelling(name, similar)),
        Some(Meant::Library) => Some(Guess::Library),
        _ => None,
    };
    it.says(format!("there is no feature `{}`", shortened(name)))
        .label("not declared")
        .help(help)
        .guessing(guess)
        .offering(&found.suggestion)
}

fn duplicate(it: Heading, found: &Duplicate) -> Diagnostic {
    match found {
        Duplicate::Name { name, first, declared_as } => {
            let one_set =
                || Some("a name stands for one segment, symbol or class; choose another".to_string());
            let (what, help) = match declared_as {
                Declared::Segment => ("a segment or symbol", one_set()),
                Declared::Class => ("a class", one_set()),
                Declared::Feature => ("a feature", None),
                Declared::FeatureOrGroup => ("a feature or group", None),
                Declared::Rule => ("the name of a rule", None),
            };
            it.says(format!("`{}` is already {what}", shortened(name)))
                .label("declared again here")
                .related(*first, "first declared here")
                .maybe_help(help)
        }
        Duplicate::Diacritic(mark) => it.says(format!("`{mark}` is already a diacritic")),
        Duplicate::Cascade => {
            it.says("`cascade` names all the rules together").help("give the rule another name")
        }
    }
}

fn bad_value(it: Heading, found: &BadValue) -> Diagnostic {
    match found {
        BadValue::SegmentInBrackets(name) => it
            .says(format!("`{name}` is not a feature value"))
            .help(format!("square brackets hold feature values, and in a pattern also classes; a list of segments is `{{{name}, …}}`")),
        BadValue::NoValue(name) => {
            it.says(format!("`{name}` has no value")).help(format!("write `+{name}`, `-{name}` or `0{name}`"))
                .guessing(["+", "-"].map(|sign| Guess::respelling(name, &format!("{sign}{name}"))))
        }
        BadValue::ZeroWithVariable => it.says("`0` and a variable cannot stand together"),
        BadValue::SignOnGroup(name) => it
            .says(format!("`{name}` is a group of features, and has no sign"))
            .help(format!("`α{name}` copies all its values, and `0{name}` is for none of them specified"))
            .replacing(format!("α{name}")),
        BadValue::SignOnDefault(name) => it
            .says(format!("`{name}` is a default value, and takes only `+`"))
            .help(format!("`[+{name}]` has none of the other values, and `[!+{name}]` has one")),
        BadValue::NegatedVariable(variable) => it
            .says(format!("`!` cannot stand before the variable `{variable}`"))
            .help(format!("the opposite sign is `-{variable}`; for any other value, name the same one after `unless`")),
        BadValue::NegationOutsidePattern => it.says("`!` cannot stand here").help("it belongs in the pattern of a rule or class"),
        BadValue::Contradiction(name) => {
            it.says(format!("`{name}` is given two different values")).label("contradicts the earlier value")
        }
        BadValue::VariableOutsideRule(variable) => it
            .says(format!("the variable `{variable}` cannot stand here"))
            .help("variables belong in rewrite rules; write `+`, `-` or `0`"),
        BadValue::ZeroInSet => it
            .says("a set of valued features cannot hold `0`")
            .help("to remove a feature, subtract both values: `inr \\ {+f -f}`"),
    }
}

fn unbound(it: Heading, found: &Unbound) -> Diagnostic {
    let bind = |variable| {
        format!("use `{variable}` in the target, or in every environment outside `( )`, `*` and `unless`")
    };
    match found {
        Unbound::NeverCaptured(number) => it
            .says(format!("nothing is captured as `${number}`"))
            .help(format!("write `${number}` tight after the item that it stands for, as in `C${number}`")),
        Unbound::Never(variable) => {
            it.says(format!("nothing gives `{variable}` a value")).help(bind(variable))
        }
        Unbound::Sometimes(variable) => it
            .says(format!("`{variable}` does not get a value on every way of matching"))
            .help(bind(variable)),
    }
}

fn bad_target(it: Heading, found: &BadTarget) -> Diagnostic {
    match found {
        BadTarget::Edge => it.says("`#` cannot be part of a target").help("put it in the environment: `/ _ #`"),
        BadTarget::Starred => it
            .says("a target cannot be starred")
            .help(
                "a target is of bounded length; use `*` in the environment, or `ltr` to let the rule repeat. `C₁` is one C \
                 or more; to number a segment, write `C$1`",
            ),
        BadTarget::MayBeEmpty => it
            .says("this target can be empty")
            .help("a target is `∅` alone, or always at least one segment; write the insertion as a clause of its own"),
        BadTarget::InsertionOnTier => it.says("a tier rule cannot insert").help(
            "neighbours on a tier can be far apart in the word, so an insertion would have no definite place; \
             rewrite the segment beside it instead, as in `a -> a i`",
        ),
    }
}

fn bad_output(it: Heading, found: &BadOutput) -> Diagnostic {
    match found {
        BadOutput::ListLengths { target, output } => {
            let found = if *target < 2 { "no list".to_string() } else { format!("a list of {target}") };
            it.says(format!("this list has {}, but the target has {found} in the same position", counted(*output, "member")))
                .help("a list maps member by member: `{p, t} -> {b, d}`; a rule has one output, so nothing in it is optional")
        }
        BadOutput::NothingToChange => it.says("this feature change has no single segment to change").help(
            "a change pairs with the target's item in the same position; to insert a segment, write its name",
        ),
        BadOutput::Capture(variable) => it
            .says("an output cannot capture")
            .help(format!("to write the captured segment, leave a space before `{variable}`; to write it with a change, put both in brackets: `[{variable} +long]`")),
        BadOutput::Edge => it
            .says("`#` cannot be written")
            .help("it is the edge of the word. To split a word, write `\" \"` in a `phrasal` rule; a boundary symbol needs quotes: `\"#\"`"),
        BadOutput::NarrowedClass => it
            .says("this class cannot be written with these values")
            .help("an output names just the values that change: `[+long]`"),
        BadOutput::NotOneString => {
            it.says("an output cannot be starred or optional").help("a rule has exactly one output")
        }
    }
}

fn bad_class(it: Heading, found: &BadClass) -> Diagnostic {
    match found {
        BadClass::Circular(name) => it
            .says(format!("`{name}` is defined through itself or through a later class"))
            .help("define a class before the classes that use it"),
        BadClass::HoldsVariable(variable) => it
            .says(format!("a named class cannot hold the variable `{variable}`"))
            .help("write the variable in the rule itself"),
        BadClass::CaptureOfString(number) => it
            .says(format!("`${number}` can capture only a single segment"))
            .help("for an optional segment, write the capture inside: `(C$1)`"),
        BadClass::NotSingleSegments(needed_for) => {
            let subject = match needed_for {
                ClassUse::Tier => "a tier",
                ClassUse::SearchPart(keyword) => &quoted(keyword),
                ClassUse::InBrackets => "a class in square brackets",
                ClassUse::Question => "this",
            };
            it.says(format!("{subject} must be a class of single segments, without variables"))
                .help("for example `[+syl]`, `{a, i}` or the name of such a class")
        }
    }
}

fn bad_search(it: Heading, found: &BadSearch) -> Diagnostic {
    let simplest = |keyword: &&str| match *keyword {
        "trm" => "trm []",
        "out" => "out inr ⊔ π{back}(trm)",
        keyword => model(Some(keyword)),
    };
    match found {
        BadSearch::Repeated { search, keyword, first } => {
            it.says(format!("the search `{search}` has two `{keyword}` lines")).related(*first, "the first")
        }
        BadSearch::Missing { search, keywords } => it
            .says(format!("the search `{search}` has no {} line", listed(keywords.iter().map(quoted), "or")))
            .help(format!(
                "add it, for example {}",
                listed(keywords.iter().map(simplest).map(quoted), "and")
            )),
        BadSearch::Direction(written) => {
            it.says(format!("`{written}` is not a direction")).help("a search goes `left` or `right`")
        }
    }
}

fn unreadable(it: Heading, Unreadable { name, path, reason }: &Unreadable) -> Diagnostic {
    let reason = match reason {
        Unread::Missing => "there is no such file".to_string(),
        Unread::Refused(reason) => reason.clone(),
        Unread::TooLarge => {
            format!(
                "a grammar with its imports and tables has at most {} MiB",
                limits::GRAMMAR_BYTES / MEBIBYTE
            )
        }
        Unread::ListTooLarge => {
            format!("the word lists of a grammar have at most {} MiB", limits::DATA_BYTES / MEBIBYTE)
        }
        Unread::NotText(reason) => reason.to_string(),
    };
    match path {
        Some(path) => it
            .says(format!("cannot read \"{}\": {reason}", shortened(name)))
            .label(format!("looked for {}", shortened(&path.to_string_lossy()))),
        None => it.says(format!("cannot read {name}: {reason}")),
    }
}

fn same_features(it: Heading, found: &SameFeatures) -> Diagnostic {
    match found {
        SameFeatures::Pair { first, twin, other } => it
            .says(format!("`{twin}` has the same features as `{first}`"))
            .related(*other, "its twin")
            .help(format!("a feature change that gives this bundle will give `{first}`; add a feature to tell them apart")),
        SameFeatures::InTable(pairs) => it
            .says(format!("{} of this table have the same features as another", counted(pairs.len(), "segment")))
            .note(listed(pairs.iter().map(|pair| pair.join(" = ")), "and")),
        SameFeatures::More(count) => {
            it.says(format!("from here on, this file has {} with a twin", counted(*count, "more segment")))
        }
    }
}
