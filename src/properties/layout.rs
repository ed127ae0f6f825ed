//! `phonc fmt` changes no token and no comment, and nothing the second time.

use super::random::{self, NOTATION, prosodic};
use crate::diagnostic::FileId;
use crate::resolve::{STDLIB, formatted};
use crate::syntax::{OddNames, Parser, printed};
use fastrand::Rng;

fn format(text: &str) -> Option<String> {
    formatted("g.phon", text.as_bytes(), &|_| Err(std::io::ErrorKind::NotFound.into())).ok()
}

/// Each statement as the tree holds it.
fn statements(text: &str) -> Vec<String> {
    let (mut parser, mut names) = (Parser::new(text, FileId::ROOT, 0), OddNames::default());
    std::iter::from_fn(|| parser.next_statement(&mut names, drop))
        .map(|statement| printed(&statement))
        .collect()
}

/// With other white space, and comments. It may have another meaning, or none.
fn disturbed(text: &str, random: &mut Rng) -> String {
    let piece = |c: char| match c {
        ' ' if random.usize(..6) == 0 => random.choice(["", "   ", "\t"]).unwrap().to_string(),
        ',' if random.usize(..4) == 0 => random.choice([" ,", ",\n", ", // one\n\n\n"]).unwrap().to_string(),
        '\n' => random.choice(["\n", "\n", " // two \n", "\n\n\n   // three\n "]).unwrap().to_string(),
        c => c.to_string(),
    };
    text.chars().map(piece).collect()
}

#[test]
fn formatting_keeps_every_statement_and_comment_and_is_idempotent() {
    let (mut random, mut count) = (Rng::with_seed(0), 0);
    let long = format!(
        "class K = {{{}}}\nsearch s:\nOUT=λsᵢ.  λsⱼ. (sᵢ∖{{+f}})⊔π_{{g}}(sⱼ)\nsymbols  ◌̃\n",
        "a b, rule, ".repeat(40)
    );
    for round in 0..1_500 {
        let source = match round % 30 {
            0 => long.clone(),
            1 => random.choice(STDLIB).unwrap().text.to_string(),
            2..15 => prosodic::source(
                prosodic::Mix { syllables: true, phrases: true, optional: true },
                &mut random,
            ),
            _ => random::source(&NOTATION, &mut random),
        };
        let source = disturbed(&source, &mut random);
        let Some(tidy) = format(&source) else { continue };
        let visible = |text: &str| text.replace(char::is_whitespace, "");
        assert_eq!((statements(&tidy), visible(&tidy)), (statements(&source), visible(&source)), "{source}");
        assert_eq!(format(&tidy).as_ref(), Some(&tidy), "{source}");
        assert_eq!(statements(&statements(&tidy).join("\n")), statements(&tidy), "{source}");
        count += 1;
    }
    assert!(count > 300, "{count}");
}
