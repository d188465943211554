//! Families and their codes. No files, and no threads of its own.

pub mod code;
pub mod column;
pub mod component;
pub mod cursor;
pub mod distance;
pub mod dual;
pub mod family;
pub mod generated;
pub mod gray;
pub mod ideal;
pub mod iter;
pub mod ranking;
pub mod self_dual;
pub mod tiling;
pub mod tracking;
pub mod walk;
