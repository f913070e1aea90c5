//! What the operating system allows a server, and a job.

#[cfg(unix)]
use rustix::process::{Resource, Rlimit, getrlimit, setpriority_process, setrlimit};

/// A class has more connections than the usual 1,024 open files.
pub fn allow_many_files() {
    #[cfg(unix)]
    {
        let maximum = getrlimit(Resource::Nofile).maximum;
        _ = setrlimit(Resource::Nofile, Rlimit { current: maximum.or(Some(10_240)), maximum });
    }
}

/// Makes this process the last to be given the processor, and the first to be killed for memory.
#[cfg_attr(not(unix), expect(unused_variables))]
pub fn lower(most_bytes: u64) {
    #[cfg(unix)]
    {
        for (resource, most) in [(Resource::Data, most_bytes), (Resource::Core, 0)] {
            _ = setrlimit(resource, Rlimit { current: Some(most), maximum: Some(most) });
        }
        _ = setpriority_process(None, 10);
    }
    #[cfg(target_os = "linux")]
    let _ = std::fs::write("/proc/self/oom_score_adj", "1000");
}

/// From now on no thread of this process can open a file or a socket, start a program, or signal another.
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
pub fn shut_in() -> Result<(), seccompiler::Error> {
    seccompiler::apply_filter_all_threads(&linux::filter()?)
}

#[cfg(not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))))]
pub fn shut_in() -> Result<(), std::convert::Infallible> {
    Ok(())
}

#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod linux {
    use libc::*;
    use seccompiler::{
        BackendError, BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition,
        SeccompFilter, SeccompRule,
    };

    /// Memory, clocks, threads, and the pipes that are open already.
    #[rustfmt::skip]
    const ALLOWED: [c_long; 27] = [
        SYS_brk, SYS_madvise, SYS_mmap, SYS_mprotect, SYS_mremap, SYS_munmap,
        SYS_clock_gettime, SYS_clock_nanosleep, SYS_getrandom,
        SYS_exit, SYS_exit_group, SYS_futex, SYS_getpid, SYS_gettid, SYS_restart_syscall, SYS_rseq,
        SYS_rt_sigaction, SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_sched_getaffinity, SYS_sched_yield,
        SYS_set_robust_list, SYS_sigaltstack,
        SYS_close, SYS_read, SYS_write, SYS_writev,
    ];

    /// Any other call fails as if the kernel had none such, which makes libraries fall back on those above.
    pub fn filter() -> Result<BpfProgram, BackendError> {
        let first_is = |test, value| {
            SeccompRule::new(vec![SeccompCondition::new(0, SeccompCmpArgLen::Dword, test, value)?])
        };
        let thread = CLONE_THREAD as u64;
        let guarded = [
            (SYS_clone, vec![first_is(SeccompCmpOp::MaskedEq(thread), thread)?]),
            (SYS_tgkill, vec![first_is(SeccompCmpOp::Eq, std::process::id().into())?]),
        ];
        let rules = ALLOWED.into_iter().map(|call| (call, Vec::new())).chain(guarded).collect();
        let refusal = SeccompAction::Errno(ENOSYS as u32);
        SeccompFilter::new(rules, refusal, SeccompAction::Allow, std::env::consts::ARCH.try_into()?)?
            .try_into()
    }

    #[test]
    fn a_filtered_thread_can_compute_but_open_nothing() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let attempts = || {
            let listens = std::net::TcpListener::bind("127.0.0.1:0").is_ok();
            [
                std::fs::read(file.path()).is_ok(),
                listens,
                std::thread::spawn(|| vec![1u8; 1 << 24]).join().is_ok(),
            ]
        };
        assert_eq!(attempts(), [true, true, true]);
        let filtered = || seccompiler::apply_filter(&filter().unwrap()).map(|()| attempts()).unwrap();
        assert_eq!(std::thread::scope(|scope| scope.spawn(filtered).join().unwrap()), [false, false, true]);
    }
}
