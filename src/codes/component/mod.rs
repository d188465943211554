//! The ring of a family as a product of local rings, its *components*, and the ideals of each.
//!
//! A component is a chain ring, whose ideals have closed forms, or it has a table. A [`Component`] answers the same
//! questions in both cases. Outside this module, only the closed forms for self-dual codes and hulls ask for the
//! [`Chain`].
//!
//! | Files | Their job |
//! |---|---|
//! | `decompose` | builds the components of a family |
//! | `ideals`, `arithmetic`, `numbering`, `gray_type`, `series`, `classification` | what a [`Component`] answers |
//! | `order`, `ranking` | the shapes in index order |
//! | `chain` | the ideals over a chain ring |
//! | `table`, `table_shapes`, `system`, `digit_basis`, `annihilator` | the ideals over any other ring |

mod annihilator;
mod arithmetic;
mod chain;
mod classification;
mod decompose;
mod digit_basis;
mod extension;
mod gray_type;
mod ideals;
mod numbering;
mod order;
mod ranking;
mod series;
mod system;
mod table;
mod table_shapes;

pub use self::chain::{Chain, mirror};
pub use self::classification::{PaperForm, PaperType, Uniformiser};
pub use self::decompose::decompose;
pub use self::gray_type::{TypeTest, add_type_of_multiples};
pub use self::ideals::{Carries, Component, SharedTerms};
pub use self::series::SeriesWord;
