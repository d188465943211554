//! The parts of a request over several lengths that could not be answered. The command goes on, and fails at its end.

use crate::Error;
use crate::command::meter::say;

/// What has been left out so far.
#[derive(Default)]
pub struct LeftOut(Vec<Omission>);

/// One kind of thing, and the lengths at which it is lacking.
struct Omission {
    what: &'static str,
    lengths: Vec<usize>,
    first_cause: Error,
}

impl LeftOut {
    /// `what` fits into "left out … of the length 32".
    pub fn add(&mut self, what: &'static str, length: usize, cause: Error) {
        match self.0.iter_mut().find(|omission| omission.what == what) {
            Some(omission) => omission.lengths.push(length),
            None => self.0.push(Omission { what, lengths: vec![length], first_cause: cause }),
        }
    }

    /// The `outcome` of the command, but an error if anything was left out. Every cause is told.
    pub fn conclude(self, mut outcome: anyhow::Result<()>) -> anyhow::Result<()> {
        for omission in self.0 {
            let message = omission.message();
            if outcome.is_ok() {
                outcome = Err(Error::Input(message).into());
            } else {
                say(&format!("error: {message}"));
            }
        }
        outcome
    }
}

impl Omission {
    fn message(&self) -> String {
        let Self { what, lengths, first_cause } = self;
        let lengths: Vec<String> = lengths.iter().map(usize::to_string).collect();
        match &lengths[..] {
            [length] => format!("left out {what} of the length {length}: {first_cause}"),
            _ => format!("left out {what} of the lengths {}. For the first, {first_cause}", lengths.join(", ")),
        }
    }
}
