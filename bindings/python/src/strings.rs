//! Python's strings by their code points.
//!
//! PyO3's safe conversions go through UTF-8. For IPA that takes several times as long as mapping the word, and leaves
//! a second copy inside each of the caller's strings.
#![allow(unsafe_code)]

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::PyString;

/// C's `wchar_t`: a unit of UTF-16 on Windows, and a code point elsewhere.
#[cfg(windows)]
pub type Wide = u16;
#[cfg(not(windows))]
pub type Wide = u32;

pub fn widened(text: &str) -> Vec<Wide> {
    #[cfg(windows)]
    return text.encode_utf16().collect();
    #[cfg(not(windows))]
    {
        let mut wide = Vec::with_capacity(text.len());
        wide.extend(text.chars().map(u32::from));
        wide
    }
}

pub fn from_wide<'py>(py: Python<'py>, text: &[Wide]) -> PyResult<Bound<'py, PyAny>> {
    // SAFETY: Python reads just this many units, and returns a new reference, or null with an exception.
    unsafe {
        Bound::from_owned_ptr_or_err(
            py,
            ffi::PyUnicode_FromWideChar(text.as_ptr().cast(), text.len() as isize),
        )
    }
}

pub fn append_code_points(text: &Bound<PyString>, points: &mut Vec<u32>) -> PyResult<()> {
    // SAFETY: `text` is a live string, so this cannot fail.
    let length = unsafe { ffi::PyUnicode_GetLength(text.as_ptr()) };
    points.reserve(length as usize + 1);
    // SAFETY: there is room for `length` code points, and Python has written them all unless it returns null.
    unsafe {
        let room = points.spare_capacity_mut().as_mut_ptr().cast();
        if ffi::PyUnicode_AsUCS4(text.as_ptr(), room, length, 0).is_null() {
            return Err(PyErr::fetch(text.py()));
        }
        points.set_len(points.len() + length as usize);
    }
    Ok(())
}
