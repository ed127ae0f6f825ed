//! An unambiguous transducer whose arcs read classes of symbols.
//!
//! **Definition.** The *images* of a symbol are itself, and the other symbols that arcs write on reading it.
//! Two symbols are of one *class* if they have the same arcs, once each output is told as "its n-th image".
//!
//! **Idea.** Putting one member of a class for another changes no path, so a search need step on each class
//! only once, and can look the images up afterwards. A machine that holds a symbol back has a class for each.
//!
//! **Example.** For `[-son] -> [-voice] / _ #`, the images of `b` are `b p`, and those of `d` are `d t`. Both
//! write their first image before more, and their second at the end, so they are of one class.

use super::nft::NftArc;
use super::words::ChangeWatch;
use super::{Alphabet, Budget, Interner, Nft, StateId, Symbol, TooLarge, Word, heap_bytes};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(pub u32);

/// A place in a symbol's list of images.
pub type Image = u32;

#[derive(Clone, Copy, Debug)]
pub struct ClassArc {
    pub next: StateId,
    output: u32,
}

#[derive(Clone, Debug)]
pub struct ClassNft {
    alphabet: Alphabet,
    /// For each column of the alphabet: its class, and where its images start.
    members: Vec<(ClassId, u32)>,
    images: Word,
    arcs: Vec<ClassArc>,
    /// Where the arcs of each class and state start.
    bounds: Vec<u32>,
    outputs: Interner<Image>,
    pub(super) starts: Vec<(StateId, Word)>,
    pub(super) finals: Vec<Option<Word>>,
    /// For each class, whether some arc writes the symbol itself.
    copies: Vec<bool>,
    /// Whether it is known to accept every word.
    pub(super) is_total: bool,
}

impl ClassNft {
    pub fn of(nft: &Nft, budget: Budget) -> Result<ClassNft, TooLarge> {
        let at_edges =
            nft.starts().map(|start| start.1).chain(nft.states().filter_map(|state| nft.final_output(state)));
        let held = nft.bytes() + at_edges.map(heap_bytes).sum::<usize>();
        budget.admit_bytes(held)?;
        let budget = budget.beside(held);
        let mut result = ClassNft {
            alphabet: nft.alphabet().clone(),
            members: Vec::new(),
            images: Word::new(),
            arcs: Vec::new(),
            bounds: vec![0],
            outputs: Interner::default(),
            copies: Vec::new(),
            is_total: false,
            starts: nft.starts().map(|(state, output)| (state, output.to_vec())).collect(),
            finals: nft.states().map(|state| nft.final_output(state).map(<[Symbol]>::to_vec)).collect(),
        };
        let mut unread: Vec<&[NftArc]> = nft.states().map(|state| nft.arcs(state)).collect();
        let (mut signatures, mut signature, mut own) = (Interner::default(), Vec::new(), Vec::new());
        for symbol in nft.alphabet().iter() {
            let (first, budget) = (result.images.len(), budget.beside(result.bytes() + signatures.bytes()));
            result.images.push(symbol);
            signature.clear();
            for arcs in &mut unread {
                own.clear();
                own.extend(arcs.iter().take_while(|arc| arc.input == symbol));
                *arcs = &arcs[own.len()..];
                own.sort_unstable_by_key(|arc: &NftArc| arc.next);
                signature.push(own.len() as u32);
                budget.admit_bytes(3 * size_of_val(&*signature))?;
                for arc in &own {
                    let output = nft.word(arc.output);
                    signature.extend([arc.next.0, output.len() as u32]);
                    signature.extend(output.iter().map(|&written| result.image_of(written, first)));
                    // It is stored, and its outputs once more.
                    budget.admit_bytes(3 * size_of_val(&*signature))?;
                }
            }
            let class = ClassId(signatures.intern(&signature));
            if class.0 as usize == result.class_count() {
                result.add_class(&signature);
            }
            result.members.push((class, first as u32));
        }
        Ok(result)
    }

    /// For a machine that the caller knows to accept every word over its alphabet, or not.
    pub fn total(self, is_total: bool) -> ClassNft {
        ClassNft { is_total, ..self }
    }

    pub(super) fn copies(&self, class: ClassId) -> bool {
        self.copies[class.0 as usize]
    }

    /// All its symbols are below this.
    pub(super) fn symbol_bound(&self) -> usize {
        self.alphabet.symbols().last().map_or(0, |last| last.index() + 1)
    }

    fn image_of(&mut self, written: Symbol, first: usize) -> Image {
        let known = self.images[first..].iter().position(|&image| image == written);
        known.unwrap_or_else(|| {
            self.images.push(written);
            self.images.len() - 1 - first
        }) as Image
    }

