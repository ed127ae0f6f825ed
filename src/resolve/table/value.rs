//! What a cell of a feature table says.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// `None` is unspecified.
    Plain(Option<bool>),
    /// It changes within the segment, as `+,-` does for the nasality of `mb`.
    Contour,
}

fn sign(text: &str) -> Option<Option<bool>> {
    match text.trim() {
        "+" | "＋" => Some(Some(true)),
        "-" | "−" | "–" | "—" | "‐" | "‑" => Some(Some(false)),
        "0" => Some(None),
        _ => None,
    }
}

impl Value {
    /// `None` for a cell that is no value at all.
    pub fn of(text: &str) -> Option<Value> {
        // Spreadsheets need an apostrophe to keep a sign from starting a formula.
        let text = text.strip_prefix('\'').unwrap_or(text);
        let mut phases = text.split(',').map(sign);
        let first = if text.is_empty() { None } else { phases.next()?? };
        let is_level =
            text.is_empty() || phases.try_fold(true, |is_level, phase| Some(phase? == first && is_level))?;
        Some(if is_level { Value::Plain(first) } else { Value::Contour })
    }
}

/// Whether a row or column holds text, such as names or numbers, and not values with a slip among them.
pub fn are_text<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let (mut signs, mut zeros, mut words, mut numbers) = (0, 0, 0, 0);
    for text in cells.filter(|text| !text.is_empty()) {
        match Value::of(text) {
            Some(Value::Plain(None)) => zeros += 1,
            Some(_) => signs += 1,
            None if is_number(text) => numbers += 1,
            None => words += 1,
        }
    }
    let others = words + numbers;
    (others > 1 || numbers > 0) && others > 4 * signs && others >= zeros
}

pub fn is_number(text: &str) -> bool {
    text.parse::<u32>().is_ok()
}

pub fn ascii_letters(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_alphabetic).count()
}
