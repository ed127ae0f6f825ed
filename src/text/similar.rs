use super::{Script, TIE, lookalikes, nfd};

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = nfd(name);
    let (lower, length) = (name.to_lowercase(), name.chars().count());
    let distance = |candidate: &str| {
        let candidate = nfd(candidate);
        let (other, other_length) = (candidate.to_lowercase(), candidate.chars().count());
        let looks_alike = |(a, b): (char, char)| a == b || lookalikes(a).any(|c| c == b);
        if other == lower || (other_length == length && name.chars().zip(candidate.chars()).all(looks_alike))
        {
            return Some(0);
        }
        let abbreviates =
            length.min(other_length) >= 3 && (other.starts_with(&lower) || lower.starts_with(&other));
        let allowed = length / 3;
        let edits = (length.abs_diff(other_length) <= allowed).then(|| strsim::osa_distance(&lower, &other));
        edits.filter(|&edits| edits <= allowed).or(abbreviates.then_some(2))
    };
    let scored = candidates.into_iter().filter_map(|candidate| Some((distance(candidate)?, candidate)));
    scored.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}

/// A difference between two forms that is hard to see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slip {
    Lookalike {
        expected: char,
        found: char,
    },
    /// One has a tie bar where the other has none.
    Tie {
        is_expected: bool,
    },
}

impl Slip {
    /// The first difference, if it is of that kind.
    pub fn between(expected: &str, found: &str, script: Script) -> Option<Slip> {
        let letters =
            |form: &str| script.key(&form.replace(char::is_whitespace, "")).chars().collect::<Vec<_>>();
        let (expected, found) = letters(expected).into_iter().zip(letters(found)).find(|(a, b)| a != b)?;
        if expected == TIE || found == TIE {
            return Some(Slip::Tie { is_expected: expected == TIE });
        }
        lookalikes(expected).any(|alike| alike == found).then_some(Slip::Lookalike { expected, found })
    }
}
