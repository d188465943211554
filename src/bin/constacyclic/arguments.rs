//! The flags that several commands share, and the library values that they stand for.

use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{BoolishValueParser, OsStringValueParser, TypedValueParser};
use clap::{ArgAction, Args};
use constacyclic::{BigUint, Column, Condition, Error, Family, Job};
use rayon::prelude::*;

use crate::meter::Console;

#[derive(Args)]
#[command(next_help_heading = "Family")]
pub struct FamilyArgs {
    /// A TOML file whose keys are the long flags; flags override it
    #[arg(value_name = "JOB.toml", help_heading = "Arguments")]
    job: Option<PathBuf>,
    /// The prime power p^s, below 2^31
    #[arg(long, value_name = "Q", value_parser = number::<u64>, allow_negative_numbers = true)]
    modulus: Option<u64>,
    /// The length, up to 1024; `count` and `best` also take 1..=40 or 2,4,6
    #[arg(long, value_name = "N", value_delimiter = ',', value_parser = lengths, allow_negative_numbers = true)]
    length: Vec<[u16; 2]>,
    /// The unit γ of the shift; may be negative
    #[arg(long, value_name = "G", value_parser = number::<i64>, allow_negative_numbers = true)]
    gamma: Option<i64>,
}

impl FamilyArgs {
    /// The modulus, the lengths in the order given, and γ.
    fn given(&self) -> Result<(u64, Vec<usize>, i64), Error> {
        let missing = |key: &str| {
            Error::Input(format!(
                "no {key} is given; name a family as in `--modulus 8 --length 14 --gamma 3`, or in a job file"
            ))
        };
        let mut lengths: Vec<usize> =
            self.length.iter().flat_map(|&[first, last]| first..=last).map(usize::from).collect();
        let mut seen = std::collections::HashSet::new();
        lengths.retain(|&length| seen.insert(length));
        Ok((
            self.modulus.ok_or_else(|| missing("modulus"))?,
            (!lengths.is_empty()).then_some(lengths).ok_or_else(|| missing("length"))?,
            self.gamma.ok_or_else(|| missing("gamma"))?,
        ))
    }

    pub fn family(&self) -> Result<Family, Error> {
        let (modulus, lengths, gamma) = self.given()?;
        match lengths[..] {
            [length] => Family::new(modulus, length, gamma),
            _ => Err(Error::Input("only `count` and `best` take several lengths; give one".into())),
        }
    }

    /// `each` of every family that is supported, in order. The others are named in a note.
    pub fn map_families<T: Send>(&self, console: Console, each: impl Fn(Family) -> T + Sync) -> Result<Vec<T>, Error> {
        let (modulus, lengths, gamma) = self.given()?;
        // Lengths out of range are refused before any work on the others.
        for extreme in [lengths.iter().min(), lengths.iter().max()].into_iter().flatten().filter(|_| lengths.len() > 1)
        {
            if let Err(error @ Error::Input(_)) = Family::new(modulus, *extreme, gamma) {
                return Err(error);
            }
        }
        let outcomes: Vec<Result<T, Error>> =
            lengths.par_iter().map(|&length| Family::new(modulus, length, gamma).map(&each)).collect();
        let (mut results, mut left_out, mut reason) = (Vec::new(), Vec::new(), None);
        for (length, outcome) in lengths.iter().zip(outcomes) {
            match outcome {
                Ok(result) => results.push(result),
                Err(error @ Error::NotChain(_)) => {
                    left_out.push(length.to_string());
                    reason.get_or_insert(error);
                }
                Err(error) => return Err(error),
            }
        }
        match reason {
            Some(error) if results.is_empty() => return Err(error),
            Some(error) => console.note(&format!("left out the non-chain lengths {}. {error}", left_out.join(", "))),
            None => {}
        }
        Ok(results)
    }
}

#[derive(Args)]
pub struct SelfDualArg {
    /// Only the self-dual codes, generated directly
    #[arg(long, value_name = "BOOL", action = ArgAction::Set, num_args = 0..=1, require_equals = true)]
    #[arg(default_value = "false", default_missing_value = "true", hide_default_value = true)]
    #[arg(value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    pub self_dual: bool,
}

#[derive(Args)]
pub struct ColumnsArg {
    /// More columns: self_orthogonal, dual_containing, lcd, log_hull, dual_index, gray_type, d_hamming, d_lee
    #[arg(long, value_name = "COLUMN,…", value_delimiter = ',')]
    pub with: Vec<Column>,
}