    /// For each state, a signature has the number of arcs, and for each arc its target and its output.
    fn add_class(&mut self, mut signature: &[u32]) {
        let mut copies = false;
        while let Some(&count) = signature.split_off_first() {
            for _ in 0..count {
                let (next, (output, rest)) = (signature[0], signature[2..].split_at(signature[1] as usize));
                self.arcs.push(ClassArc { next: StateId(next), output: self.outputs.intern(output) });
                (signature, copies) = (rest, copies || output.contains(&0));
            }
            self.bounds.push(self.arcs.len() as u32);
        }
        self.copies.push(copies);
    }

    pub fn state_count(&self) -> usize {
        self.finals.len()
    }

    pub fn class_count(&self) -> usize {
        self.copies.len()
    }

    pub fn bytes(&self) -> usize {
        let tables = size_of_val(&*self.members) + size_of_val(&*self.images) + size_of_val(&*self.bounds);
        self.alphabet.bytes()
            + tables
            + size_of_val(&*self.arcs)
            + size_of_val(&*self.finals)
            + self.outputs.bytes()
    }

    /// The class and the images of a symbol, if it is of the alphabet.
    #[inline]
    pub fn member(&self, symbol: Symbol) -> Option<(ClassId, &[Symbol])> {
        let column = self.alphabet.column(symbol)?;
        let (class, first) = self.members[column];
        let end = self.members.get(column + 1).map_or(self.images.len(), |next| next.1 as usize);
        Some((class, &self.images[first as usize..end]))
    }

    pub fn members(&self) -> impl Iterator<Item = (Symbol, ClassId, &[Symbol])> {
        let ends = self.members.iter().skip(1).map(|next| next.1 as usize).chain([self.images.len()]);
        self.members.iter().zip(ends).map(|(&(class, first), end)| {
            (self.images[first as usize], class, &self.images[first as usize..end])
        })
    }

    #[inline]
    pub fn arcs(&self, state: StateId, class: ClassId) -> &[ClassArc] {
        let at = class.0 as usize * self.state_count() + state.index();
        &self.arcs[self.bounds[at] as usize..self.bounds[at + 1] as usize]
    }

    /// The arcs of a class from all states.
    pub fn arcs_of(&self, class: ClassId) -> &[ClassArc] {
        let at = class.0 as usize * self.state_count();
        &self.arcs[self.bounds[at] as usize..self.bounds[at + self.state_count()] as usize]
    }

    #[inline]
    pub fn output(&self, arc: ClassArc) -> &[Image] {
        self.outputs.get(arc.output)
    }

    /// What is written before the first symbol and after the last.
    pub fn edge_outputs(&self) -> impl Iterator<Item = &[Symbol]> {
        self.starts.iter().map(|start| &start.1[..]).chain(self.finals.iter().flatten().map(Vec::as_slice))
    }

    /// The symbols that some arc does not just copy. A word without any stays as it is.
    /// `None` if something may be written at an edge, or a word may have no output.
    pub fn targets(&self) -> Option<Alphabet> {
        let is_copied = |class| self.arcs_of(ClassId(class)).iter().all(|&arc| self.output(arc) == [0]);
        let is_copied: Vec<bool> = (0..self.class_count() as u32).map(is_copied).collect();
        let targets = self.members().filter(|member| !is_copied[member.1.0 as usize]).map(|member| member.0);
        (self.is_total && self.edge_outputs().all(<[Symbol]>::is_empty)).then(|| targets.collect())
    }

    pub(super) fn change_watch(&self) -> ChangeWatch {
        ChangeWatch::of(self.output_lengths(), self.edge_outputs())
    }

    fn output_lengths(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.outputs.count() as u32).map(|output| self.outputs.get(output).len())
    }

    /// Whether each symbol gives just one, in its own place.
    pub fn is_aligned(&self) -> bool {
        self.edge_outputs().all(<[Symbol]>::is_empty) && self.output_lengths().all(|length| length == 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::testing::{BUDGET, nft, text};

    #[test]
    fn symbols_that_fare_alike_share_a_class_and_keep_their_own_images() {
        let devoicing = "0 a:a 0, 0 b:b 1, 0 b:p 2, 0 d:d 1, 0 d:t 2, 0 #:, \
                         1 a:a 0, 1 b:b 1, 1 b:p 2, 1 d:d 1, 1 d:t 2, 2 #:";
        let machine = ClassNft::of(&nft(devoicing), BUDGET).unwrap();
        let members: Vec<_> = machine.members().map(|(_, class, images)| (class.0, text(images))).collect();
        assert_eq!(members, [(0, "a".into()), (1, "bp".into()), (1, "dt".into())]);
        assert!(machine.is_aligned() && !ClassNft::of(&nft("0 a: 0, 0 #:"), BUDGET).unwrap().is_aligned());
    }
}
