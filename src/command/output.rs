//! Standard output.

use std::io::Write;

/// Writes to standard output, and fails where `print!` would panic.
pub fn print(text: impl AsRef<[u8]>) -> anyhow::Result<()> {
    let mut out = std::io::stdout().lock();
    let written = out.write_all(text.as_ref()).and_then(|()| out.flush());
    anyhow::Context::context(written, "cannot write to standard output")
}

pub fn print_csv(rows: impl IntoIterator<Item = Vec<String>>) -> anyhow::Result<()> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row)?;
    }
    print(writer.into_inner()?)
}

/// The cells of a header line.
pub fn header(names: &str) -> Vec<String> {
    names.split(',').map(String::from).collect()
}
