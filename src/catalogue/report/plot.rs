//! The report's plots, as inline SVG. Each mark has its exact values as a tooltip.

use std::collections::BTreeMap;

use indicatif::HumanCount;

use super::summary::Point;
use crate::catalogue::shards::RowCount;

/// The box of the axes, in a picture small enough for its labels to stay legible on a phone.
const LEFT: f64 = 72.0;
const RIGHT: f64 = 468.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 270.0;

/// From `low` to `high`, with labels at some values.
struct Axis {
    low: f64,
    high: f64,
    ticks: Vec<Tick>,
}

/// A labelled value on an axis.
struct Tick {
    value: f64,
    label: String,
}

impl Axis {
    /// For the whole numbers from `first` to `last`, with some room at both ends.
    fn linear(first: u64, last: u64, room: f64) -> Self {
        let steps = (0..19).flat_map(|power| [1, 2, 5].map(|lead| lead * 10u64.pow(power)));
        let step = steps.into_iter().find(|step| (last - first) / step < 8).unwrap_or(u64::MAX);
        let label = |tick: u64| if tick < 100_000 { tick.to_string() } else { format!("{tick:e}") };
        let ticks = (first.next_multiple_of(step)..=last)
            .step_by(step as usize)
            .map(|tick| Tick { value: tick as f64, label: label(tick) })
            .collect();
        Self { low: first as f64 - room, high: last as f64 + room.max(0.04 * (last - first) as f64), ticks }
    }

    /// For the logarithms of the counts up to `most`.
    fn logarithmic(most: u64) -> Self {
        let powers = (0..=most.ilog10()).step_by(1 + most.ilog10() as usize / 7);
        let label = |power: u32| if power < 4 { 10u32.pow(power).to_string() } else { format!("1e{power}") };
        Self {
            low: -0.3,
            high: (most as f64).log10() + 0.3,
            ticks: powers.map(|power| Tick { value: power.into(), label: label(power) }).collect(),
        }
    }

    fn place(&self, value: f64, from: f64, to: f64) -> f64 {
        from + (value - self.low) / (self.high - self.low) * (to - from)
    }
}

/// Two axes, which turn values into places in the picture.
struct Chart {
    across: Axis,
    up: Axis,
}

impl Chart {
    fn x(&self, value: f64) -> f64 {
        self.across.place(value, LEFT, RIGHT)
    }

    fn y(&self, value: f64) -> f64 {
        self.up.place(value, BOTTOM, TOP)
    }

    fn svg(&self, x_name: &str, y_name: &str, marks: String) -> String {
        let x_ticks = self.across.ticks.iter().map(|Tick { value, label }| {
            let x = self.x(*value);
            format!(r#"<path d="M{x:.1} {TOP}V{BOTTOM}"/><text x="{x:.1}" y="290" text-anchor="middle">{label}</text>"#)
        });
        let y_ticks = self.up.ticks.iter().map(|Tick { value, label }| {
            let y = self.y(*value);
            format!(
                r#"<path d="M{LEFT} {y:.1}H{RIGHT}"/><text x="66" y="{:.1}" text-anchor="end">{label}</text>"#,
                y + 5.0
            )
        });
        format!(
            r#"<svg viewBox="0 0 480 320" role="img" aria-label="{y_name} against {x_name}">{}
<text x="270" y="314" text-anchor="middle">{x_name}</text><text transform="translate(14 141) rotate(-90)" text-anchor="middle">{y_name}</text>
{marks}</svg>"#,
            x_ticks.chain(y_ticks).collect::<String>()
        )
    }
}

fn tooltip(place: &str, count: RowCount) -> String {
    format!("<title>{place}: {} codes, {} self-dual</title>", HumanCount(count.all), HumanCount(count.self_dual))
}

/// Counts that differ by less than a factor of 1,000 get bars, in which the self-dual codes have their
/// true share. Others get dots on a logarithmic axis, where a length would mislead.
pub fn histogram(counts: &BTreeMap<u64, RowCount>, name: &str) -> String {
    let totals = || counts.values().map(|count| count.all);
    // Without codes, the axes are drawn all the same.
    let least = totals().min().unwrap_or(1);
    let most = totals().max().unwrap_or(1);
    let first = counts.keys().next().copied().unwrap_or(0);
    let last = counts.keys().last().copied().unwrap_or(0);
    let has_bars = most / least < 1000 || counts.len() < 12;
    let chart = Chart {
        across: Axis::linear(first, last, 1.0),
        up: if has_bars { Axis::linear(0, most, 0.0) } else { Axis::logarithmic(most) },
    };
    let mark = |(&value, &count): (&u64, &RowCount)| {
        let mut shapes = String::new();
        for (codes, class) in [(count.all, "all"), (count.self_dual, "own")] {
            if codes > 0 {
                shapes += &if has_bars { bar(&chart, value, codes, class) } else { dot(&chart, value, codes, class) };
            }
        }
        format!("<g>{}{shapes}</g>\n", tooltip(&format!("{name} {value}"), count))
    };
    chart.svg(name, if has_bars { "codes" } else { "codes (logarithmic)" }, counts.iter().map(mark).collect())
}

fn bar(chart: &Chart, value: u64, codes: u64, class: &str) -> String {
    let x = chart.x(value as f64);
    let width = (0.8 * (chart.x(value as f64 + 1.0) - x)).max(2.0);
    let height = (BOTTOM - chart.y(codes as f64)).max(1.0);
    let left = x - width / 2.0;
    let top = BOTTOM - height;
    format!(r#"<rect class="{class}" x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}"/>"#)
}

/// For a logarithmic axis.
fn dot(chart: &Chart, value: u64, codes: u64, class: &str) -> String {
    let x = chart.x(value as f64);
    let y = chart.y((codes as f64).log10());
    format!(r#"<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="3.5"/>"#)
}

/// A dot for each size and distance that occur together, and a ring around it if a self-dual code has them.
pub fn distance_by_size(points: &BTreeMap<Point, RowCount>, name: &str, log_space: usize) -> String {
    let greatest = points.keys().map(|point| point.distance).max().unwrap_or(1);
    let chart = Chart { across: Axis::linear(0, log_space as u64, 1.0), up: Axis::linear(0, greatest, 0.5) };
    let mark = |(&Point { log_size, distance }, &count): (&Point, &RowCount)| {
        let x = chart.x(log_size as f64);
        let y = chart.y(distance as f64);
        let ring = if count.self_dual > 0 {
            format!(r#"<circle class="ring" cx="{x:.1}" cy="{y:.1}" r="5.5"/>"#)
        } else {
            String::new()
        };
        let tooltip = tooltip(&format!("log_size {log_size}, {name} {distance}"), count);
        format!("<g>{tooltip}<circle class=\"all\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3\"/>{ring}</g>\n")
    };
    chart.svg("log_size", name, points.iter().map(mark).collect())
}
