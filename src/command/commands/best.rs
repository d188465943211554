//! `constacyclic best`.

use std::path::PathBuf;

use crate::{Code, Column, Error, Progress, Weight};
use clap::{Args, ValueEnum};

use super::{header, print_csv};
use crate::command::arguments::{FamilyArgs, WhichArgs, part, path};
use crate::command::meter::Console;
use crate::command::text::{coefficients, counted, list, own_command};

/// Search a whole family for the code of the greatest distance of each gray_type
#[derive(Args)]
#[command(after_help = "Example:\n  constacyclic best --modulus 4 --length 1..=7 --gamma -1")]
pub struct Best {
    /// The distance to go by
    #[arg(long, value_enum, default_value = "lee", ignore_case = true)]
    weight: Metric,
    #[command(flatten)]
    which: WhichArgs,
    /// Keep the state of the search in this folder, and resume from it
    #[arg(long, value_name = "DIR", value_parser = path())]
    out: Option<PathBuf>,
    /// Search only part I of K, with I from 1; without it, the command then prints the table
    #[arg(long, value_name = "I/K", value_parser = part)]
    part: Option<(u64, u64)>,
    #[command(flatten)]
    family: FamilyArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Metric {
    Lee,
    Hamming,
    Euclid,
}

impl Best {
    pub fn execute(self, console: Console) -> anyhow::Result<()> {
        let (weight, columns): (Weight, &[Column]) = match self.weight {
            Metric::Lee => (Weight::Lee, &[Column::DLee, Column::DHamming]),
            Metric::Hamming => (Weight::Hamming, &[Column::DHamming]),
            Metric::Euclid => (Weight::Euclid, &[Column::DEuclid, Column::DHamming]),
        };
        let ((part, parts), mut has_header) = (self.part.unwrap_or((1, 1)), false);
        // Each length is printed when it is done, so that an interruption loses only the last.
        self.family.for_each(console, |family| {
            let job = self.out.iter().fold(self.which.job(&family).part(part, parts), |job, out| job.out(out));
            let search = |progress: &Progress| {
                let best = job.best(weight, progress)?;
                let rows =
                    best.codes.map(|codes| codes.iter().map(|found| row(found, &columns[1..], progress)).collect());
                Ok((rows.transpose()?, best.distances))
            };
            // One distance can settle a billion codes or one, and a resumed search starts with its saved share.
            let outcome = console.without_forecast().watch_interruptibly(search);
            let (rows, distances): (Option<Vec<Vec<String>>>, u64) = match outcome {
                Err(Error::Interrupted) if self.out.is_some() => {
                    anyhow::bail!("interrupted\nThe search is saved. To resume, run:\n  {}", own_command())
                }
                outcome => outcome?,
            };
            let Some(rows) = rows else {
                let (length, distances) = (family.length(), counted(distances, "distance"));
                console.note(&format!(
                    "part {part}/{parts} of length {length} is done, after {distances}; once all are, leave out --part"
                ));
                return Ok(());
            };
            let distances: Vec<String> = columns.iter().map(Column::to_string).collect();
            let lists = if family.is_base_ring() { "l,g" } else { "l,m,g,a,h" };
            let names = header(&format!("length,gray_type,{},index,log_size,self_dual,{lists}", distances.join(",")));
            print_csv((!std::mem::replace(&mut has_header, true)).then_some(names).into_iter().chain(rows))
        })
    }
}

fn row((code, distance): &(Code, u64), more: &[Column], progress: &Progress) -> Result<Vec<String>, Error> {
    let mut row = vec![code.family().length().to_string(), list(&code.gray_type()), distance.to_string()];
    for &column in more.iter().chain(&Column::ALWAYS) {
        row.push(code.value(column, progress)?.to_string());
    }
    let (l, m): (Vec<usize>, Vec<usize>) = code.constituents().iter().map(|ideal| (ideal.l, ideal.m)).unzip();
    let [g, a, h] = [code.g(), code.a(), code.h()].map(|polynomial| coefficients(polynomial).to_string());
    row.extend(if code.family().is_base_ring() { vec![list(&l), g] } else { vec![list(&l), list(&m), g, a, h] });
    Ok(row)
}
