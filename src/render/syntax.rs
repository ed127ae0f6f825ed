//! Syntax errors in a linguist's words, and the bounds on a grammar.

use super::Voice;
use super::diagnostic::{Diagnostic, Guess};
use super::words::{describe, listed};
use crate::diagnostic::{Code, Span, Suggestion};
use crate::limits::{self, Excess};
use crate::phonology::FloatingMarks;
use crate::settings::Term;
use crate::syntax::{SOFT_KEYWORDS, SYLLABLE_KEYWORDS, SyntaxError};
use crate::text::{closest, grouped, shortened};

pub fn bound(excess: Excess) -> String {
    let at_most =
        |whole: &str, limit: usize, parts: &str| format!("{whole} has at most {} {parts}", grouped(limit));
    match excess {
        Excess::NameBytes => at_most("a name", limits::NAME_BYTES, "bytes"),
        Excess::NestedBrackets => format!("brackets are nested more than {} deep", limits::NESTING),
        Excess::NestedClasses => "classes are nested too deeply".to_string(),
        Excess::NestedImports => format!("imports are nested more than {} deep", limits::NESTING),
        Excess::StatementTokens => {
            format!("this statement has more than {} parts", grouped(limits::STATEMENT_TOKENS))
        }
        Excess::Statements => {
            let tokens = grouped(limits::GRAMMAR_TOKENS);
            at_most("a grammar", limits::STATEMENTS, &format!("statements, with {tokens} parts in all"))
        }
        Excess::Features => at_most("a grammar", limits::FEATURES, "features"),
        Excess::FloatingMarks => at_most("a grammar", FloatingMarks::MOST, "floating marks"),
        Excess::Diacritics => at_most("a grammar", limits::FEATURES, "diacritics"),
        Excess::Segments => at_most("a grammar", limits::SEGMENTS, "segments"),
        Excess::Classes => at_most("a grammar", limits::CLASSES, "classes"),
        Excess::Rules => at_most("a grammar", limits::RULES, "rules"),
        Excess::Applications => {
            at_most("with `persistent` and `again` written out, a grammar", limits::RULES, "rules")
        }
        Excess::PatternItems => {
            format!(
                "with its classes written out, this pattern has more than {} items",
                grouped(limits::PATTERN_ITEMS)
            )
        }
        Excess::GrammarItems => format!(
            "with its classes and targets written out, the grammar has more than {} items",
            grouped(limits::GRAMMAR_ITEMS)
        ),
        Excess::TargetStrings => {
            format!("this target stands for too many strings (at most {})", grouped(limits::TARGET_STRINGS))
        }
        Excess::Expansions => at_most("a clause of a disjunctive rule", limits::EXPANSIONS, "expansions"),
        Excess::Variables => at_most("a clause", limits::VARIABLES, "variables"),
        Excess::TableCells => at_most("a table", limits::TABLE_CELLS, "cells"),
        Excess::TableRows => at_most("a table", limits::TABLE_ROWS, "rows"),
        Excess::TableValues => {
            at_most("a table", limits::SEGMENTS, &format!("segments and {} features", limits::FEATURES))
        }
    }
}

