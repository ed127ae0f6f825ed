//! The compiler for the playground. `../src/compiler/protocol.ts` declares its questions and answers.
//!
//! A question goes in as JSON through one buffer, and its answer comes back through the same: a line of JSON, and then
//! the bytes of a file if there is one. That is too little to need generated glue, or a tool that makes it.

mod editing;
mod questions;
mod running;
mod vocabulary;

use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static SESSION: RefCell<questions::Session> = RefCell::default();
}

/// Gives the buffer this length, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the question in the buffer with its answer, and returns the length of that.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = SESSION.with_borrow_mut(|session| session.answer(buffer));
        buffer.len()
    })
}
