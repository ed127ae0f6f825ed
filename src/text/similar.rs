use super::{lookalikes, nfd};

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
