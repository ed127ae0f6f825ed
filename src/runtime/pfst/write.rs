use super::{HEADER_BYTES, MAGIC, REGISTERS, SCRIPTS, VERSION};
use crate::fst::{Alphabet, Direction, Pass, Symbol};
use crate::lower::registers::{RegisterMachine, Slot, Tracker, Way};
use crate::lower::{Mechanism, Stage};
use crate::phonology::{Conventions, Features, Origin, Reach, Segments};
use crate::runtime::Plan;
use crate::text::nfd;

pub fn write(plan: &Plan) -> Vec<u8> {
    write_within(plan, usize::MAX).expect("there is no limit")
}

/// `None` if the file would have more than `limit` bytes.
pub fn write_within(plan: &Plan, limit: usize) -> Option<Vec<u8>> {
    let mut body = Writer { bytes: Vec::new(), limit };
    let cascade = &plan.cascade;
    body.segments(&cascade.segments);
    body.alphabet(&cascade.inventory.alphabet);
    body.number(match cascade.inventory.reach {
        Reach::Listed => 0,
        Reach::Open | Reach::Frozen => 1,
    });
    body.list(&cascade.classes, |body, class| {
        body.text(&class.name);
        body.alphabet(&class.members);
    });
    body.list(&cascade.stages, |body, stage| {
        body.stage(stage);
        body.list(stage.alone.as_slice(), |body, alone| {
            body.stage(&alone.stage);
            body.number(alone.is_placed.into());
            body.list(alone.syllables.as_slice(), Writer::alphabet);
        });
    });
    body.list(cascade.frame.as_slice(), |body, frame| {
        body.alphabet(&frame.inventory.alphabet);
        body.word(&frame.marks.all());
        [&frame.reading, &frame.settling, &frame.parsing, &frame.writing]
            .into_iter()
            .for_each(|stage| body.stage(stage));
    });
    body.number(cascade.overlooks_stress.into());
    // A single stage that is its own plan, as a learned machine is, is not stored twice.
    let encoded = |steps: &[Mechanism]| {
        let mut part = Writer { bytes: Vec::new(), limit };
        part.steps(steps);
        part.bytes
    };
    let is_own_plan = matches!(&cascade.stages[..], [only] if encoded(std::slice::from_ref(&only.mechanism)) == encoded(&plan.steps));
    body.steps(if is_own_plan { &[] } else { &plan.steps });
    body.list(plan.attested.as_slice(), Writer::pass);
    body.number(cascade.partial.into());
    if body.bytes.len() > limit - HEADER_BYTES {
        return None;
    }
    let (length, checksum) = (body.bytes.len() as u64, crc32fast::hash(&body.bytes));
    Some(
        [&MAGIC[..], &VERSION.to_le_bytes(), &length.to_le_bytes(), &checksum.to_le_bytes(), &body.bytes]
            .concat(),
    )
}

struct Writer {
    bytes: Vec<u8>,
    /// The length beyond which it is no use going on.
    limit: usize,
}

