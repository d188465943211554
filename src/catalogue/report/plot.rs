//! The report's plots, as inline SVG. Each mark has its exact values as a tooltip.

use std::collections::BTreeMap;

use indicatif::HumanCount;

use super::summary::Count;

/// The frame of the axes, in a picture small enough for its labels to stay legible on a phone.
const LEFT: f64 = 72.0;
const RIGHT: f64 = 468.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 270.0;

/// From `low` to `high`, with labels at some values.
struct Axis {
    low: f64,
    high: f64,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// For the whole numbers from `first` to `last`, with some room at both ends.
    fn linear(first: u64, last: u64, room: f64) -> Self {
        let steps = (0..19).flat_map(|power| [1, 2, 5].map(|lead| lead * 10u64.pow(power)));
        let step = steps.into_iter().find(|step| (last - first) / step < 8).unwrap_or(u64::MAX);
        let label = |tick: u64| if tick < 100_000 { tick.to_string() } else { format!("{tick:e}") };
        let ticks = (first.next_multiple_of(step)..=last)
            .step_by(step as usize)
            .map(|tick| (tick as f64, label(tick)))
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
            ticks: powers.map(|power| (power.into(), label(power))).collect(),
        }
    }

    fn place(&self, value: f64, from: f64, to: f64) -> f64 {
        from + (value - self.low) / (self.high - self.low) * (to - from)
    }
}

struct Chart(Axis, Axis);

impl Chart {
    fn at(&self, x: f64, y: f64) -> (f64, f64) {
        (self.0.place(x, LEFT, RIGHT), self.1.place(y, BOTTOM, TOP))
    }

    fn svg(&self, [x_name, y_name]: [&str; 2], marks: String) -> String {
        let x_ticks = self.0.ticks.iter().map(|(value, label)| {
            let x = self.at(*value, 0.0).0;
            format!(r#"<path d="M{x:.1} {TOP}V{BOTTOM}"/><text x="{x:.1}" y="290" text-anchor="middle">{label}</text>"#)
        });
        let y_ticks = self.1.ticks.iter().map(|(value, label)| {
            let y = self.at(0.0, *value).1;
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

fn tooltip(place: &str, count: Count) -> String {
    format!("<title>{place}: {} codes, {} self-dual</title>", HumanCount(count.all), HumanCount(count.self_dual))
}

/// Counts that differ by less than a factor of 1,000 get bars, in which the self-dual codes have their
/// true share. Others get dots on a logarithmic axis, where a length would mislead.
pub fn histogram(counts: &BTreeMap<u64, Count>, name: &str) -> String {
    let totals = || counts.values().map(|count| count.all);
    let (least, most) = (totals().min().unwrap_or(1), totals().max().unwrap_or(1));
    let (first, last) = (counts.keys().next().copied().unwrap_or(0), counts.keys().last().copied().unwrap_or(0));
    let has_bars = most / least < 1000 || counts.len() < 12;
    let chart = Chart(
        Axis::linear(first, last, 1.0),
        if has_bars { Axis::linear(0, most, 0.0) } else { Axis::logarithmic(most) },
    );
    let mark = |(&value, &count): (&u64, &Count)| {
        let shape = |(codes, class): (u64, &str)| {
            let (x, y) = chart.at(value as f64, if has_bars { codes as f64 } else { (codes as f64).log10() });
            let width = (0.8 * (chart.at(value as f64 + 1.0, 0.0).0 - x)).max(2.0);
            let (left, height) = (x - width / 2.0, (BOTTOM - y).max(1.0));
            match has_bars {
                true => format!(
                    r#"<rect class="{class}" x="{left:.1}" y="{:.1}" width="{width:.1}" height="{height:.1}"/>"#,
                    BOTTOM - height
                ),
                false => format!(r#"<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="3.5"/>"#),
            }
        };
        let shapes =
            [(count.all, "all"), (count.self_dual, "own")].into_iter().filter(|&(codes, _)| codes > 0).map(shape);
        format!("<g>{}{}</g>\n", tooltip(&format!("{name} {value}"), count), shapes.collect::<String>())
    };
    chart.svg([name, if has_bars { "codes" } else { "codes (logarithmic)" }], counts.iter().map(mark).collect())
}

/// A dot for each size and distance that occur together, and a ring around it if a self-dual code has them.
pub fn distance_by_size(points: &BTreeMap<(u64, u64), Count>, name: &str, log_space: usize) -> String {
    let greatest = points.keys().map(|&(_, distance)| distance).max().unwrap_or(1);
    let chart = Chart(Axis::linear(0, log_space as u64, 1.0), Axis::linear(0, greatest, 0.5));
    let mark = |(&(size, distance), &count): (&(u64, u64), &Count)| {
        let (x, y) = chart.at(size as f64, distance as f64);
        let ring = if count.self_dual > 0 {
            format!(r#"<circle class="ring" cx="{x:.1}" cy="{y:.1}" r="5.5"/>"#)
        } else {
            String::new()
        };
        let tooltip = tooltip(&format!("log_size {size}, {name} {distance}"), count);
        format!("<g>{tooltip}<circle class=\"all\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3\"/>{ring}</g>\n")
    };
    chart.svg(["log_size", name], points.iter().map(mark).collect())
}
