//! Timing whole processes in a folder on a RAM disk.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use constacyclic::{Family, Progress};
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_constacyclic");
pub const PAPER: &str = "--modulus 8 --length 14 --gamma 3";
/// The contestants take turns, and the median time of each counts.
pub const ROUNDS: usize = 5;
/// The release of format 1, whose searches visit every code.
const RELEASE: &str = "3bf4dfb16815e417c8cd2ce35750af68ed36cd8a";

pub struct Bench(TempDir);

impl Bench {
    pub fn new() -> Result<Self> {
        let disk = std::env::var("RAM_DISK").unwrap_or_else(|_| "/dev/shm".into());
        Ok(Self(tempfile::tempdir_in(&disk).with_context(|| format!("cannot use {disk}; set RAM_DISK to a folder"))?))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// In `line`, the word `constacyclic` stands for the program that was just built.
    pub fn command(&self, line: &str) -> Result<Command> {
        let words = shlex::split(line).context("unbalanced quotes")?;
        let mut words = words.iter().map(|word| if word == "constacyclic" { PROGRAM } else { word });
        let mut command = Command::new(words.next().context("no command")?);
        command.args(words).current_dir(&self.0).stdin(Stdio::null()).stdout(Stdio::null());
        Ok(command)
    }

    /// Runs `line` with its output going to the file `name`, and returns the size of that.
    pub fn save(&self, line: &str, name: &str) -> Result<f64> {
        seconds([self.command(line)?.stdout(fs::File::create(self.path(name))?)])?;
        self.size(name)
    }

    pub fn output(&self, line: &str) -> Result<String> {
        self.save(line, "output")?;
        Ok(fs::read_to_string(self.path("output"))?)
    }

    /// The time of each line. The folder `out` is removed before each.
    pub fn race<const N: usize>(&self, rounds: usize, lines: [&str; N]) -> Result<[f64; N]> {
        let mut times = [const { Vec::new() }; N];
        for _ in 0..rounds {
            for (times, line) in times.iter_mut().zip(lines) {
                self.clear()?;
                times.push(seconds([&mut self.command(line)?])?);
            }
        }
        Ok(times.map(median))
    }

    /// The peak resident memory of `line`, in MiB.
    pub fn memory(&self, line: &str) -> Result<f64> {
        self.race(1, [&format!("time -f %M -o memory {line}")])?;
        Ok(fs::read_to_string(self.path("memory"))?.trim().parse::<f64>()? / 1024.0)
    }

    pub fn clear(&self) -> Result<()> {
        Ok(if self.path("out").exists() { fs::remove_dir_all(self.path("out")) } else { Ok(()) }?)
    }

    /// The bytes of a file, or of the files in a folder.
    pub fn size(&self, name: &str) -> Result<f64> {
        match fs::read_dir(self.path(name)) {
            Ok(entries) => entries.map(|entry| Ok(entry?.metadata()?.len() as f64)).sum(),
            Err(_) => Ok(fs::metadata(self.path(name))?.len() as f64),
        }
    }

    /// The flags that select about `bytes` of text from the middle of a listing, and their rows.
    pub fn middle(&self, listing: &str, bytes: f64) -> Result<(String, u64)> {
        let family = family(listing)?;
        let count = if listing.ends_with("self-dual") { family.count_self_dual() } else { family.count() };
        let flags = |rows: u64| {
            let start = (&count - rows) / 2u32;
            let range = format!("{start}..{}", &start + rows);
            format!("{} --range {range}", self::flags(listing))
        };
        let row = self.save(&format!("constacyclic list {}", flags(1000)), "output")? / 1000.0;
        let rows = ((bytes / row) as u64).clamp(1, u64::try_from(&count).unwrap_or(u64::MAX));
        Ok((flags(rows), rows))
    }
}

/// Of a listing such as `4, 14, 1+u`, which may go on with `, base-ring` or `, self-dual`.
pub fn flags(listing: &str) -> String {
    let names = ["--modulus ", "--length ", "--gamma ", "--", "--"];
    names
        .iter()
        .zip(listing.split(", "))
        .map(|(name, value)| format!("{name}{value}"))
        .collect::<Vec<String>>()
        .join(" ")
}

pub fn family(listing: &str) -> Result<Family> {
    let words: Vec<&str> = listing.split(", ").collect();
    Ok(Family::with_unit(
        words[0].parse()?,
        words[1].parse()?,
        words[2].parse()?,
        words.contains(&"base-ring"),
        &Progress::new(),
    )?)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The program of that release, built from the history once and quoted for a command line.
pub fn release() -> Result<String> {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(RELEASE);
    let program = folder.join("target/release/constacyclic");
    if !program.exists() {
        fs::create_dir_all(&folder)?;
        let script = format!(
            "git archive {RELEASE} | tar -x -C \"$0\" && cd \"$0\" && cargo build --release --quiet --target-dir target"
        );
        seconds([Command::new("sh").args(["-c", &script]).arg(&folder).current_dir(env!("CARGO_MANIFEST_DIR"))])?;
    }
    Ok(shlex::try_quote(&program.to_string_lossy())?.into())
}

/// The command that writes a catalogue to `out` on one thread.
pub fn run(flags: &str) -> String {
    format!("constacyclic run {flags} --quiet --threads 1 --out out")
}

pub fn list(flags: &str) -> String {
    format!("constacyclic list {flags} --quiet --threads 1")
}

/// The time until all `commands`, started together, have ended.
pub fn seconds<const N: usize>(commands: [&mut Command; N]) -> Result<f64> {
    let start = Instant::now();
    let children = commands.map(|command| (command.spawn(), command));
    for (child, command) in children {
        let mut child = child.with_context(|| format!("cannot start {command:?}; see docs/performance.md"))?;
        ensure!(child.wait()?.success(), "{command:?} failed");
    }
    Ok(start.elapsed().as_secs_f64())
}

/// Starts a Markdown table.
pub fn table(header: &str) {
    println!("| {header} |\n|{}", "---|".repeat(header.split('|').count()));
}
