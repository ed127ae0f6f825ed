//! The language server. One thread owns the documents and parses each edit at once; verdicts and
//! the warnings that need machines follow from a worker, which an edit cancels.

mod document;
mod server;
mod transport;
mod uri;

use crate::Settings;
use document::ReadFile;
use server::{Event, Server};
use std::sync::mpsc::channel;
use std::time::Duration;

/// Editors do not tell a grammar's server of a saved table, so an idle server looks this often.
const WATCH_INTERVAL: Duration = Duration::from_millis(300);

#[derive(Debug, thiserror::Error)]
pub enum Ended {
    #[error("the editor left without a shutdown request")]
    WithoutShutdown,
    #[error("cannot write to the editor: {0}")]
    Unwritable(#[from] std::io::Error),
}

pub fn serve(read: ReadFile, settings: Settings) -> Result<(), Ended> {
    let (sender, events) = channel();
    let mut server = Server::new(read, settings, sender.clone());
    // No thread is joined: at exit nobody waits for more input, or for a verdict.
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        let mut received =
            std::iter::from_fn(|| transport::receive(&mut input)).map(Event::Received).chain([Event::Closed]);
        received.try_for_each(|event| sender.send(event).ok())
    });
    while server.handle(events.recv_timeout(WATCH_INTERVAL).unwrap_or(Event::Idle))?.is_continue() {}
    if server.is_shut_down() { Ok(()) } else { Err(Ended::WithoutShutdown) }
}
