//! The threads that the stages run on.

use std::num::NonZeroUsize;
use std::thread;

use super::Failure;

const MIB: usize = 1 << 20;

// The stages recurse over trees. A stack's pages cost nothing until they are touched.
const MAIN_STACK: usize = 256 * MIB;
const WORKER_STACK: usize = 64 * MIB;

/// Under `ulimit -v`, each worker is allowed this much of the limit: its stack and its heaps
/// reserve far more than they use.
const ADDRESS_SPACE_PER_WORKER: u64 = 1 << 30;

/// Starts the pool of workers, and does `work` on a thread with a large stack.
pub fn run(
    jobs: Option<NonZeroUsize>,
    work: impl FnOnce() -> Result<(), Failure> + Send,
) -> Result<(), Failure> {
    let refused = |error: &dyn std::error::Error| Failure::new(format!("cannot start a thread: {error}"));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(workers(jobs)).stack_size(WORKER_STACK);
    pool.build_global().map_err(|error| refused(&error))?;
    thread::scope(|scope| {
        let spawned = thread::Builder::new().stack_size(MAIN_STACK).spawn_scoped(scope, work);
        let joined = spawned.map_err(|error| refused(&error))?.join();
        joined.unwrap_or_else(|_| Err(Failure::internal("a stage panicked")))
    })
}

fn workers(jobs: Option<NonZeroUsize>) -> usize {
    const MAX_WORKERS: usize = 256;
    let wanted = jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let affordable = usize::try_from(address_space() / ADDRESS_SPACE_PER_WORKER).unwrap_or(MAX_WORKERS);
    wanted.min(affordable).clamp(1, MAX_WORKERS)
}

fn address_space() -> u64 {
    let mut limit = libc::rlimit64 { rlim_cur: u64::MAX, rlim_max: u64::MAX };
    // SAFETY: `limit` is a valid place to write; on failure it stays unlimited.
    unsafe { libc::getrlimit64(libc::RLIMIT_AS, &mut limit) };
    limit.rlim_cur
}
