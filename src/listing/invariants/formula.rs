//! How the contribution of a group follows from its digits, for given shapes.
//!
//! Each column that splits is a number that the shapes give, corrected by the log span of a [gap](super::gap).
//! [`super::derivation`] finds those numbers and gaps.

use super::gap::{Gap, Reading};
use super::invariant::Contribution;
use crate::codes::component::add_type_of_multiples;
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};

/// For the choices in a group that have given shapes, or for just one of them.
#[derive(Default)]
pub struct Formula {
    /// The first member, and in a pair the last.
    pub members: Vec<MemberFormula>,
    pub gaps: Vec<Gap>,
    /// Zero unless it is wanted.
    pub(super) log_size: usize,
    pub(super) hull: Option<HullFormula>,
}

/// The part of a [`Formula`] that concerns one member alone.
pub struct MemberFormula {
    pub component: usize,
    pub(super) shape: Shape,
    /// How many of the inputs are its digits.
    pub inputs: usize,
    pub(super) gray_type: TypeFormula,
}

/// How the type of one ideal is found.
pub(super) enum TypeFormula {
    NotWanted,
    /// From the lowest layer of its digits that is not zero.
    Closed,
    /// The same, for fixed digits.
    ClosedAt {
        live_layers: usize,
    },
    /// Entry j is the log size of p^j·C, for j < s.
    BySizes(Vec<LogSize>),
}

/// `constant` plus the log span of a gap, if there is one.
#[derive(Clone, Copy)]
pub(super) struct LogSize {
    pub(super) constant: usize,
    /// Its place in [`Formula::gaps`].
    pub(super) gap: Option<usize>,
}

/// The hull of a group has the size of its ideals, less its index in each of them.
pub(super) struct HullFormula {
    pub(super) log_size: usize,
    pub(super) log_index: LogSize,
}

/// All that the digits of a group decide.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Outcome {
    /// By member with a closed type, the number of its layers from the lowest that is not zero up. Otherwise 0.
    pub live_layers: [usize; 2],
    /// By gap.
    pub log_spans: Vec<usize>,
}

impl Formula {
    pub fn inputs(&self) -> usize {
        self.members.iter().map(|member| member.inputs).sum()
    }

    /// The outcome at which all gaps and all digits vanish.
    pub fn zero_outcome(&self) -> Outcome {
        Outcome { live_layers: [0; 2], log_spans: vec![0; self.gaps.len()] }
    }

    /// That of the choice which a code with these ideals makes. It must have the shapes of the formula.
    pub fn outcome(&self, family: &Family, ideals: &[Ideal]) -> Outcome {
        let digits_of = |member: &MemberFormula| &ideals[member.component].digits[..];
        self.outcome_of(family, &[digits_of(&self.members[0]), digits_of(&self.members[self.members.len() - 1])])
    }

    /// The same, from the digits of each member.
    pub fn outcome_of(&self, family: &Family, digits: &[&[u32]]) -> Outcome {
        let mut outcome = self.zero_outcome();
        let mut inputs = Vec::new();
        for ((member, live_layers), digits) in self.members.iter().zip(&mut outcome.live_layers).zip(digits) {
            let digits = &digits[..member.inputs];
            if member.has_live_layers() {
                *live_layers = family.components()[member.component].live_layers(digits);
            }
            inputs.extend(digits);
        }
        let mut room = Vec::new();
        for (gap, log_span) in self.gaps.iter().zip(&mut outcome.log_spans) {
            *log_span = gap.log_span(family, gap.equations.evaluate(&inputs, &mut room));
        }
        outcome
    }

    /// Whether the choices with this outcome have the required flags.
    #[inline]
    pub fn admits(&self, outcome: &Outcome) -> bool {
        self.gaps
            .iter()
            .zip(&outcome.log_spans)
            .all(|(gap, &log_span)| gap.reading != Reading::MustVanish || log_span == 0)
    }

    /// Overwrites `out`, which must have room for the type if that is wanted.
    #[inline]
    pub fn write_contribution(&self, family: &Family, outcome: &Outcome, out: &mut Contribution) {
        out.log_size = self.log_size;
        if let Some(hull) = &self.hull {
            out.log_hull = hull.log_size - self.members.len() * hull.log_index.at(outcome);
        }
        if out.gray_type.is_empty() {
            return;
        }
        out.gray_type.fill(0);
        for member in 0..self.members.len() {
            self.add_type(family, member, outcome, &mut out.gray_type);
        }
    }

    /// Adds the type of one member's ideal, if types are wanted.
    #[inline]
    pub fn add_type(&self, family: &Family, member: usize, outcome: &Outcome, gray_type: &mut [usize]) {
        let MemberFormula { component, shape, .. } = self.members[member];
        let component = &family.components()[component];
        match &self.members[member].gray_type {
            TypeFormula::NotWanted => {}
            TypeFormula::Closed => component.add_closed_type(shape, outcome.live_layers[member], gray_type),
            TypeFormula::ClosedAt { live_layers } => component.add_closed_type(shape, *live_layers, gray_type),
            TypeFormula::BySizes(sizes) => {
                add_type_of_multiples(|j| sizes[j].at(outcome), gray_type);
            }
        }
    }

    /// About the memory that it holds.
    pub fn bytes(&self) -> usize {
        let of_gaps: usize = self.gaps.iter().map(|gap| (1 + self.inputs()) * gap.equations.bytes_per_term()).sum();
        size_of::<Self>() + size_of_val(&self.members[..]) + of_gaps
    }
}

impl MemberFormula {
    /// Whether its type depends on [`Outcome::live_layers`].
    #[inline]
    pub fn has_live_layers(&self) -> bool {
        matches!(self.gray_type, TypeFormula::Closed)
    }
}

impl LogSize {
    #[inline]
    fn at(self, outcome: &Outcome) -> usize {
        self.constant + self.gap.map_or(0, |gap| outcome.log_spans[gap])
    }
}
