//! The three ways to do a pass, and the choice among them by their expected steps.

use super::cost;
use super::enumeration::Pass;
use super::forced_zeros;
use super::lists::Lists;
use super::look_up::{Plan, Tables};
use super::rotation::Rotation;
use super::sharing::{Sharable, run_on_all_threads};
use super::watcher::Watcher;
use super::window::Halt;
use crate::algebra::vector::Vector;

/// A plain pass that is expected to be shorter is not worth planning tables for.
const LEAST_STEPS_FOR_TABLES: f64 = (1 << 18) as f64;
/// If a search is expected to get so far, the pass is cut into shares for the threads. It is so even on one thread,
/// since the word that is found must not depend on their number.
const LEAST_STEPS_FOR_SHARING: f64 = (1 << 21) as f64;

/// How a pass comes by its words.
enum Way {
    /// The [enumeration](super::enumeration) makes every partial word.
    Plain,
    /// It makes only their beginnings, and [looks up](super::look_up) the rest.
    LookUp(Plan),
    /// Words are [solved for](forced_zeros) from their zeros.
    ForcedZeros,
}

/// A way, and the steps that it is expected to take.
struct PricedWay {
    way: Way,
    steps: f64,
}

/// Shows `search` the words of a pass, unless it is expected to have taken more than `effort` steps by the end.
pub fn run_cheapest<V: Vector, S: Sharable + Watcher<V>>(
    pass: &Pass<'_, V>,
    rotation: &Rotation,
    effort: u64,
    lists: &mut Lists<V>,
    search: &mut S,
) -> Result<(), Halt> {
    let caps = rotation.caps_by_position(pass.covered, pass.form);
    let PricedWay { way, steps } = cheapest(pass, &caps);
    let steps_at_end = search.steps() as f64 + steps;
    if steps_at_end as u64 > effort {
        return Err(Halt);
    }
    let is_shared = steps_at_end >= LEAST_STEPS_FOR_SHARING;
    let tables = match way {
        Way::ForcedZeros => return forced_zeros::run(pass.form, &caps, is_shared, search),
        Way::LookUp(plan) => Some(Tables::new(pass.form, &caps, &plan, search)?),
        Way::Plain => None,
    };
    let pass = Pass { tables: tables.as_ref(), ..*pass };
    if is_shared { run_on_all_threads(&pass, lists, search) } else { pass.run(lists, search) }
}

/// `caps` has one for each position.
fn cheapest<V: Vector>(pass: &Pass<'_, V>, caps: &[u64]) -> PricedWay {
    let form = pass.form;
    let positions = cost::positions(form);
    let mut best = PricedWay { way: Way::Plain, steps: cost::of_pass(form, &positions, pass.caps, pass.covered).steps };
    if let Some(steps) = forced_zeros::expected_steps(form, caps)
        && steps < best.steps
    {
        best = PricedWay { way: Way::ForcedZeros, steps };
    }
    if best.steps >= LEAST_STEPS_FOR_TABLES
        && let Some(plan) = Plan::cheapest(form, &positions, caps)
        && plan.steps < best.steps
    {
        best = PricedWay { steps: plan.steps, way: Way::LookUp(plan) };
    }
    best
}
