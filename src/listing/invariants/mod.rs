//! What each group of components contributes to the columns that split.
//!
//! A column *splits* if its value for a code is a sum over groups, or if it is a flag that must hold in each. Counts,
//! conditions and rows all get such values from here. docs/mathematics.md has the method and an example.
//!
//! | Question | Files |
//! |---|---|
//! | what is asked, and of which groups | [`measure`], [`group`] |
//! | how the contribution of a group follows from its digits, for given shapes | [`formula`], by the [`derivation`] from [`word`]s and [`gap`]s |
//! | how many choices with given shapes have each contribution | [`cells`] |
//! | which equations the digits of some of those choices solve | [`restriction`] |
//! | how many choices of a whole group, or of several, have each contribution | [`tally`], within an [`effort`] |

pub mod cells;
mod derivation;
pub mod effort;
pub mod formula;
pub mod gap;
pub mod group;
pub mod measure;
pub mod restriction;
pub mod tally;
mod word;
