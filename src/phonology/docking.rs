//! How the reference interpreter moves stranded stress and tone to a vowel.

use super::{FeatureSet, Segments, Stability, Suprasegmental};
use crate::fst::{Direction, Symbol, Word};

/// The phrase without its stranded symbols. Each has gone to a vowel of its own word, or is lost if the word has none.
pub fn docked(mut phrase: Word, stability: Stability, segments: &mut Segments) -> Word {
    for (suprasegmental, side) in stability.sides() {
        let space = segments.word_space();
        let is_space: Vec<bool> = phrase.iter().map(|&symbol| Some(segments.bare(symbol)) == space).collect();
        let mut result = Word::new();
        let mut start = 0;
        for end in (0..=phrase.len()).filter(|&end| end == phrase.len() || is_space[end]) {
            result.extend(docked_in_word(&phrase[start..end], suprasegmental, side, segments));
            result.extend(phrase.get(end));
            start = end + 1;
        }
        phrase = result;
    }
    phrase
}

fn docked_in_word(
    word: &[Symbol],
    suprasegmental: Suprasegmental,
    side: Direction,
    segments: &mut Segments,
) -> Word {
    let vowels: Vec<usize> = (0..word.len()).filter(|&at| segments.is_vowel(word[at])).collect();
    // What each position gets from its left, and from its right.
    let mut from_left = vec![FeatureSet::EMPTY; word.len()];
    let mut from_right = from_left.clone();
    for (at, &symbol) in word.iter().enumerate() {
        let Some(features) = segments.stranded_features(symbol, suprasegmental) else { continue };
        let (earlier, later) = vowels.split_at(vowels.partition_point(|&vowel| vowel < at));
        let host = match side {
            Direction::Left => earlier.last().or(later.first()),
            Direction::Right => later.first().or(earlier.last()),
        };
        if let Some(&host) = host {
            let so_far = if at < host { &mut from_left[host] } else { &mut from_right[host] };
            *so_far = segments.floating.merged(suprasegmental, *so_far, features);
        }
    }
    let mut result = Word::new();
    for (at, &symbol) in word.iter().enumerate() {
        if segments.stranded_features(symbol, suprasegmental).is_none() {
            result.push(segments.docked(symbol, suprasegmental, from_left[at], from_right[at]));
        }
    }
    result
}
