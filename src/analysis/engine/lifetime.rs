//! Ties an engine's life to ours, as far as each system allows.

pub(super) use system::{detach, kill};

#[cfg(unix)]
mod system {
    use std::io;
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};

    /// Gives the child a session of its own, out of reach of the terminal and its signals.
    /// On Linux the child also dies with the *thread* that spawns it.
    pub fn detach(command: &mut Command) {
        let parent = std::process::id();
        let in_child = move || {
            // SAFETY: these system calls take no pointers.
            unsafe {
                libc::setsid();
                #[cfg(target_os = "linux")]
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
            }
            // A parent that has died already will send no signal.
            if std::os::unix::process::parent_id() == parent {
                Ok(())
            } else {
                Err(io::ErrorKind::BrokenPipe.into())
            }
        };
        // SAFETY: the closure neither allocates nor locks, so it may run between fork and exec.
        unsafe { command.pre_exec(in_child) };
    }

    /// Kills the child's whole group, since the engine may run behind a wrapper script.
    /// The child must not have been reaped, or its id could be another's by now.
    pub fn kill(child: &mut Child) {
        // SAFETY: this system call takes no pointers.
        unsafe { libc::killpg(child.id() as libc::pid_t, libc::SIGKILL) };
        child.kill().ok();
    }
}

#[cfg(not(unix))]
mod system {
    use std::process::{Child, Command};

    pub fn detach(_: &mut Command) {}

    pub fn kill(child: &mut Child) {
        child.kill().ok();
    }
}
