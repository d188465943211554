//! The codes of a family in order: what is asked of them, and how to move through them.
//!
//! | Folder | Its job |
//! |---|---|
//! | [`invariants`] | what each group of components contributes to the columns that split |
//! | [`walk`] | moving through a listing, and knowing the code at each place |
//! | [`request`] | a job, its columns and its conditions |

pub mod invariants;
pub mod request;
pub mod walk;
