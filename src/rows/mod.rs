//! Rows as CSV text, and as zstd frames.
//!
//! | Module | Its job |
//! |---|---|
//! | [`plain`] | defines the text of a row; start here |
//! | [`fast`] | makes the same text, mostly by copying from the row above |
//! | [`zstd`] | compresses a page of text, with the matches that it learns by observing `fast` |
//! | [`scan`], [`pipeline`] | cut a job into *chunks*, which one thread prints at a time, and deliver them in order |
//! | [`sieving`], [`horizon`] | find distances ahead of the printing, and skip what holds no row |
//! | [`list`], [`early`] | write a listing to a stream, with no row waiting for a slow one after it |
//! | [`second_opinion`] | checks rows by linear algebra, for `verify --deep` |

pub mod buffer;
mod early;
mod fast;
mod horizon;
mod list;
pub mod pipeline;
pub mod plain;
pub mod scan;
pub mod second_opinion;
mod sieving;
pub mod zstd;
