//! The affine equations on the digits that some fibres have in common.

use super::formula::{Formula, Outcome};
use crate::codes::family::Family;

/// The equations that all the choices in some fibres satisfy. Their solutions include those fibres and perhaps more,
/// and all have the required flags. If one outcome is the greatest in all respects, its fibre is a good part of them.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Restriction {
    /// By member, at how many of its lowest places the digits are zero.
    pub zero_places: [usize; 2],
    /// By gap, how many of its first equations hold.
    vanishing: Vec<usize>,
}

/// The equations of a restriction: `constant` + Σ digit_k·image_k = 0, summed over both members.
pub struct DigitEquations {
    pub constant: Vec<u32>,
    /// By member and place.
    pub images: [Vec<Vec<u32>>; 2],
}

impl Formula {
    /// `None` if there is no outcome.
    pub fn restriction<'a>(&self, family: &Family, outcomes: impl Iterator<Item = &'a Outcome>) -> Option<Restriction> {
        let mut outcomes = outcomes.peekable();
        outcomes.peek()?;
        let mut greatest = self.zero_outcome();
        for outcome in outcomes {
            let own = outcome.live_layers.iter().chain(&outcome.log_spans);
            for (most, &number) in greatest.live_layers.iter_mut().chain(&mut greatest.log_spans).zip(own) {
                *most = number.max(*most);
            }
        }

        let mut zero_places = [0; 2];
        for (member, formula) in self.members.iter().enumerate() {
            if formula.has_live_layers() {
                let residue_dimension = family.components()[formula.component].ring.residue_dimension;
                zero_places[member] = formula.inputs - greatest.live_layers[member] * residue_dimension;
            }
        }
        let vanishing =
            self.gaps.iter().zip(greatest.log_spans).map(|(gap, log_span)| gap.equations_vanishing(log_span)).collect();
        Some(Restriction { zero_places, vanishing })
    }

    pub fn equations(&self, restriction: &Restriction) -> DigitEquations {
        let mut equations = DigitEquations { constant: Vec::new(), images: Default::default() };
        for (images, member) in equations.images.iter_mut().zip(&self.members) {
            images.resize(member.inputs, Vec::new());
        }
        for (gap, &count) in self.gaps.iter().zip(&restriction.vanishing) {
            equations.constant.extend(&gap.equations.origin()[..count]);
            for (input, image) in equations.images.iter_mut().flatten().enumerate() {
                image.extend(&gap.equations.term_entries(input)[..count]);
            }
        }
        equations
    }
}
