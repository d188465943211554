//! `constacyclic slurm`.

use std::path::Path;

use anyhow::Context;
use clap::Args;

use crate::command::arguments::CatalogueArgs;
use crate::command::invocation::INVOCATION;
use crate::command::meter::Console;
use crate::command::output::print;
use crate::command::text::{counted, quoted};
use crate::{BigUint, Error};

const DEFAULT_TASKS: u32 = 100;
/// The highest array index that Slurm accepts unless a site raises its MaxArraySize.
const MOST_TASKS: i64 = 1000;

/// Print an sbatch script that does the run as a job array; --threads sets the CPUs of a task
#[derive(Args)]
#[command(
    after_help = "Example:\n  constacyclic slurm --modulus 8 --length 14 --gamma 3 --tasks 5 --threads 2 > job.sh"
)]
pub struct Slurm {
    /// The number of array tasks, each of which takes many shards [default: up to 100]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..=MOST_TASKS))]
    tasks: Option<u32>,
    #[command(flatten)]
    catalogue: CatalogueArgs,
}

impl Slurm {
    pub fn execute(self, threads: Option<u16>, console: Console) -> anyhow::Result<()> {
        let plan = self.catalogue.job(console)?.plan()?;
        if let Some(obstacle) = plan.obstacle {
            return Err(Error::Input(obstacle).into());
        }
        let tasks =
            self.tasks.unwrap_or_else(|| u32::try_from(&plan.shards).unwrap_or(u32::MAX).clamp(1, DEFAULT_TASKS));
        if BigUint::from(tasks) > plan.shards {
            console.note(&format!(
                "the job has only {}, so some tasks will idle; lower --shard-rows",
                counted(&plan.shards, "shard")
            ));
        }
        let program = INVOCATION.get().and_then(|invocation| invocation.program.as_ref());
        let program = program.context("cannot find this program's path")?;
        let program = program.iter().map(|text| word(Path::new(text))).collect::<Result<Vec<_>, _>>()?.join(" ");
        let out = word(&std::path::absolute(&plan.out).context("cannot find the current folder")?)?;
        let cpus = threads.unwrap_or(1);
        let level = self.catalogue.level;
        // Paths stay out of comments and #SBATCH lines, where no quoting would hold. The number of parts
        // is written out, since SLURM_ARRAY_TASK_COUNT changes when some tasks are resubmitted.
        print(format!(
            r#"#!/bin/bash
#SBATCH --job-name=constacyclic
#SBATCH --array=1-{tasks}
#SBATCH --ntasks=1
#SBATCH --cpus-per-task={cpus}
#SBATCH --output=constacyclic-%A_%a.log
#
# Submit all tasks:          sbatch THIS_FILE
# Resubmit tasks 3 and 7:    sbatch --array=3,7 THIS_FILE
# Finished shards are never written again. At the end, run `constacyclic verify` on the folder.

# With exec, Slurm's signals reach the program.
exec {program} run \
    {flags} \
    --out {out} {rows}--level {level} \
    --part "${{SLURM_ARRAY_TASK_ID:?submit this file with sbatch}}/{tasks}" \
    --threads "${{SLURM_CPUS_PER_TASK:-{cpus}}}"
"#,
            flags = plan.flags,
            // Shards that the flag cannot describe are the default.
            rows =
                if plan.shard_rows < u64::MAX { format!("--shard-rows {} ", plan.shard_rows) } else { String::new() },
        ))
    }
}

/// sbatch reads a script line by line and knows no quotes, so a line break could start a directive.
fn word(path: &Path) -> Result<String, Error> {
    match path.to_str() {
        Some(text) if !text.contains(char::is_control) => Ok(quoted(text)),
        _ => Err(Error::Input(format!(
            "{path:?} cannot stand in a batch script; use a path of plain UTF-8 text on one line"
        ))),
    }
}
