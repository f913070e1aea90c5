//! Independent pieces of work, shared among threads where there are any.

use rulesmith_logic::{Budget, Limit};

/// Applies `work` to each item. The results, and the steps charged to `budget`, are the same with any number of threads.
///
/// `threads` is the most to use; `None` is one for each core.
#[cfg_attr(not(feature = "threads"), expect(unused_variables))]
pub fn map<T: Sync, R: Send>(
    threads: Option<u32>,
    items: &[T],
    budget: &Budget,
    work: impl Fn(&T, &Budget) -> Result<R, Limit> + Sync,
) -> Result<Vec<R>, Limit> {
    let mut results = Vec::with_capacity(items.len());
    #[cfg(feature = "threads")]
    let start = budget.steps();
    for item in items {
        // Starting a thread costs as much as some thousands of steps, so a short job stays on this one.
        #[cfg(feature = "threads")]
        if budget.steps() - start > 50_000 && items.len() - results.len() > 1 && native::count(threads) > 1 {
            results.extend(native::share(native::count(threads), &items[results.len()..], budget, &work)?);
            break;
        }
        results.push(work(item, budget)?);
    }
    Ok(results)
}

#[cfg(feature = "threads")]
mod native {
    use std::sync::OnceLock;
    use std::sync::atomic::Ordering::Relaxed;
    use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
    use std::thread;
    use std::time::Duration;

    use rulesmith_logic::{Budget, Limit, Limits, Monitor};

    pub fn count(wanted: Option<u32>) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        match wanted {
            Some(count @ 1..) => count.min(256) as usize,
            _ => *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from)),
        }
    }

    /// Stops a thread's own budget when its function says so.
    struct Leash<F>(F);

    impl<F: Fn() -> bool> Monitor for Leash<F> {
        fn elapsed(&self) -> Duration {
            Duration::ZERO
        }

        fn memory(&self) -> u64 {
            0
        }

        fn interrupted(&self) -> bool {
            self.0()
        }
    }

    pub fn share<T: Sync, R: Send>(
        count: usize,
        items: &[T],
        budget: &Budget,
        work: &(impl Fn(&T, &Budget) -> Result<R, Limit> + Sync),
    ) -> Result<Vec<R>, Limit> {
        let (next, steps, is_over) = (AtomicUsize::new(0), AtomicU64::new(0), AtomicBool::new(false));
        let take_turns = |monitor: &dyn Monitor| {
            let (own, mut done) = (Budget::new(monitor, Limits::default()), Vec::new());
            loop {
                let (place, before) = (next.fetch_add(1, Relaxed), own.steps());
                let Some(item) = items.get(place).filter(|_| !is_over.load(Relaxed)) else { return done };
                let result = work(item, &own);
                steps.fetch_add(own.steps() - before, Relaxed);
                is_over.fetch_or(result.is_err(), Relaxed);
                done.push((place, result));
            }
        };
        // Only this thread may ask the host, so it does that for all.
        let watch = || {
            let is_spent = budget.charge(steps.swap(0, Relaxed)).and_then(|()| budget.check()).is_err();
            is_over.fetch_or(is_spent, Relaxed) || is_spent
        };
        let (caller, finished) = (thread::current(), AtomicUsize::new(0));
        let mut done = thread::scope(|scope| {
            let help = || {
                let done = take_turns(&Leash(|| is_over.load(Relaxed)));
                finished.fetch_add(1, Relaxed);
                caller.unpark();
                done
            };
            // Where the system refuses a thread, the others do its share.
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, help).ok();
            let helpers = Vec::from_iter((1..count.min(items.len())).filter_map(spawn));
            let mut done = take_turns(&Leash(watch));
            while finished.load(Relaxed) < helpers.len() && !helpers.iter().all(|it| it.is_finished()) {
                thread::park_timeout(Duration::from_millis(10));
                watch();
            }
            for helper in helpers {
                done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            done
        });
        budget.charge(steps.into_inner())?;
        if is_over.into_inner() {
            budget.check()?;
        }
        done.sort_unstable_by_key(|&(place, _)| place);
        done.into_iter().map(|(_, result)| result).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_steps_and_limits_do_not_depend_on_the_number_of_threads() {
        let items = Vec::from_iter(0..500u64);
        let work = |&item: &u64, budget: &Budget| budget.charge(10 * item).map(|()| item * item);
        for threads in [1, 2, 5] {
            let budget = Budget::unlimited();
            let squares = map(Some(threads), &items, &budget, work);
            assert_eq!(squares, Ok(items.iter().map(|item| item * item).collect()));
            assert_eq!(budget.steps(), 1_247_500);
            assert_eq!(
                map(Some(threads), &items, &Budget::of_steps(900_000), work),
                Err(Limit::Steps(900_000))
            );
        }
    }
}
