//! Calling back on this thread while it runs code that is not ours.
//!
//! The timer counts the thread's CPU time, so it never fires while the thread sleeps, and no wait
//! of a library is cut short. It signals this thread alone.

use std::marker::PhantomData;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::{mem, ptr};

/// Runs `work`, and `tick` from a signal handler every few milliseconds of it. So `tick` must
/// neither allocate nor lock.
pub fn ticking<R>(mut tick: &mut dyn FnMut(), work: impl FnOnce() -> R) -> R {
    let _timer = Timer::start(&mut tick);
    work()
}

/// The kernel rounds this up to its own tick, which is usually 4 ms.
const PERIOD: libc::timespec = libc::timespec { tv_sec: 0, tv_nsec: 3_000_000 };

thread_local! {
    /// Points to a `&mut dyn FnMut()` while a timer runs.
    static TICK: AtomicPtr<()> = const { AtomicPtr::new(ptr::null_mut()) };
}

extern "C" fn on_signal(_: libc::c_int) {
    let tick = TICK.with(|tick| tick.load(Ordering::SeqCst)).cast::<&mut dyn FnMut()>();
    // SAFETY: a pointer that is not null comes from a living `Timer` of this thread, which
    // borrows the closure exclusively, and the signal is blocked while its handler runs.
    // `errno` is this thread's own.
    unsafe {
        let errno = *libc::__errno_location();
        if let Some(tick) = tick.as_mut() {
            tick();
        }
        *libc::__errno_location() = errno;
    }
}

struct Timer<'a>(libc::timer_t, PhantomData<&'a mut ()>);

impl<'a> Timer<'a> {
    fn start(tick: &'a mut &mut dyn FnMut()) -> Option<Self> {
        // Libraries that use real-time signals take them from either end.
        let signal = libc::SIGRTMIN() + 11;
        let mut id = ptr::null_mut();
        // SAFETY: zeros are valid for both structures, and the calls only read them.
        let created = unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            action.sa_sigaction = on_signal as *const () as usize;
            action.sa_flags = libc::SA_RESTART;
            let mut event: libc::sigevent = mem::zeroed();
            event.sigev_notify = libc::SIGEV_THREAD_ID;
            event.sigev_signo = signal;
            event.sigev_notify_thread_id = libc::gettid();
            libc::sigaction(signal, &action, ptr::null_mut()) == 0
                && libc::timer_create(libc::CLOCK_THREAD_CPUTIME_ID, &mut event, &mut id) == 0
        };
        if !created {
            return None;
        }
        TICK.with(|place| place.store(ptr::from_mut(tick).cast(), Ordering::SeqCst));
        let schedule = libc::itimerspec { it_interval: PERIOD, it_value: PERIOD };
        // SAFETY: the timer was just created.
        unsafe { libc::timer_settime(id, 0, &schedule, ptr::null_mut()) };
        Some(Self(id, PhantomData))
    }
}

impl Drop for Timer<'_> {
    fn drop(&mut self) {
        TICK.with(|tick| tick.store(ptr::null_mut(), Ordering::SeqCst));
        // SAFETY: the timer exists, and is deleted only here.
        unsafe { libc::timer_delete(self.0) };
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    #[test]
    fn it_ticks_during_work_and_cuts_no_sleep_short() {
        let ticks = AtomicUsize::new(0);
        let tick = &mut || _ = ticks.fetch_add(1, SeqCst);
        super::ticking(tick, || {
            while ticks.load(SeqCst) < 3 {
                std::hint::spin_loop();
            }
            // SAFETY: without descriptors, `poll` only sleeps. A signal would make it return -1.
            assert_eq!(unsafe { libc::poll(std::ptr::null_mut(), 0, 30) }, 0);
        });
    }
}
