//! The diagram of a machine whose states hold classes of segments, which `$1` and `$2` then stand for.

use super::diagram::{Diagram, Node};
use super::labels::{EMPTY, Group, Part, set_label};
use crate::fst::{
    Alphabet, Budget, ClassId, ClassNft, Holding, Nft, Numbering, Owed, StateId, Symbol, Transducer, Word,
};
use crate::lower::Cascade;
use crate::phonology::{Change, FeatureSet, Segments};
use std::collections::BTreeMap;

struct Namer<'a> {
    /// For each class, each member with its images.
    classes: Vec<Vec<&'a [Symbol]>>,
    segments: &'a Segments,
}

/// All that an arc does but go on. An input symbol is a class, and an output the number of one of these.
type Action = (Vec<Part>, Vec<usize>);

impl Namer<'_> {
    /// The feature change that gives an image, for every member. `None` if no one change does.
    fn change(&self, class: ClassId, image: usize) -> Option<String> {
        let members = &self.classes[class.0 as usize];
        let bundles = members
            .iter()
            .map(|images| self.segments.bundle(images[0]).zip(self.segments.bundle(images[image])));
        let bundles: Vec<_> = bundles.collect::<Option<_>>()?;
        let features: FeatureSet = bundles.iter().map(|(before, after)| before.differences(*after)).collect();
        let change = Change::to_match(bundles[0].1, features);
        bundles
            .iter()
            .all(|(_, after)| change.holds_of(*after))
            .then(|| self.segments.features.show_change(change))
    }

    /// `read` is the class that the arc reads.
    fn parts(&self, output: &[Owed], held: &[ClassId], read: Option<ClassId>) -> Option<Vec<Part>> {
        let only_member =
            read.and_then(
                |class| if let [only] = self.classes[class.0 as usize][..] { Some(only[0]) } else { None },
            );
        let copied = output.iter().rposition(|owed| Some(*owed) == only_member.map(Owed::Known));
        let part = |(place, owed): (usize, &Owed)| match *owed {
            Owed::Known(_) if Some(place) == copied => Some(Part::Read),
            Owed::Known(symbol) => Some(Part::Text(self.segments.brief(symbol).to_string())),
            Owed::Held(register, 0) if register == held.len() => Some(Part::Read),
            Owed::Held(register, image) if register == held.len() => {
                self.change(read?, image as usize).map(Part::Text)
            }
            Owed::Held(register, 0) => Some(Part::Text(format!("${}", register + 1))),
            Owed::Held(register, image) => {
                Some(Part::Text(format!("${}{}", register + 1, self.change(held[register], image as usize)?)))
            }
        };
        output.iter().enumerate().map(part).collect()
    }

    fn members(&self, classes: impl Iterator<Item = ClassId>) -> Alphabet {
        classes.flat_map(|class| &self.classes[class.0 as usize]).map(|images| images[0]).collect()
    }
}

fn text(parts: &[Part]) -> String {
    parts.iter().map(|part| part.text("")).collect::<Vec<_>>().join(" ")
}

/// `nft` is in reading order. `None` if the machine is over the budget, or its changes have no names.
pub fn class_form(nft: &Nft, cascade: &Cascade, budget: Budget) -> Option<Diagram> {
    let source = ClassNft::of(nft, budget).ok()?;
    let Holding { initial, states } = source.holding(budget).ok()?;
    let mut namer = Namer { classes: vec![Vec::new(); source.class_count()], segments: &cascade.segments };
    source.members().for_each(|(_, class, images)| namer.classes[class.0 as usize].push(images));
    // States that act alike are merged, whatever classes they hold.
    let (mut machine, mut actions) = (
        Transducer::new((0..source.class_count() as u32).map(Symbol).collect()),
        Numbering::<Action>::default(),
    );
    for (number, state) in (0..).map(StateId).zip(&states) {
        for (class, arc) in (0..).zip(&state.arcs).filter_map(|(class, arc)| Some((class, arc.as_ref()?))) {
            let action = actions
                .number((namer.parts(&arc.output, &state.held, Some(ClassId(class)))?, arc.kept.clone()));
            machine.set_arc(number, Symbol(class), &[Symbol(action)], arc.next);
        }
        if let Some(last) = &state.last {
            machine.set_final(
                number,
                &[Symbol(
                    actions
                        .number((namer.parts(last, &state.held, None)?, Vec::from_iter(0..state.held.len()))),
                )],
            );
        }
    }
    let (merged, access) = (machine.merged(), machine.access_words());
    let mut holders = vec![Vec::new(); merged.state_count()];
    for (number, state) in machine.states().zip(&states) {
        holders[merged.walk(StateId::START, &access(number), &mut Word::new())?.index()].push(&state.held);
    }
    let (mut diagram, parts) = (Diagram::default(), |action: &[Symbol]| &actions.value(action[0].0).0);
    for (state, holders) in merged.states().zip(&holders) {
        let registers = (0..holders[0].len()).map(|register| {
            let members = namer.members(holders.iter().filter_map(|held| held.get(register).copied()));
            let label = set_label(&members, nft.alphabet(), cascade).unwrap_or_default();
            format!(" {label}${}", register + 1)
        });
        let registers: String = registers.collect();
        diagram.has_registers |= !registers.is_empty();
        let node = Node {
            name: format!("{}{}{registers}", state.0, if registers.is_empty() { "" } else { ":" }),
            start: (state == StateId::START)
                .then(|| namer.parts(&initial, &[], None).map(|parts| text(&parts)))
                .flatten(),
            last: merged.final_output(state).map(|last| {
                format!("#:{}", if parts(last).is_empty() { EMPTY.into() } else { text(parts(last)) })
            }),
        };
        let mut alike: BTreeMap<_, Vec<ClassId>> = BTreeMap::new();
        merged.arcs(state).for_each(|(class, arc)| {
            alike.entry((arc.next, parts(merged.word(arc.output)))).or_default().push(ClassId(class.0))
        });
        let groups = alike.into_iter().map(|((next, parts), classes)| {
            (next, Group::spelled(namer.members(classes.into_iter()), parts.clone()))
        });
        let is_complete = merged.arcs(state).count() == source.class_count();
        diagram.add_state(node, groups.collect(), is_complete, nft.alphabet(), cascade);
    }
    Some(diagram)
}
