//! What each group of components contributes to the columns that split.
//!
//! A column *splits* if its value for a code is a sum over groups, or if it is a flag that must hold in each. Counts,
//! conditions and rows all get such values from here. docs/mathematics.md has the method.
//!
//! An *invariant* here is such a sum or flag. The *contribution* of some groups is what they add to the sums. For given
//! shapes, a *formula* gives it from the digits. All that the digits decide is the *outcome*, and the choices with one
//! outcome are a *fibre*.
//!
//! | Question | Files |
//! |---|---|
//! | what is asked, and of which groups | [`invariant`], [`group`] |
//! | how the contribution of a group follows from its digits, for given shapes | [`formula`], by the [`derivation`] from [`word`]s and [`gap`]s |
//! | how many choices with given shapes have each contribution | [`fibres`] |
//! | which equations the digits of some of those choices solve | [`restriction`] |
//! | how many choices of a whole group, or of several, have each contribution | [`generating_polynomial`], within a [`budget`] |

pub mod budget;
mod derivation;
pub mod fibres;
pub mod formula;
pub mod gap;
pub mod generating_polynomial;
pub mod group;
pub mod invariant;
pub mod restriction;
mod word;
