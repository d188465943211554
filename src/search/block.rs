//! One slice as the search goes through it: its counters from the lowest layer up, and what each decides.

use std::sync::Arc;

use super::space::{Branch, Space};
use super::types::{Decision, Types};
use crate::algebra::echelon::placed;
use crate::codes::ideal::Ideal;
use crate::error::Result;
use crate::progress::Progress;
use crate::pruning::subcodes::{Ladder, Subcodes};

/// One component of the group.
pub struct Side {
    pub component: usize,
    /// The ideal at which all counters are zero.
    pub origin: Ideal,
    /// For each place, the number of counters that fix it.
    pub known: Vec<usize>,
    pub decision: Decision,
    pub ladder: Arc<Ladder>,
}

pub enum Counter {
    /// In the whole listing, the digit at this place.
    Digit(usize),
    /// By side, what one more adds to the digits.
    Term(Vec<Vec<u32>>),
}

pub struct Block {
    pub sides: Vec<Side>,
    pub counters: Vec<Counter>,
    /// For each number of counters from 0, the (side, step) pairs that it completes.
    pub steps: Vec<Vec<(usize, usize)>>,
    /// By side, the set of all its types.
    pub sets: Vec<usize>,
}

impl Block {
    pub fn new(
        space: &Space,
        members: &[usize],
        branch: &Branch,
        subcodes: &mut Subcodes,
        types: &mut Types,
        progress: &Progress,
    ) -> Result<Self> {
        let (family, dimension) = (&space.listing.family, branch.coset.dimension);
        let ladders: Vec<Arc<Ladder>> =
            members.iter().zip(&branch.coset.shapes).map(|(&i, &shape)| subcodes.ladder(i, shape)).collect();
        let (origins, counters): (Vec<Vec<u32>>, Vec<Counter>) = match &space.listing.self_dual {
            // Within a step the highest digit goes first, since it says most about the index.
            None => (
                vec![vec![0; dimension]],
                ladders[0].steps.iter().flat_map(|step| step.places.clone().rev()).map(Counter::Digit).collect(),
            ),
            Some(_) => {
                let digits = |counters: Vec<u32>| {
                    (0..members.len()).map(move |side| space.listing.digits(&branch.coset, side, &counters))
                };
                let origins: Vec<Vec<u32>> = digits(vec![0; dimension]).collect();
                let minus_origin = |(mut digits, origin): (Vec<u32>, &Vec<u32>)| {
                    family.base().add_scaled(&mut digits, origin, family.base().neg(1));
                    digits
                };
                let term = |k: usize| {
                    Counter::Term(digits(placed(&[1], k, dimension)).zip(&origins).map(minus_origin).collect())
                };
                let counters = (0..dimension).rev().map(term).collect();
                (origins, counters)
            }
        };
        let mut block = Self { sides: Vec::new(), counters, steps: vec![Vec::new(); dimension + 1], sets: Vec::new() };
        for (side, (digits, ladder)) in origins.into_iter().zip(ladders).enumerate() {
            let (component, mut known) = (&family.components()[members[side]], vec![0; digits.len()]);
            for (counter, count) in block.counters.iter().zip(1..) {
                match counter {
                    Counter::Digit(place) => known[*place] = count,
                    // Carries go only upwards.
                    Counter::Term(terms) => known[terms[side].iter().take_while(|&&c| c == 0).count()..].fill(count),
                }
            }
            for (number, step) in ladder.steps.iter().enumerate() {
                block.steps[known[..step.places.end].iter().copied().max().unwrap_or(0)].push((side, number));
            }
            let origin = Ideal { shape: branch.coset.shapes[side], digits };
            let digits = |counters: &[u32]| space.listing.digits(&branch.coset, side, counters);
            let decision = types.decision(component, origin.shape, (dimension, digits), &known, progress)?;
            block.sets.push(types.possible(&decision, component, &origin, 0));
            block.sides.push(Side { component: members[side], origin, known, decision, ladder });
        }
        Ok(block)
    }
}
