//! Determinisation over classes: a machine that holds symbols in registers, and not in its states.
//!
//! **Idea.** This is the subset construction again, but a guess owes "this image of the symbol in that register"
//! where it would owe the symbol. Two registers are never taken to be equal, so the result may hold a symbol
//! longer than it must. It computes the same function, and has a state for each string of classes that it holds.
//!
//! **Example.** For `[-son] -> [-voice] / _ #`, one state holds any voiced obstruent. It writes that out before the
//! next segment, and its voiceless image at the end.

use super::classes::{ClassId, Image};
use super::{Budget, ClassNft, Numbering, StateId, Symbol, TooLarge, common_prefix};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Owed {
    Known(Symbol),
    /// An image of the symbol in a register. The one after the last holds the symbol being read.
    Held(usize, Image),
}

pub struct HoldingArc {
    pub output: Vec<Owed>,
    /// The registers that the next state has, in order.
    pub kept: Vec<usize>,
    pub next: StateId,
}

pub struct HoldingState {
    /// The class of the symbol in each register.
    pub held: Vec<ClassId>,
    /// For each class.
    pub arcs: Vec<Option<HoldingArc>>,
    pub last: Option<Vec<Owed>>,
}

pub struct Holding {
    pub initial: Vec<Owed>,
    pub states: Vec<HoldingState>,
}

type Guesses = Vec<(StateId, Vec<Owed>)>;

/// Takes off what all guesses agree on, and numbers anew the registers that are still owed.
fn settle(guesses: &mut Guesses) -> Option<(Vec<Owed>, Vec<usize>)> {
    let first = guesses.first()?.1.clone();
    let agreed = guesses.iter().map(|guess| common_prefix(&first, &guess.1)).min()?;
    guesses.iter_mut().for_each(|guess| drop(guess.1.drain(..agreed)));
    let register = |owed: &Owed| if let Owed::Held(register, _) = owed { Some(*register) } else { None };
    let mut kept: Vec<usize> = guesses.iter().flat_map(|guess| &guess.1).filter_map(register).collect();
    kept.sort_unstable();
    kept.dedup();
    for owed in guesses.iter_mut().flat_map(|guess| &mut guess.1) {
        if let Owed::Held(register, _) = owed {
            *register = kept.partition_point(|other| other < register);
        }
    }
    guesses.sort_unstable();
    Some((first[..agreed].to_vec(), kept))
}

impl ClassNft {
    /// Runs out of budget on a function that is not subsequential.
    pub fn holding(&self, budget: Budget) -> Result<Holding, TooLarge> {
        // An image that all members of a class share needs no register.
        let mut shared: Vec<Vec<Option<Symbol>>> = Vec::new();
        for (_, class, images) in self.members() {
            match shared.get_mut(class.0 as usize) {
                Some(first) => {
                    first.iter_mut().zip(images).for_each(|(own, image)| _ = own.take_if(|own| own != image))
                }
                None => shared.push(images.iter().copied().map(Some).collect()),
            }
        }
        let known = |word: &[Symbol]| word.iter().copied().map(Owed::Known).collect::<Vec<_>>();
        let mut first: Guesses = self.starts.iter().map(|(state, output)| (*state, known(output))).collect();
        let mut machine = Holding { initial: settle(&mut first).unwrap_or_default().0, states: Vec::new() };
        let (mut subsets, mut work) = (Numbering::starting_with((Vec::new(), first)), 0);
        while let Some((held, guesses)) = subsets.values().get(machine.states.len()).cloned() {
            let last = guesses.iter().find_map(|(state, owed)| {
                Some([owed.clone(), known(self.finals[state.index()].as_ref()?)].concat())
            });
            let mut arcs = Vec::new();
            for (class, shared) in (0..).map(ClassId).zip(&shared) {
                let written = |&image: &Image| {
                    shared[image as usize].map_or(Owed::Held(held.len(), image), Owed::Known)
                };
                let mut next = Guesses::new();
                for ((_, owed), &arc) in guesses
                    .iter()
                    .flat_map(|guess| self.arcs(guess.0, class).iter().map(move |arc| (guess, arc)))
                {
                    next.push((
                        arc.next,
                        owed.iter().copied().chain(self.output(arc).iter().map(written)).collect(),
                    ));
                    work += 1 + owed.len() + self.output(arc).len();
                    budget.admit(subsets.count(), work)?;
                }
                arcs.push(settle(&mut next).map(|(output, kept)| {
                    let classes =
                        kept.iter().map(|&register| held.get(register).copied().unwrap_or(class)).collect();
                    HoldingArc { output, next: StateId(subsets.number((classes, next))), kept }
                }));
            }
            machine.states.push(HoldingState { held, arcs, last });
        }
        Ok(machine)
    }
}

#[cfg(test)]
impl Holding {
    /// The output for a word, given the machine that this was made from.
    pub fn apply(&self, source: &ClassNft, word: &[Symbol]) -> Option<super::Word> {
        let spell = |owed: &[Owed], held: &[Symbol]| {
            let symbol = |owed: &Owed| match *owed {
                Owed::Known(symbol) => symbol,
                Owed::Held(register, image) => source.member(held[register]).unwrap().1[image as usize],
            };
            owed.iter().map(symbol).collect::<Vec<_>>()
        };
        let (mut output, mut state, mut held) = (spell(&self.initial, &[]), &self.states[0], Vec::new());
        for &symbol in word {
            let arc = state.arcs[source.member(symbol)?.0.0 as usize].as_ref()?;
            held.push(symbol);
            output.extend(spell(&arc.output, &held));
            (state, held) =
                (&self.states[arc.next.index()], arc.kept.iter().map(|&register| held[register]).collect());
        }
        Some([output, spell(state.last.as_ref()?, &held)].concat())
    }
}
