//! No reader's result depends on where its input is cut.

use super::{load, mapped};
use crate::runtime::{Layout, Mapper, Outcome};
use crate::text::delimited::{Delimiter, Row, RowStream, guarded, rows, unguarded};
use crate::text::{Chunks, Decoder, READ_BYTES, TextStream, decode};
use fastrand::Rng;

const CAPACITIES: [usize; 6] = [1, 2, 3, 5, 8, 31];

fn text_of(pieces: &[&str], longest: usize, random: &mut Rng) -> String {
    (0..random.usize(..longest)).map(|_| pieces[random.usize(..pieces.len())]).collect()
}

/// The text in some encoding, at times with a byte damaged.
fn saved(text: &str, random: &mut Rng) -> Vec<u8> {
    let text = if random.bool() { &format!("\u{feff}{text}") } else { text };
    let mut bytes: Vec<u8> = match random.u8(..4) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.into(),
    };
    if random.u8(..5) == 0 {
        bytes.insert(random.usize(..=bytes.len()), [0xd8, 0xe3, 0][random.usize(..3)]);
    }
    bytes
}

#[test]
fn phrases_with_bars_and_tones_are_mapped_alike_from_tiny_chunks() {
    const PIECES: [&str; 10] = ["a", "t", "at", "˥", "˩", " ", " ", "|", "‖", "\n"];
    let grammar =
        load("symbols a t d\ntransparent ˥ ˩ \"|\"\nrule r phrasal: t -> d / _ ##\nrule s: ˥˩ -> ˥");
    let mut changed = 0;
    for mut random in (0..300).map(Rng::with_seed) {
        let text = text_of(&PIECES, 30, &mut random) + "\n";
        let expected = mapped(grammar.interpreter(), &text);
        for capacity in CAPACITIES {
            let mut mapper = Mapper::new(grammar.interpreter(), Layout::default());
            let stream = TextStream::with_capacity(text.as_bytes(), Decoder::new(None), capacity);
            let mut chunks = Chunks::new(stream, mapper.cuts());
            let mut chunk = Vec::new();
            let mut outcome = Outcome::default();
            while matches!(chunks.next(&mut chunk), Ok(true)) {
                mapper.map(&chunk, &mut outcome);
            }
            assert_eq!(outcome.into_text(), expected, "{text:?} in reads of {capacity}");
        }
        changed += usize::from(expected.contains('d'));
    }
    assert!(changed > 50, "{changed}");
}

#[test]
fn words_are_mapped_alike_from_tiny_chunks() {
    const PIECES: [&str; 16] = [
        "a", "d", "ʃ", "д", "𝔞", "ad", "\u{303}", "x", ",", " ", "\u{a0}", "\u{2003}", "\t", "\n", "\r\n",
        "\r",
    ];
    let grammar = load("symbols a d t ʃ д 𝔞 ã\nrule r: d -> t / _ #");
    let mut whole_texts = 0;
    for mut random in (0..1_500).map(Rng::with_seed) {
        let bytes = saved(&text_of(&PIECES, 30, &mut random), &mut random);
        let (layout, answers_lines) = (Layout { spaced: random.bool(), ..Layout::default() }, random.bool());
        let mut mapper = Mapper::new(grammar.interpreter(), layout);
        let mut read = |capacity| {
            let decoder =
                if answers_lines { Decoder::new(None).answering_lines() } else { Decoder::new(None) };
            let mut chunks =
                Chunks::new(TextStream::with_capacity(&bytes[..], decoder, capacity), mapper.cuts());
            let (mut chunk, mut text, mut outcome, mut problems) =
                (vec![], vec![], Outcome::default(), vec![]);
            loop {
                match chunks.next(&mut chunk) {
                    Ok(true) => mapper.map(&chunk, &mut outcome),
                    end => return (text, outcome.text, problems, end.map_err(|fault| fault.to_string())),
                }
                problems.extend(
                    outcome.problems.drain(..).map(|p| (text.len() + p.fault.offset, p.word, p.fault.reason)),
                );
                text.extend_from_slice(&chunk);
            }
        };
        let at_once = read(READ_BYTES);
        for capacity in CAPACITIES {
            assert_eq!(read(capacity), at_once, "{bytes:?} in reads of {capacity}");
        }
        if let Some(text) = decode(&bytes, None).ok().filter(|text| text.ends_with('\n') && !answers_lines) {
            assert_eq!(at_once.0, text.as_bytes());
            whole_texts += 1;
        }
    }
    assert!(whole_texts > 50, "{whole_texts}");
}

type Cells = Vec<(String, bool)>;

fn cells(row: &Row) -> Cells {
    row.cells.iter().map(|cell| (cell.text.to_string(), cell.doubtful)).collect()
}

#[test]
fn rows_are_read_alike_from_tiny_chunks() {
    const PIECES: [&str; 12] = ["a", "ʃ", "\"", "\"", "\"\"", ",", "\t", "\t", " ", "\n", "\r\n", "\r"];
    let mut quoted = 0;
    for mut random in (0..4_000).map(Rng::with_seed) {
        let text = text_of(&PIECES, 24, &mut random);
        let bytes = if random.bool() { text.clone().into() } else { saved(&text, &mut random) };
        let delimiter = if random.bool() { Delimiter::TAB } else { Delimiter::COMMA };
        let read = |capacity| {
            let source = TextStream::with_capacity(
                &bytes[..],
                Decoder::new(None).answering_lines().keeping_newlines(),
                capacity,
            );
            let (mut stream, mut found) = (RowStream::new(source), Vec::new());
            loop {
                match stream.visit_some(delimiter, |row, text| {
                    found.push((text[row.span.clone()].to_string(), cells(row)))
                }) {
                    Ok(true) => {}
                    end => return (found, end.map_err(|fault| fault.to_string())),
                }
            }
        };
        let at_once = read(READ_BYTES);
        for capacity in CAPACITIES {
            assert_eq!(read(capacity), at_once, "{bytes:?} in reads of {capacity}");
        }
        if bytes == text.as_bytes() {
            let whole: Vec<Row> = rows(&text, delimiter).map_while(Result::ok).collect();
            assert!(whole.iter().map(cells).eq(at_once.0.into_iter().map(|row| row.1)), "{text:?}");
            quoted += usize::from(whole.iter().any(|row| row.cells.iter().any(|cell| cell.quoted)));
        }
    }
    assert!(quoted > 200, "{quoted}");
}

#[test]
fn a_cell_that_is_written_is_read_back() {
    for mut random in (0..3_000).map(Rng::with_seed) {
        let text = text_of(&["a", "\"", ",", ";", "'", "-", "a a", "a\na"], 6, &mut random);
        // In CSV, such a cell over two lines cannot be told from two ditto marks.
        let text = if text.starts_with(',') && text.contains('\n') { text + "a" } else { text };
        for delimiter in [Delimiter::TAB, Delimiter::COMMA] {
            let line = format!("x{0}{1}{0}y\n", delimiter.char(), delimiter.cell(&guarded(&text)));
            let read: Vec<Row> = rows(&line, delimiter).map(Result::unwrap).collect();
            assert_eq!(
                (read.len(), unguarded(read[0].text(1)), read[0].text(2)),
                (1, &*text, "y"),
                "{line:?}"
            );
        }
    }
}