#[derive(Args)]
#[command(next_help_heading = "Selection")]
pub struct SelectionArgs {
    #[command(flatten)]
    listing: SelfDualArg,
    /// Positions A up to, and without, B, from 0; either may be left out
    #[arg(long, value_name = "A..B", value_parser = range, allow_hyphen_values = true)]
    range: Option<(BigUint, Option<BigUint>)>,
    /// Draw this many codes, uniformly and without repeats
    #[arg(long, value_name = "K", value_parser = number::<BigUint>)]
    sample: Option<BigUint>,
    /// Chooses the sample [default: 0]
    #[arg(long, value_name = "S", value_parser = number::<u64>)]
    seed: Option<u64>,
    #[command(flatten)]
    columns: ColumnsArg,
    /// Keep the rows that pass, such as lcd, log_size=42 or 'd_lee>=8'; repeatable
    #[arg(long = "where", value_name = "CONDITION")]
    conditions: Vec<Condition>,
}

impl SelectionArgs {
    pub fn job(&self, family: &Family) -> Result<Job, Error> {
        let mut job = Job::new(family).self_dual(self.listing.self_dual);
        if let Some((start, end)) = self.range.clone() {
            job = job.range(start, end);
        }
        match (self.sample.clone(), self.seed) {
            (Some(size), seed) => job = job.sample(size, seed.unwrap_or(0)),
            (None, Some(_)) => {
                return Err(Error::Input("a seed only chooses a sample; add --sample K, or drop it".into()));
            }
            (None, None) => {}
        }
        let job = self.columns.with.iter().copied().fold(job, Job::with);
        Ok(self.conditions.iter().cloned().fold(job, Job::filter))
    }
}

/// A job that writes a catalogue.
#[derive(Args)]
pub struct CatalogueArgs {
    #[command(flatten)]
    family: FamilyArgs,
    #[command(flatten)]
    selection: SelectionArgs,
    /// The folder of the catalogue [default: one under catalogues/, named after the job]
    #[arg(long, value_name = "DIR", value_parser = path(), help_heading = "Output")]
    out: Option<PathBuf>,
    /// Codes in a shard, before conditions [default: up to 512 MiB of text]
    #[arg(long, value_name = "N", value_parser = number::<u64>, help_heading = "Output")]
    shard_rows: Option<u64>,
    /// The zstd level, 1 to 22; higher levels are much slower, and gain little below 19
    #[arg(long, value_name = "L", default_value = "1", value_parser = number::<i32>)]
    #[arg(allow_negative_numbers = true, help_heading = "Output")]
    pub level: i32,
}

impl CatalogueArgs {
    pub fn job(&self) -> Result<Job, Error> {
        let job = self.selection.job(&self.family.family()?)?.level(self.level);
        let job = self.out.iter().fold(job, Job::out);
        Ok(self.shard_rows.into_iter().fold(job, Job::shard_rows))
    }
}

/// A path in which `~` is the home folder. No shell expands it in a job file, or after `--out=`.
pub fn path() -> impl TypedValueParser<Value = PathBuf> {
    OsStringValueParser::new().try_map(|text| {
        let path = PathBuf::from(text);
        match path.strip_prefix("~") {
            Ok(rest) => {
                std::env::home_dir().map(|home| home.join(rest)).ok_or("there is no home folder; give the full path")
            }
            Err(_) if path.to_string_lossy().starts_with('~') => {
                Err("only `~/` is understood; give the full path, or start it with ./ for a name with a tilde")
            }
            Err(_) => Ok(path),
        }
    })
}

/// A whole number, with any `_` between its digits and either kind of minus sign.
pub fn number<T: FromStr>(text: &str) -> Result<T, String> {
    let plain = text.trim().replace('_', "").replace('−', "-");
    plain.parse().map_err(|_| match plain.trim_start_matches('-').parse::<BigUint>() {
        Ok(_) => "the number is out of range; see --help for the limits".into(),
        Err(_) => "write a whole number in plain digits".into(),
    })
}

/// The first and the last length of `14`, `1..=40` or `1..41`.
fn lengths(text: &str) -> Result<[u16; 2], String> {
    let length = |text: &str| {
        number::<u16>(text).map_err(|_| "write a whole number from 1 to 1024, or a range of them".to_owned())
    };
    let Some((first, last)) = text.split_once("..") else { return length(text).map(|length| [length; 2]) };
    let (first, last) = match last.strip_prefix('=') {
        Some(last) => (length(first)?, length(last)?),
        None => (length(first)?, length(last)?.saturating_sub(1)),
    };
    if first <= last { Ok([first, last]) } else { Err("this range has no length; write it like 1..=40".into()) }
}

fn range(text: &str) -> Result<(BigUint, Option<BigUint>), String> {
    let (start, end) = text.trim().split_once("..").ok_or("write it like 1000..2000")?;
    let bound = |text: &str| (!text.is_empty()).then(|| number::<BigUint>(text)).transpose();
    let end = match end.strip_prefix('=') {
        Some(last) => Some(number::<BigUint>(last)? + 1u32),
        None => bound(end)?,
    };
    Ok((bound(start)?.unwrap_or_default(), end))
}
