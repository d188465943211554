//! The repeats that are known from how the rows were made. Not searching for them is what makes compression cheap.
//!
//! A [`Notebook`] observes a page while it is printed. For the lists a it has [`models`], the earlier rows that each
//! is most like, and it writes what it finds through [`notes`].

mod models;
mod notebook;
mod notes;
mod streak;

pub use self::notebook::Notebook;
