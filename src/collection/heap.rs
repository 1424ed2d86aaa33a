//! Giving freed memory back to the system.

/// For after a job whose threads had large buffers. glibc would keep those in each thread's
/// arena, where later threads need not find them; other allocators see to this themselves.
pub fn release_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu", feature = "tui"))]
    // SAFETY: it takes no pointer, and may be called on any thread at any time.
    unsafe {
        libc::malloc_trim(0);
    }
}
