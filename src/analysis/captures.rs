//! The words that a rule with captures maps into a set, found on a few segments that stand for all.
//!
//! **Definition.** Families of segments are *interchangeable* if they are of one kind for the rule (see [`Reduction`]),
//! and the set does not tell them apart, member by member.
//!
//! **Idea.** The rule's machine needs a state for each segment that it can hold, so it is built over only a few families
//! of each interchangeable group. The rule can at most ask whether two segments are the same, and it holds only a few at
//! a time, so every word fares like some word over those few. If the preimage treats the few alike, it therefore treats
//! the whole group so. If it tells them apart, the whole group is taken in and the preimage is made again.
//!
//! **Example.** Under `C$1 -> ∅ / _ $1`, the words that hold a `t` come from the words that hold a `t`, and a handful
//! of other consonants show that for hundreds. But the words without a cluster come from `kka` and not from `pka`, so
//! their preimage needs every consonant.

use crate::fst::{Alphabet, Budget, ClassNft, Numbering, TooLarge, WordSet};
use crate::lower::{Family, Reduction, SegmentRoles, Stage};

/// Words that the stages map into a set.
#[derive(Clone)]
pub struct Sources {
    pub set: WordSet,
    /// If these are only a part, the limit that cut the rest off.
    pub cut: Option<TooLarge>,
}

/// The words over `alphabet` that the stage maps into the set, by way of its machine over all of that alphabet.
pub fn preimage(
    stage: &Stage,
    alphabet: &Alphabet,
    set: &WordSet,
    budget: Budget,
) -> Result<WordSet, TooLarge> {
    let machine = ClassNft::of(&stage.relation(alphabet, budget)?.into_paths(), budget)?;
    set.preimage(&machine, budget.beside(machine.bytes()))
}

/// Interchangeable families.
struct Group<'a> {
    families: Vec<&'a Family>,
    /// How many of them, from the first, the machine is built over.
    kept: usize,
}

impl Group<'_> {
    fn kept(&self) -> &[&Family] {
        &self.families[..self.kept]
    }

    fn left_out(&self) -> &[&Family] {
        &self.families[self.kept..]
    }

    /// Whether the families that were kept show nothing about those that were left out.
    fn is_unsettled(&self, preimage: &WordSet) -> bool {
        let first = columns(self.families[0], preimage);
        !self.left_out().is_empty() && self.kept().iter().any(|family| columns(family, preimage) != first)
    }
}

/// What the set makes of each member.
fn columns(family: &Family, set: &WordSet) -> Vec<u32> {
    family.iter().map(|&segment| set.column(segment)).collect()
}

fn interchangeable<'a>(reduction: &'a Reduction, set: &WordSet) -> Vec<Group<'a>> {
    // A rule that compares nothing cannot tell two families of a group from one.
    let copies = if reduction.compares { reduction.copies } else { 1 };
    let mut numbers = Numbering::default();
    let mut groups = Vec::new();
    for (kind, families) in reduction.kinds.iter().enumerate() {
        for family in families {
            let number = numbers.number((kind, columns(family, set))) as usize;
            if number == groups.len() {
                groups.push(Group { families: Vec::new(), kept: 0 });
            }
            let group = &mut groups[number];
            group.families.push(family);
            group.kept = group.families.len().min(copies);
        }
    }
    groups
}

/// A stage with registers, and the segments that can reach it.
pub struct CapturingStage<'a> {
    pub stage: &'a Stage,
    pub roles: SegmentRoles,
    pub alphabet: &'a Alphabet,
}

impl CapturingStage<'_> {
    /// The caller has no use for a set of more than `width` states, and is then content with a part.
    pub fn sources(&self, set: &WordSet, width: usize, budget: Budget) -> Result<Sources, TooLarge> {
        let reduction = Reduction::new(&[&self.roles], self.alphabet);
        let mut groups = interchangeable(&reduction, set);
        let mut found = match self.preimage_over_kept(&groups, set, budget) {
            Ok(found) => found,
            Err(limit) => {
                let some = preimage(self.stage, &self.most_needed(set, reduction.copies), set, budget)?;
                return Ok(Sources { set: some, cut: Some(limit) });
            }
        };
        loop {
            let unsettled: Vec<usize> =
                (0..groups.len()).filter(|&at| groups[at].is_unsettled(&found)).collect();
            let widened = widened(&found, &groups);
            if unsettled.is_empty() {
                return Ok(Sources { set: widened, cut: None });
            }
            // The whole preimage would have to remember each of these families, and so needs a state for each.
            let remembered: usize = unsettled.iter().map(|&at| groups[at].families.len()).sum();
            if remembered > width {
                return Ok(Sources { set: widened, cut: Some(TooLarge::Size(budget.states)) });
            }
            for at in unsettled {
                groups[at].kept = groups[at].families.len();
            }
            found =
                match self.preimage_over_kept(&groups, set, budget.beside(found.bytes() + widened.bytes())) {
                    Ok(found) => found,
                    Err(limit) => return Ok(Sources { set: widened, cut: Some(limit) }),
                };
        }
    }

    fn preimage_over_kept(
        &self,
        groups: &[Group],
        set: &WordSet,
        budget: Budget,
    ) -> Result<WordSet, TooLarge> {
        let kept = groups.iter().flat_map(Group::kept).flat_map(|family| family.iter().copied());
        let part: Alphabet = kept.filter(|&segment| self.alphabet.contains(segment)).collect();
        preimage(self.stage, &part, set, budget)
    }

    /// The last resort: a few segments of each column of the set, and those that the rule can change into the set's.
    fn most_needed(&self, set: &WordSet, copies: usize) -> Alphabet {
        let wanted: Alphabet = set.symbols().collect();
        let mut needed: Vec<_> = set.representatives(copies).iter().collect();
        for &(_, source, result) in &self.roles.changes {
            if wanted.contains(result) && !wanted.contains(source) {
                needed.push(source);
            }
        }
        needed.into_iter().filter(|&segment| self.alphabet.contains(segment)).collect()
    }
}

/// The preimage with the families that were left out, in each group whose kept families it treats alike.
fn widened(preimage: &WordSet, groups: &[Group]) -> WordSet {
    let mut widened = preimage.clone();
    for group in groups.iter().filter(|group| !group.is_unsettled(preimage)) {
        for family in group.left_out() {
            for (&segment, &model) in family.iter().zip(group.families[0]) {
                widened.treat_like(segment, model);
            }
        }
    }
    widened
}
