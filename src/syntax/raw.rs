//! Tokens as they are before their context is known.

use crate::text::is_invisible;
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s--\n]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum Raw {
    #[token("\n")]
    Newline,
    #[regex(r#"[^\s\[\](){},/|_#*$"=:+\-−–→⟶∅⊔\\₀@>“”„]+"#)]
    Word,
    #[regex(r#""[^"\n]*""#)]
    Quoted,
    #[regex(r"\\u\{[0-9a-fA-F]+\}")]
    CodePoint,
    #[regex(r"\\p\{[A-Za-z]+\}")]
    Property,
    #[regex(r"\$[0-9]+")]
    Dollar,
    #[regex(r"@[a-x]")]
    At,
    #[regex(r"[-−–]>|→|⟶")]
    Arrow,
    #[regex(r"_+")]
    Underscore,
    #[regex(r"[-−–]")]
    Minus,
    #[regex(r"[*₀]")]
    Star,
    #[regex(r"[\[({]")]
    Open,
    #[regex(r"[\])}]")]
    Close,
    #[regex(r"[,/|#=:+∅⊔\\]")]
    Punctuation,
    /// An angle bracket that has a partner. Never produced by logos itself.
    Angle,
    /// What no other token matches. Never produced by logos itself.
    Stray,
}

/// The name as a grammar writes it: in quotes, if it would be syntax, and by its number if it cannot be seen or quoted.
pub fn written_name(name: &str) -> String {
    if let Ok(c) = name.parse::<char>()
        && (c == '"' || is_invisible(c) || (c.is_whitespace() && c != ' '))
    {
        return format!("\\u{{{:x}}}", u32::from(c));
    }
    let mut lexer = Raw::lexer(name);
    let is_plain = lexer.next() == Some(Ok(Raw::Word)) && lexer.span() == (0..name.len());
    if is_plain { name.to_string() } else { format!("\"{name}\"") }
}
