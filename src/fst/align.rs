//! Lines up two words by edit distance.

use super::Symbol;

/// A symbol of each word, or of just one.
pub type Link = (Option<Symbol>, Option<Symbol>);

/// A substitution costs less than a deletion with an insertion.
pub fn edit_cost(link: Link) -> u32 {
    match link {
        (a, b) if a == b => 0,
        (Some(_), Some(_)) => 3,
        _ => 2,
    }
}

/// The cheapest alignment. Among equals, unpaired symbols come as early as they can.
pub fn align(a: &[Symbol], b: &[Symbol], cost: impl Fn(Link) -> u32) -> Vec<Link> {
    let width = b.len() + 1;
    let moves = |i: usize, j: usize| {
        let (x, y) = (i.checked_sub(1).map(|i| a[i]), j.checked_sub(1).map(|j| b[j]));
        let links = [x.and(y).map(|_| (x, y)), x.map(|_| (x, None)), y.map(|_| (None, y))];
        links.into_iter().flatten().map(move |link: Link| {
            (link, i - usize::from(link.0.is_some()), j - usize::from(link.1.is_some()))
        })
    };
    let mut totals = vec![0; (a.len() + 1) * width];
    for cell in 1..totals.len() {
        let ways = moves(cell / width, cell % width).map(|(link, i, j)| totals[i * width + j] + cost(link));
        totals[cell] = ways.min().unwrap_or(0);
    }
    let (mut links, mut i, mut j) = (Vec::new(), a.len(), b.len());
    while let Some((link, from_i, from_j)) =
        moves(i, j).min_by_key(|&(link, i, j)| totals[i * width + j] + cost(link))
    {
        links.push(link);
        (i, j) = (from_i, from_j);
    }
    links.reverse();
    links
}
