use super::{HEADER_BYTES, MAGIC, VERSION};
use crate::fst::{Alphabet, Direction, Pass, Symbol};
use crate::phonology::{Features, Origin, Reach, Segments};
use crate::runtime::Plan;
use crate::text::{Script, nfd};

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
        body.text(&stage.name);
        body.word(&stage.marks);
        body.list(&stage.passes, Writer::pass);
    });
    // A single stage that is its own plan, as a learned machine is, is not stored twice.
    let encoded = |passes: &[Pass]| {
        let mut part = Writer { bytes: Vec::new(), limit };
        part.list(passes, Writer::pass);
        part.bytes
    };
    let is_own_plan = matches!(&cascade.stages[..], [only] if encoded(&only.passes) == encoded(&plan.passes));
    body.list(if is_own_plan { &[] } else { &plan.passes }, Writer::pass);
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
        self.number((segments.script == Script::Ipa).into());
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
