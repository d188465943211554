//! The text of a job file, however an editor has saved it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::UTF_8;

/// A real job is a few lines.
const MOST_BYTES: u64 = 1 << 20;

/// The text with Unix line ends. Bytes of a legacy code page become U+FFFD, which does no harm in a comment.
pub fn read(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read the job file: {error}; check the path"))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err("it is over 1 MiB, so it is no job file; give a TOML file such as `modulus = 8`".into());
    }
    // A byte-order mark overrules the encoding.
    let (text, _, _) = UTF_8.decode(&bytes);

    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if text.contains(|c: char| c.is_ascii_control() && !c.is_ascii_whitespace()) {
        return Err("it is binary, or in an unknown encoding; save the job as UTF-8 text".into());
    }
    Ok(text)
}