impl Voice<'_> {
    pub(super) fn excess(self, span: Span, excess: Excess) -> Diagnostic {
        let error = Diagnostic::new(Code::Limit, span, bound(excess));
        match excess {
            Excess::Statements => error.help(format!(
                "a long list of words belongs in a file of its own, for {}",
                self.name(Term::Score)
            )),
            Excess::TargetStrings => error.help("move what does not change into the environment"),
            Excess::Expansions | Excess::Variables => error.help("split the rule"),
            _ => error,
        }
    }

    pub(super) fn syntax_error(self, span: Span, error: &SyntaxError) -> Diagnostic {
        let fault = |message: &str| Diagnostic::new(Code::Syntax, span, message);
        let example = |keyword| format!("for example: `{}`", model(keyword));
        match error {
            SyntaxError::Limit(excess) => self.excess(span, *excess),
            SyntaxError::Invisible(c) => fault(&format!("{} stands here", describe(*c)))
                .help("delete it; such characters come along when text is pasted")
                .deleting(),
            SyntaxError::OtherArrow(written) => {
                fault(&format!("`{}` is not an arrow", shortened(written))).help("write `->` or `→`").replacing("->")
            }
            SyntaxError::StarForNothing => fault("`*` cannot stand here")
                .help("for nothing, write `∅` (or `0`); a star repeats the item before it, as in `C*`")
                .replacing("∅"),
            SyntaxError::Reconstruction => fault("`*` cannot stand here")
                .help("write a reconstructed sound without its asterisk; a star repeats the item before it, as in `C*`")
                .deleting(),
            SyntaxError::TypedSubscript(suggestion) => fault("`_` stands for the target, and makes no subscript")
                .help(format!("write `{}`. In ASCII, `C₀` is `C*`, and a numbered segment is `C$1`", suggestion.shown))
                .offering([suggestion]),
            SyntaxError::FocusInBundle(suggestion) => fault("`_` cannot stand inside square brackets")
                .help(match suggestion {
                    Some(suggestion) => format!("give these values to the target: `{}`", suggestion.shown),
                    None => "give these values to the target, as in `[V +back] -> [-high] / _ #`".to_string(),
                })
                .offering(suggestion),
            SyntaxError::Stray('"') => {
                fault("this quote is never closed").help("end it with `\"` on the same line")
            }
            SyntaxError::Stray('>') => {
                fault("`>` is not an arrow").help("write `->` or `→`; an angle bracket needs a `<` before it")
            }
            SyntaxError::Stray('$') => fault("`$` needs a number")
                .help("`C$1` captures a segment and `$1` repeats it; the edge of the word is `#`")
                .replacing("#"),
            SyntaxError::Stray('@') => fault("`@` needs a letter")
                .help("`[@a voice]` is the ASCII spelling of `[αvoice]`; as a symbol, write `\"@\"`"),
            SyntaxError::Stray(c) => {
                fault(&format!("{} cannot stand here", describe(*c))).help("use straight quotes: `\"`")
                .guessing([Guess::Character { typed: vec!['“', '”', '„'], meant: "\"".to_string() }])
            }
            SyntaxError::Unclosed { opener, closer } => fault(&format!("this `{opener}` is never closed"))
                .label("opened here")
                .help(format!("add the missing `{closer}`")),
            SyntaxError::NoClassGiven => fault("no class is given"),
            SyntaxError::NoStatement { word, keywords } => {
                let is_comment = ["#", "%", ";", "!"].contains(&word.as_str());
                let comment = if is_comment { Some(Guess::respelling(word, "//")) } else { None };
                let advice = match word.as_str() {
                    _ if is_comment => Some("a comment starts with `//`".to_string()),
                    word => SYLLABLE_KEYWORDS
                        .contains(&word)
                        .then(|| "this line belongs under `syllables:`".to_string()),
                };
                fault(&format!("no statement starts with `{}`", shortened(word)))
                    .label("not a keyword, and the line has no `->`")
                    .help(format!(
                        "a line starts with one of: {}; or it is a clause `A -> B / C _ D`",
                        keywords.join(", ")
                    ))
                    .suggesting(
                        word,
                        closest(word, keywords.iter().chain(SOFT_KEYWORDS).copied())
                            .filter(|_| advice.is_none()),
                    )
                    .maybe_help(advice)
                    .guessing(comment)
            }
            SyntaxError::Heading(words) => heading(fault(HEADING), words),
            SyntaxError::BareValue(value) => {
                // The message points at the sign alone, and the feature follows it.
                let whole = Span { end: span.end + value.len() - "-".len(), ..span };
                fault("`-` cannot stand here")
                    .help(format!("a feature value needs brackets: `[{value}]`; a boundary needs quotes: `\"-\"`"))
                    .offering([&Suggestion::replacing(whole, format!("[{value}]"))])
            }
            SyntaxError::NoTarget => {
                fault("the target is missing").help("to insert, write `∅` (or `0`) as the target")
                .patching("Write `∅`", vec![span.before().replaced_by("∅ ")])
            }
            SyntaxError::NoOutput => {
                let nothing = if span.range().is_empty() { " ∅" } else { "∅ " };
                fault("the output is missing").help("to delete the target, write `∅` (or `0`)")
                .patching("Write `∅`", vec![span.before().replaced_by(nothing)])
            }
            SyntaxError::NoSlash => fault("an environment starts with `/`").help(example(None)),
            SyntaxError::NoColon => {
                fault("the rule's name, mode and tier must end with `:`").help(example(None))
            }
            SyntaxError::NoFocus => fault("this environment has no `_`")
                .label("`_` is missing before here")
                .help("`_` stands for the target: `/ a _` is after a, and `/ _ a` is before it"),
            SyntaxError::SecondFocus => fault("this environment has a second `_`")
                .help("separate environments with `|`: `/ a _ | _ a`"),
            SyntaxError::UnquotedSymbol(written) => fault(&format!("`{written}` cannot stand here"))
                .help(format!("as a symbol it needs quotes: `\"{written}\"`"))
                .replacing(format!("\"{written}\"")),
            SyntaxError::Unexpected { found, expected, keyword } => {
                let message = match found {
                    Some(written) => &format!("`{written}` cannot stand here"),
                    None => "the statement ends too early",
                };
                fault(message).label(format!("expected {}", expectation(expected))).help(example(*keyword))
            }
        }
    }
}

