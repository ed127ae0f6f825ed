/// 1234567 as "1,234,567".
pub fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

pub fn subscript_digit(c: char) -> Option<usize> {
    "₀₁₂₃₄₅₆₇₈₉".chars().position(|digit| digit == c)
}

pub fn superscript_digit(c: char) -> Option<usize> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c)
}
