//! A command that may never end by itself.

use std::process::Child;

/// Ends the process when the test ends, whether or not it passes.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
