//! A few members of each class, which settle what an aligned function holds back.
//!
//! **Definition.** A function is *aligned* if its machine writes just one symbol for each that it reads.
//!
//! **Idea.** Its outputs are only ever compared place by place, so the classes of a word fix how much of its output
//! is certain. Two tails that differ do so in one place, at the images of two symbols. If the sample has, for each
//! class and image that varies, two members whose images differ, then these two symbols can be chosen from it. So
//! the function is subsequential, and k-ISL, exactly if it is on the sample. OSL does not carry over, but an
//! aligned function that holds anything back is not OSL, and one that does not has a small machine.
//!
//! **Example.** `V -> [+nasal] / _ C C V N` has a class for oral vowels, nasals, other consonants and the rest.
//! Two of each are enough, however many there are.

use crate::fst::{Budget, ClassNft, Nft, Symbol};
use crate::lower::{Family, Reduction};

/// `None` unless the function is aligned, and the sample is smaller than the alphabet.
pub fn by_classes(nft: &Nft, budget: Budget) -> Option<Reduction> {
    let machine = ClassNft::of(nft, budget).ok().filter(ClassNft::is_aligned)?;
    let mut classes: Vec<Vec<(Symbol, &[Symbol])>> = vec![Vec::new(); machine.class_count()];
    machine.members().for_each(|(symbol, class, images)| classes[class.0 as usize].push((symbol, images)));
    let mut copies = 1;
    for members in &mut classes {
        let (first, mut needed) = (members[0].1, 1);
        for (image, own) in first.iter().enumerate() {
            if let Some(other) =
                members.iter().position(|member| member.1[image] != *own).filter(|&other| other >= needed)
            {
                members[needed..=other].rotate_right(1);
                needed += 1;
            }
        }
        copies = copies.max(needed);
    }
    let alone = |members: Vec<(Symbol, _)>| {
        members.into_iter().map(|(symbol, _)| vec![symbol]).collect::<Vec<Family>>()
    };
    Some(Reduction::of_kinds(classes.into_iter().map(alone).collect(), copies, nft.alphabet()))
        .filter(|sample| sample.kept.size() < nft.alphabet().size())
}
