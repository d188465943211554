//! `constacyclic plan`.

use clap::Args;

use super::print;
use crate::command::arguments::CatalogueArgs;
use crate::command::meter::Console;
use crate::command::text::{counted, grouped};

const UNKNOWN: &str = "unknown: the trial did not finish one code in a second";
const UNEVEN: &str = "The time may be many times that: one hard code can take longer than all that the trial has seen.";

/// Show what `run` would do: rows, shards, memory, and estimated bytes and time
#[derive(Args)]
#[command(after_help = "Example:\n  constacyclic plan --modulus 8 --length 14 --gamma 3")]
pub struct Plan {
    #[command(flatten)]
    catalogue: CatalogueArgs,
}

impl Plan {
    pub fn execute(self, console: Console) -> anyhow::Result<()> {
        let plan = self.catalogue.job(console)?.plan()?;
        let threads = rayon::current_num_threads();
        let estimate = |value: Option<f64>, show: &dyn Fn(f64) -> String| match value {
            Some(value) if value.is_finite() => format!("about {}", show(value)),
            Some(_) => "more than 1e308".into(),
            None => UNKNOWN.into(),
        };
        let guess = match plan.rows {
            Some(0.0) => "unknown: the trial met none, and cannot tell few from none".into(),
            rows => estimate(rows, &|rows| scaled(rows, &[(1.0, "rows")])) + " by a trial",
        };
        let rows = match &plan.most_rows {
            _ if !plan.is_filtered => grouped(&plan.codes),
            Some((rows, true)) => format!("{}, of {} codes", grouped(rows), grouped(&plan.codes)),
            Some((most, false)) if *most < plan.codes => {
                format!("{guess}; at most {}, of {} codes", grouped(most), grouped(&plan.codes))
            }
            _ => format!("{guess}; of {} codes", grouped(&plan.codes)),
        };
        let time = |seconds: f64| {
            format!("{} on {}, without the disk", scaled(seconds / threads as f64, &TIMES), counted(threads, "thread"))
        };
        let mut lines = vec![
            format!("folder  {}", plan.out.display()),
            format!("rows    {rows}"),
            match plan.shard_rows {
                u64::MAX => format!("shards  {}", grouped(&plan.shards)),
                each => format!("shards  {}, of up to {} each", grouped(&plan.shards), counted(each, "code")),
            },
            format!("size    {}", estimate(plan.bytes, &|bytes| scaled(bytes, &SIZES))),
            format!("time    {}", estimate(plan.core_seconds, &time)),
            format!("memory  at most {} MiB", plan.memory.div_ceil(1 << 20)),
        ];
        lines.extend(plan.has_searches.then(|| UNEVEN.into()));
        lines.extend((plan.shards_done > 0).then(|| format!("done    {}", counted(plan.shards_done, "shard"))));
        lines.extend(plan.obstacle.map(|obstacle| format!("`run` would refuse: {obstacle}")));
        print(lines.join("\n") + "\n")
    }
}

const SIZES: [(f64, &str); 6] = [(1.0, "B"), (1e3, "kB"), (1e6, "MB"), (1e9, "GB"), (1e12, "TB"), (1e15, "PB")];
const TIMES: [(f64, &str); 6] =
    [(1e-3, "ms"), (1.0, "s"), (60.0, "min"), (3600.0, "hours"), (86_400.0, "days"), (31_557_600.0, "years")];

/// `value` in the largest unit that it fills.
fn scaled(value: f64, units: &[(f64, &str)]) -> String {
    let &(size, unit) = units.iter().rfind(|&&(size, _)| value >= size).unwrap_or(&units[0]);
    match value / size {
        amount if amount < 100.0 => format!("{amount:.1} {unit}"),
        amount if amount < 1e12 => format!("{} {unit}", grouped(amount as u64)),
        amount => format!("{amount:.1e} {unit}"),
    }
}
