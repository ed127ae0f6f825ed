//! Independent jobs on several threads, with results that do not depend on how many.

use std::sync::Mutex;

/// Each job may hold this part of the memory, and one that needs more is done again alone.
pub const MEMORY_SHARE: usize = 8;
/// With that share each, these stay within the limit on memory.
const MOST_THREADS: usize = 16;

/// The result for each item, in order. A thread makes one `workbench`, and uses it for all its jobs.
pub fn map_with<T: Send, W, R: Send>(
    threads: usize,
    items: impl ExactSizeIterator<Item = T> + Send,
    workbench: impl Fn() -> W + Sync,
    job: impl Fn(&mut W, T) -> R + Sync,
) -> Vec<R> {
    let helpers = threads.min(MOST_THREADS).min(items.len()).saturating_sub(1);
    let waiting = Mutex::new(items.enumerate());
    let work = || {
        let (mut bench, next) = (workbench(), || waiting.lock().ok()?.next());
        std::iter::from_fn(next).map(|(number, item)| (number, job(&mut bench, item))).collect::<Vec<_>>()
    };
    let mut done = std::thread::scope(|scope| {
        // If the system has no more threads to give, those that exist do the work.
        let started: Vec<_> =
            (0..helpers).map_while(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok()).collect();
        let own = work();
        let theirs = started
            .into_iter()
            .flat_map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        theirs.chain(own).collect::<Vec<_>>()
    });
    done.sort_unstable_by_key(|result| result.0);
    done.into_iter().map(|result| result.1).collect()
}

pub fn map<T: Send, R: Send>(
    threads: usize,
    items: impl ExactSizeIterator<Item = T> + Send,
    job: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    map_with(threads, items, || (), |(), item| job(item))
}

/// Both results. The first is worked out on a thread of its own, if there may be one.
pub fn both<A: Send, B>(threads: usize, first: impl Fn() -> A + Sync, second: impl FnOnce() -> B) -> (A, B) {
    std::thread::scope(|scope| {
        let started =
            (threads > 1).then(|| std::thread::Builder::new().spawn_scoped(scope, &first).ok()).flatten();
        let second = second();
        (
            started.map_or_else(&first, |thread| {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }),
            second,
        )
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_come_in_order_whatever_the_threads() {
        for threads in [1, 3, 99] {
            assert_eq!(super::map(threads, 0..50, |number| 2 * number), Vec::from_iter((0..100).step_by(2)));
            assert_eq!(super::both(threads, || 1, || 2), (1, 2));
        }
    }
}
