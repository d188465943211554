//! Standard error: notes, the progress of long work, and stopping that work on a signal.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::command::signals;
use crate::command::text::grouped;
use crate::ticker::with_ticks;
use crate::{Error, Progress};

const TICK: Duration = Duration::from_millis(100);
/// A log gets its first line after this long, and later ones ever more rarely.
const FIRST_LOG_LINE: Duration = Duration::from_secs(2);
const LONGEST_LOG_GAP: Duration = Duration::from_secs(600);
const BAR_STEPS: u64 = 1000;

/// Prints a line, and carries on if standard error is closed.
pub fn say(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// Standard error, where progress and notes go.
#[derive(Clone, Copy)]
pub struct Console {
    quiet: bool,
    has_bar: bool,
    has_forecast: bool,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self { quiet, has_bar: !quiet && std::io::stderr().is_terminal(), has_forecast: true }
    }

    /// Reports progress in occasional lines, as to a log.
    pub fn in_lines(self) -> Self {
        Self { has_bar: false, ..self }
    }

    /// Reports the time so far and not the time left, for work whose share says nothing of its time.
    pub fn without_forecast(self) -> Self {
        Self { has_forecast: false, ..self }
    }

    pub fn note(self, note: &str) {
        if !self.quiet {
            say(&format!("note: {note}"));
        }
    }

    /// Shows the progress of `work`. A signal ends the process.
    pub fn watch<T>(self, work: impl FnOnce(&Progress) -> Result<T, Error>) -> Result<T, Error> {
        self.follow(None, work)
    }

    /// Shows the progress of `work`. A signal makes it return [`Error::Interrupted`].
    pub fn watch_interruptibly<T>(self, work: impl FnOnce(&Progress) -> Result<T, Error>) -> Result<T, Error> {
        signals::catching(|received| {
            // One may have come just as the work before this one ended.
            if received.load(Ordering::SeqCst) {
                return Err(Error::Interrupted);
            }
            self.follow(Some(received), work)
        })
    }

    fn follow<T>(
        self,
        stop: Option<&AtomicBool>,
        work: impl FnOnce(&Progress) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let progress = &Progress::new();
        let mut meter = Meter::new(self);
        let tick = || {
            if stop.is_some_and(|stop| stop.load(Ordering::SeqCst)) {
                progress.cancel();
            }
            meter.show(progress);
            Ok(())
        };
        let outcome = with_ticks(|_| TICK, tick, || work(progress));
        meter.bar.finish_and_clear();
        if let (Err(Error::Interrupted), Some((lower, upper))) = (&outcome, progress.distance_bounds()) {
            say(&format!("The distance being searched for is between {lower} and {upper}."));
        }
        outcome
    }
}

/// The progress of one piece of work, as a bar or in the lines of a log.
struct Meter {
    console: Console,
    bar: ProgressBar,
    begun: Instant,
    next_log_line: Duration,
}

impl Meter {
    fn new(console: Console) -> Self {
        let bar = if console.has_bar { ProgressBar::new(BAR_STEPS) } else { ProgressBar::hidden() };
        Self { console, bar, begun: Instant::now(), next_log_line: FIRST_LOG_LINE }
    }

    fn show(&mut self, progress: &Progress) {
        let elapsed = self.begun.elapsed();
        let status = status(progress, elapsed, self.console.has_forecast);
        if self.console.has_bar {
            let (done, total) = progress.codes();
            let template =
                if total > 0.0 && total.is_finite() { "{bar:24} {wide_msg}" } else { "{spinner} {wide_msg}" };
            self.bar.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
            self.bar.set_position((done / total * BAR_STEPS as f64) as u64);
            self.bar.set_message(status);
        } else if !self.console.quiet && elapsed >= self.next_log_line {
            say(&status);
            self.next_log_line = elapsed + elapsed.min(LONGEST_LOG_GAP);
        }
    }
}

/// How far the work has come, in one line. The Python package shows it too.
pub fn status(progress: &Progress, elapsed: Duration, has_forecast: bool) -> String {
    let (done, total) = progress.codes();
    let number = |codes: f64| if codes < 1e15 { grouped(codes as u64) } else { format!("{codes:.2e}") };
    let mut clauses: Vec<String> = Vec::new();
    if let Some((lower, upper)) = progress.distance_bounds() {
        clauses.push(format!("distance between {lower} and {upper}"));
    }
    let things = if progress.is_building_table() { "pairs of ideals" } else { "codes" };
    if total.is_infinite() {
        if done > 0.0 {
            clauses.push(format!("{} {things}", number(done)));
        }
    } else if total > 0.0 {
        clauses.push(format!("{} of {} {things} ({:.1}%)", number(done), number(total), 100.0 * (done / total)));
    }
    let left = elapsed.as_secs_f64() * (total - done) / done;
    clauses.push(match Duration::try_from_secs_f64(left) {
        Ok(left) if has_forecast && left.as_secs() < u64::from(u32::MAX) => format!("{} left", HumanDuration(left)),
        _ => format!("{} so far", HumanDuration(elapsed)),
    });
    clauses.join(", ")
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn a_search_gives_its_share_and_no_time_left() {
        let (progress, elapsed) = (Progress::new(), Duration::from_secs(5));
        progress.begin(1183.0);
        progress.advance(1183.0);
        assert_eq!(status(&progress, elapsed, false), "1,183 of 1,183 codes (100.0%), 5 seconds so far");
        assert_eq!(status(&progress, elapsed, true), "1,183 of 1,183 codes (100.0%), 0 seconds left");
    }

    #[test]
    fn a_total_beyond_all_floats_is_left_out() {
        let (progress, elapsed) = (Progress::new(), Duration::from_secs(5));
        progress.begin(f64::INFINITY);
        progress.advance(1000.0);
        assert_eq!(status(&progress, elapsed, true), "1,000 codes, 5 seconds so far");
        progress.advance(f64::NAN);
        assert_eq!(status(&progress, elapsed, true), "5 seconds so far");
    }
}