impl Writer {
    /// Unsigned LEB128.
    fn number(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Writer, &T)) {
        self.number(items.len());
        items.iter().for_each(|item| write(self, item));
    }

    fn text(&mut self, text: &str) {
        self.number(text.len());
        self.bytes.extend_from_slice(text.as_bytes());
    }

    fn word(&mut self, word: &[Symbol]) {
        self.list(word, |body, symbol| body.number(symbol.index()));
    }

    fn alphabet(&mut self, alphabet: &Alphabet) {
        self.word(alphabet.symbols());
    }

    fn segments(&mut self, segments: &Segments) {
        let features: Vec<_> = segments.features.iter().collect();
        self.list(&features, |body, &feature| body.text(segments.features.name(feature)));
        self.list(&segments.iter().collect::<Vec<_>>(), |body, &segment| {
            body.text(segments.name(segment));
            let bundle = segments.bundle(segment);
            body.number(match segments.origin(segment) {
                Origin::Transparent => 4,
                _ if bundle.is_none() => 0,
                Origin::Declared => 1,
                // A verbatim word is cut into declared bases, which the library's rare letters are too.
                Origin::Variant if segments.script.is_verbatim() => 1,
                Origin::Derived | Origin::Variant => 2,
                Origin::Unnamed => 3,
            });
            body.bytes.extend(
                bundle
                    .iter()
                    .flat_map(|bundle| features.iter().map(|&f| Features::sign(bundle.value(f)) as u8)),
            );
        });
        let mut others: Vec<_> =
            segments.names().filter(|&(name, segment)| name != nfd(segments.name(segment))).collect();
        others.sort_unstable();
        self.list(&others, |body, &(name, segment)| {
            body.text(name);
            body.number(segment.index());
        });
        self.number(SCRIPTS.iter().take_while(|&&script| script != segments.script).count());
        self.number(segments.is_caseless.into());
        self.list(segments.stand_in.as_slice(), |body, stand_in| {
            body.number(stand_in.letter.index());
            body.number(stand_in.is_copied.into());
        });
        let marks: Vec<_> = segments.diacritics.iter().filter(|_| segments.script.is_verbatim()).collect();
        self.list(&marks, |body, (_, known)| {
            body.text(&known.mark);
            body.number(known.is_preposed.into());
        });
        self.conventions(&segments.conventions);
    }

    fn conventions(&mut self, conventions: &Conventions) {
        self.number(conventions.joins_tones.into());
        self.text(&conventions.tone_digits);
        self.text(&conventions.phrase_bars);
        self.alphabet(&conventions.whole_syllables);
    }

    fn stage(&mut self, stage: &Stage) {
        self.text(&stage.name);
        self.word(&stage.marks);
        self.number(stage.is_phrasal.into());
        self.steps(std::slice::from_ref(&stage.mechanism));
        self.list(stage.choosing.as_slice(), |body, choosing| {
            body.list(&choosing.passes, Writer::pass);
            body.number(choosing.writer);
            body.word(&choosing.declines);
        });
    }

    fn steps(&mut self, steps: &[Mechanism]) {
        self.number(steps.iter().map(|step| step.passes().len().max(1)).sum());
        for step in steps {
            match step {
                Mechanism::Passes(passes) => passes.iter().for_each(|pass| self.pass(pass)),
                Mechanism::Registers(machine) => self.register_machine(machine),
            }
        }
    }

    fn register_machine(&mut self, machine: &RegisterMachine) {
        self.number(REGISTERS + usize::from(machine.direction == Direction::Right));
        self.number(machine.reads_output.into());
        self.number(machine.last_block.0 as usize);
        self.word(machine.word_space.as_slice());
        self.alphabet(&machine.alphabet);
        self.alphabet(&machine.written);
        self.number(machine.classes);
        self.list(&machine.sights, |body, sight| body.number(sight.number() as usize));
        self.list(&machine.changes, |body, results| body.word(results.as_flattened()));
        self.list(&machine.ways, |body, lists| body.list(lists, |body, ways| body.list(ways, Writer::way)));
        for Tracker { moves, found } in [&machine.ahead, &machine.behind] {
            self.list(found, |body, &found| body.number(found as usize));
            for step in moves {
                self.number(step.next.index());
                self.number(step.kept as usize);
            }
        }
        self.word(machine.unstressed.as_flattened());
    }

    fn way(&mut self, way: &Way) {
        let pairs = |body: &mut Writer, pairs: &Vec<[Slot; 2]>| {
            body.list(pairs, |body, pair| pair.iter().for_each(|&slot| body.slot(slot)))
        };
        self.number(way.block.0 as usize);
        self.number(way.length);
        pairs(self, &way.equal);
        self.list(&way.unless, pairs);
        self.list(&way.output, |body, piece| {
            body.slot(piece.slot);
            body.number(piece.change.map_or(0, |change| change as usize + 1));
        });
    }

    fn slot(&mut self, slot: Slot) {
        let (kind, number) = match slot {
            Slot::Ahead(register) => (0, register),
            Slot::Behind(register) => (1, register),
            Slot::Known(segment) => (2, segment.0),
            Slot::Target(distance) => (3, distance),
        };
        self.number(kind);
        self.number(number as usize);
    }

    fn pass(&mut self, Pass { direction, machine }: &Pass) {
        self.number((*direction == Direction::Right).into());
        self.alphabet(machine.alphabet());
        self.list(&machine.stored_words().collect::<Vec<_>>(), |body, word| body.word(word));
        self.word(machine.initial_output());
        self.number(machine.state_count());
        for state in machine.states() {
            if self.bytes.len() > self.limit {
                return;
            }
            self.list(machine.final_output(state).as_slice(), |body, word| body.word(word));
            for symbol in machine.alphabet().iter() {
                let arc = machine.arc(state, symbol);
                self.number(arc.map_or(0, |arc| arc.next.index() + 1));
                arc.into_iter().for_each(|arc| self.number(arc.output.0 as usize));
            }
        }
    }
}
