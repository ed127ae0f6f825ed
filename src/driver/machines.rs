use super::Settings;
use crate::fst::{Direction, Pass};
use crate::lower::Cascade;

pub fn minimal_pass(cascade: &Cascade, direction: Direction, settings: Settings) -> Result<Pass, String> {
    crate::export::minimal_pass(cascade, direction, settings.budget())
        .map_err(|fault| settings.said(|voice| voice.no_machine(&fault)))
}