pub const HEADING: &str = "this looks like the name of a rule, without its keyword";

/// Adds how to write the `words` that stand before a colon.
pub fn heading(error: Diagnostic, words: &[String]) -> Diagnostic {
    match words[0].to_lowercase().as_str() {
        keyword @ ("rule" | "search") if words.len() == 2 => error
            .help(format!("keywords are in lower case: write `{keyword}`"))
            .replacing(format!("{keyword} {}:", words[1])),
        first => {
            let name = words[usize::from(first == "rule" && words.len() > 1)..].join("-");
            error
                .help(format!("start it with `rule {}:`", shortened(&name)))
                .replacing(format!("rule {name}:"))
        }
    }
}

pub fn model(keyword: Option<&str>) -> &'static str {
    match keyword.unwrap_or_default() {
        "features" => "features syl son voice",
        "privative" => "privative rhotic",
        "multivalued" => "multivalued length = (short) half long",
        "group" => "group place = lab cor",
        "segment" => "segment d = [-son +voice]",
        "segments" => "segments from \"table.csv\"",
        "use" => "use ipa",
        "symbols" => "symbols a b \"+\"",
        "letters" => "letters a e i o u",
        "spelling" => "spelling open caseless",
        "transparent" => "transparent \"+\" \"=\"",
        "inventory" => "inventory p t k a i u",
        "floating" => "floating long stress",
        "stable" => "stable tone right",
        "class" => "class L = {l, r}",
        "diacritic" => "diacritic ʰ = [+spread]",
        "test" => "test \"tad\" -> \"tat\"",
        "expect" => "expect devoicing isl 2",
        "else" => "else",
        "again" => "again devoicing",
        "allow" => "allow non-local",
        "stage" => "stage old-english",
        "syllables" => "syllables:",
        "nucleus" => "nucleus {V, a i}",
        "onset" => "onset {C, Stop Liquid}",
        "coda" => "coda C (C)",
        "heavy" => "heavy {Vː, V C}",
        "barrier" => "barrier \".\" \"=\"",
        "search" => "search harmony:",
        "inr" => "inr [+syl]",
        "trm" => "trm [+syl -high]",
        "cnd" => "cnd [+back]",
        "dir" => "dir left",
        "out" => "out (inr \\ {+back}) ⊔ π{back}(trm)",
        _ => "rule devoicing: [-son] -> [-voice] / _ #",
    }
}

fn expectation(expected: &[String]) -> String {
    let has = |text: &str| expected.iter().any(|known| known == text);
    let (summary, covered): (_, &[&str]) = if has("reference") {
        (
            Some("a segment or class"),
            &[
                "name",
                "quoted",
                "reference",
                "property",
                "capture",
                "+",
                "<",
                "𝒩",
                "[",
                "{",
                "(",
                "#",
                "∅",
                "*",
            ],
        )
    } else if has("variable") {
        (Some("a feature value"), &["name", "quoted", "variable", "!", "+", "-", "0", ",", "<"])
    } else if has("name") {
        (Some("a name"), &["name", "quoted", ","])
    } else {
        (has("quoted").then_some("text in quotes"), &["quoted"])
    };
    let others =
        expected.iter().filter(|text| !covered.contains(&text.as_str())).map(|text| format!("`{text}`"));
    let choices: Vec<String> = summary.map(str::to_string).into_iter().chain(others).collect();
    if choices.is_empty() { "the end of the line".to_string() } else { listed(choices, "or") }
}
