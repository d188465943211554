//! What an enumeration asks of, and tells, whoever started it.

use super::lists::Piece;
use super::window::Halt;

/// Whoever wants the light words of an enumeration.
pub trait Watcher<V> {
    /// This prunes: no partial word is followed that is heavier.
    fn heaviest_wanted(&self) -> u64;

    /// This reports: any whole word that turns up is met if it is lighter. It may be far above the heaviest wanted.
    fn shown_below(&self) -> u64;

    fn meet(&mut self, word: &V, weight: u64) -> Result<(), Halt>;

    /// Hears that so many more words have been made or tested.
    fn count_steps(&mut self, steps: u64) -> Result<(), Halt>;

    /// Returns true if it has a piece that was cut off finished by other means.
    fn adopt(&mut self, _piece: Piece<'_, V>) -> Result<bool, Halt> {
        Ok(false)
    }
}
