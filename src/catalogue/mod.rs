//! Folders: planning, writing, verifying and reading catalogues, and keeping the state of a search.

mod cuts;
mod estimate;
mod folder;
mod forecast;
mod inventory;
mod manifest;
pub mod plan;
pub mod reader;
pub mod report;
pub mod run;
pub mod saved_search;
mod seal;
mod shard_file;
mod shard_reader;
mod shard_writer;
mod shards;
mod spot_check;
pub mod verify;
