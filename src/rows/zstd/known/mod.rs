//! The matches that are known from how the rows were made. Not searching for them is what makes compression cheap.
//!
//! A [`KnownMatches`] observes a page while it is printed. For the lists a it has [`references`], the earlier rows that each
//! is most like, and it writes what it finds through [`open_match`].

mod known_matches;
mod open_match;
mod references;
mod streak;

pub use self::known_matches::KnownMatches;
