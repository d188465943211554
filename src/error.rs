//! The one error type of the library.

use std::io;
use std::path::Path;

/// What went wrong. Each message names the cause and the way out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request is wrong or cannot be met. Nothing was changed.
    #[error("{0}")]
    Input(String),

    /// The family needs too large a table of ideals, or has too many self-dual codes or shapes to work out.
    #[error("{0}")]
    OutOfReach(String),
    /// A stored catalogue is damaged.
    #[error("{0}")]
    Damaged(String),
    /// Reading or writing failed.
    #[error("cannot {action}")]
    Io {
        /// What was being done, with the path.
        action: String,
        /// The system's reason.
        source: io::Error,
    },
    /// [`Progress::cancel`](crate::Progress::cancel) was called.
    #[error("interrupted")]
    Interrupted,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// For `map_err`: the failure to `verb` the file at `path`.
    pub(crate) fn io(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { action: format!("{verb} {}", path.display()), source }
    }

    /// For `map_err`: the failure to write rows to an output, which has no path.
    pub(crate) fn output(source: io::Error) -> Self {
        Self::Io { action: "write the listing".into(), source }
    }
}

/// Returns an [`Error::Input`] with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::error::Error::Input(format!($($message)*)))
    };
}
pub(crate) use refuse;
