//! Text inside HTML and SVG.

use maud::Render;

/// Is escaped like any text in a template, and loses the characters that XML does not allow.
pub struct Text<'a>(pub &'a str);

impl Render for Text<'_> {
    fn render_to(&self, buffer: &mut String) {
        let is_forbidden = |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
        self.0.replace(is_forbidden, "\u{fffd}").render_to(buffer);
    }
}
