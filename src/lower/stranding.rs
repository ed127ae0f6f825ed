//! The words in which a rule leaves a stress or tone without a vowel.

use super::syllables::placing;
use super::writer::Parsed;
use super::{Failure, Registers, lower_body};
use crate::fst::{Alphabet, Budget, ClassNft, Direction, Nft, WordSet};
use crate::phonology::{Modifier, Place, Rule, Segments, Stability, Suprasegmental};

/// Of the words over `alphabet`, those in which the rule strands a stress, or a tone, and which keep a vowel that could
/// take it. The rule is lowered as if that were stable, and these are the words for which it writes a stranded symbol.
pub fn words_stranding(
    rule: &Rule,
    suprasegmental: Suprasegmental,
    alphabet: &Alphabet,
    segments: &mut Segments,
    budget: Budget,
) -> Result<WordSet, Failure> {
    let is_phrasal = rule.is(Modifier::Phrasal);
    let alphabet = match segments.word_space() {
        Some(space) if !is_phrasal => &alphabet.without(space),
        _ => alphabet,
    };
    let mut passes = Vec::new();
    if let Some(syllables) = rule.syllables.as_ref().filter(|_| rule.asks != Place::NONE) {
        let ahead = rule.direction().opposite();
        passes = placing(syllables, rule.asks, is_phrasal, ahead, alphabet, segments, budget)?.passes;
    }
    let read = passes.last().map_or_else(|| alphabet.clone(), |last| last.machine.output_alphabet());
    // The side makes no difference, since nothing is docked.
    let stability = Stability::default().with(suprasegmental, Direction::Right);
    let parsed = Parsed { asks: rule.asks, parser: &passes, stability };
    let lowered = lower_body(rule, &read, Registers::RuledOut, parsed, segments, budget)?;
    passes.extend_from_slice(lowered.mechanism.passes());

    let written = &lowered.written;
    let stranded =
        written.iter().filter(|&symbol| segments.stranded_features(symbol, suprasegmental).is_some());
    let vowels = written.iter().filter(|&symbol| segments.is_vowel(symbol));
    let outputs = WordSet::holding(written, Some(&stranded.collect()))
        .intersection(&WordSet::holding(written, Some(&vowels.collect())), budget)?;
    if outputs.is_empty() {
        return Ok(outputs);
    }
    let machine = ClassNft::of(&Nft::from_passes(&passes, alphabet, budget)?, budget)?;
    Ok(outputs.preimage(&machine, budget)?)
}
