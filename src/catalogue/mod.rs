//! Folders: planning, writing, verifying and reading catalogues, and keeping the state of a search.

pub mod best;
mod cuts;
mod estimate;
mod folder;
mod forecast;
mod manifest;
pub mod plan;
pub mod report;
pub mod run;
mod shard_reader;
mod shards;
pub mod stored;
pub mod verify;
