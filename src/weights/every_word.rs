//! The lightest word of a small code, by weighing every word.

use multiversion::multiversion;
use rayon::prelude::*;

use super::cosets::{Cosets, Task, Tasks};
use super::image_weight::ImageWeight;
use super::window::Found;
use crate::algebra::layout::with_layout;
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// The first word of the least weight so far.
struct Lightest<V> {
    weight: u64,
    word: V,
}

/// For a code that is not zero, and whose symmetry keeps the weight.
pub fn lightest(cosets: &Cosets<'_>, weight: ImageWeight, progress: &Progress) -> Result<Found> {
    let Cosets { code, .. } = cosets;
    with_layout!(code.ring, code.columns, V => {
        let Lightest { weight, word } = of_all_tasks(&Tasks::<V>::new(cosets, progress)?, weight, progress)?;
        Ok(Found { lower: weight, weight, word: word.entries(code.columns) })
    })
}

fn of_all_tasks<V: Vector>(tasks: &Tasks<V>, weight: ImageWeight, progress: &Progress) -> Result<Lightest<V>> {
    let do_task = |number: u64| of_task(tasks.get(number, progress)?, weight);
    let lighter =
        |earlier: Lightest<V>, later: Lightest<V>| Ok(if later.weight < earlier.weight { later } else { earlier });
    (0..tasks.count()).into_par_iter().map(do_task).try_reduce_with(lighter).expect("the subcode is a coset")
}

/// The weight is `u64::MAX` if the task has only the zero word.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn of_task<V: Vector>(mut task: Task<'_, V>, weight: ImageWeight) -> Result<Lightest<V>> {
    let mut lightest = Lightest { weight: u64::MAX, word: task.word_of_batch(0) };
    loop {
        let weights = task.weigh_batch(weight);
        let least = weights.iter().map(|&weight| if weight == 0 { u64::MAX } else { weight }).fold(u64::MAX, u64::min);
        if least < lightest.weight {
            let place = weights.iter().position(|&weight| weight == least).expect("it is one of them");
            lightest = Lightest { weight: least, word: task.word_of_batch(place) };
        }
        if !task.advance()? {
            return Ok(lightest);
        }
    }
}
