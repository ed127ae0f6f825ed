//! `$$` where words are not separated by just one space.
//!
//! To Lexurgy, two spaces in a row have an empty word between them. To a grammar, any white space between two words is one
//! space, and no rule can count it.

use super::analysis::Analysis;
use super::pairing::{Case, has_matrix};
use super::term::{Expression, Kind, Term};
use crate::import::caution::Caution;
use crate::import::obstacle::{Checked, Construct, refuse};

impl Analysis<'_> {
    /// Refuses a sound in place of a space, which Lexurgy writes once for each space. The first other use of `$$` gets a warning.
    pub fn check_spaces(&self, expression: &Expression, cases: &[Case]) -> Checked<()> {
        if !expression.input.has_space() {
            return Ok(());
        }
        for case in cases.iter().filter(|case| case.target().has_space()) {
            if case.pieces.iter().any(|piece| piece.target.has_space() && has_matrix(&piece.output)) {
                return refuse(expression.span, Construct::MatrixForSpace);
            }
            let is_space = |string: &Vec<Term>| matches!(&string[..], [only] if only.has_space());
            let writes_sound =
                case.output().has(|kind| matches!(kind, Kind::Sound { sound, .. } if !sound.is_space()));
            if writes_sound && self.strings(&case.target())?.iter().any(is_space) {
                return refuse(expression.span, Construct::SoundForSpace);
            }
        }
        if !self.has_caution(&Caution::RepeatedSpaces) {
            self.caution(expression.span, Caution::RepeatedSpaces);
        }
        Ok(())
    }
}
