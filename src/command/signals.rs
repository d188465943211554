//! Turning Ctrl-C and SIGTERM into a request to stop, while there is work that must end in order.

use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::flag;

/// What the handlers of signals share with the command.
struct Signals {
    received: Arc<AtomicBool>,
    /// While this is set, a signal ends the process at once, as usual.
    fatal: Arc<AtomicBool>,
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals { received: Arc::default(), fatal: Arc::default() };
    for signal in [SIGINT, SIGTERM] {
        // A shell has its background jobs ignore Ctrl-C, which is meant for the job in front.
        if is_ignored(signal) {
            continue;
        }
        // If a handler cannot be set the signal kills the process, which a catalogue survives too.
        let _ = flag::register(signal, signals.received.clone());
        let _ = flag::register_conditional_default(signal, signals.fatal.clone());
    }
    // Turns a limit on file sizes into a write error with a message.
    let _ = flag::register(SIGXFSZ, Arc::default());
    signals
});

/// While `work` runs, a signal only sets the flag that it is given. That flag then stays set. Calls must not nest.
pub fn catching<T>(work: impl FnOnce(&AtomicBool) -> T) -> T {
    SIGNALS.fatal.store(false, Ordering::SeqCst);
    let outcome = work(&SIGNALS.received);
    SIGNALS.fatal.store(true, Ordering::SeqCst);
    outcome
}

#[expect(unsafe_code, reason = "no safe call reads the action of a signal")]
fn is_ignored(signal: libc::c_int) -> bool {
    let mut action = MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: without a new action the call changes nothing. It writes only to `action`, for which zeros are valid too.
    let action = unsafe {
        libc::sigaction(signal, std::ptr::null(), action.as_mut_ptr());
        action.assume_init()
    };
    action.sa_sigaction == libc::SIG_IGN
}
