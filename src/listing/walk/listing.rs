//! The two listings of a family, and the form that they share.
//!
//! A listing is a sequence of *sections*. A section is a product over *groups* of components, whose choices are
//! independent. The choices in a group with given shapes form a *coset*, whose *parameters* run from 0 to p − 1.
//!
//! | | Sections | A group | A coset | Its parameters |
//! |---|---|---|---|---|
//! | whole listing | one | a component | a shape | the digits |
//! | self-dual listing | one or more | a component and its reciprocal | the self-dual choices with given shapes | those of an affine space |

use std::sync::Arc;

use num_bigint::BigUint;

use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::codes::self_dual::order::{SelfDualCoset, SelfDualOrder};
use crate::error::Result;
use crate::progress::Progress;

/// All codes of a family in index order, or its self-dual codes.
#[derive(Clone)]
pub struct Listing {
    pub family: Family,
    pub self_dual: Option<Arc<SelfDualOrder>>,
}

/// The choices in one group that have given shapes. There are p^`dimension` of them.
pub struct Coset {
    /// By member of the group.
    pub shapes: Vec<Shape>,
    pub dimension: usize,
    /// Its name in the self-dual listing, if it belongs to that.
    self_dual: Option<SelfDualCoset>,
}

/// Names a [`Coset`] of some group.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum CosetName {
    Whole(Shape),
    SelfDual(SelfDualCoset),
}

impl Listing {
    pub fn whole(family: &Family) -> Self {
        Self { family: family.clone(), self_dual: None }
    }

    pub fn new(family: &Family, self_dual: bool, progress: &Progress) -> Result<Self> {
        if !self_dual {
            return Ok(Self::whole(family));
        }
        let refuses_long_work = true;
        let order = SelfDualOrder::new(family, refuses_long_work, progress)?;
        Ok(Self { family: family.clone(), self_dual: Some(Arc::new(order)) })
    }

    #[inline]
    pub fn is_self_dual(&self) -> bool {
        self.self_dual.is_some()
    }

    pub fn count(&self) -> BigUint {
        match &self.self_dual {
            Some(order) => order.count(),
            None => self.family.count(),
        }
    }

    pub fn section_count(&self) -> usize {
        match &self.self_dual {
            Some(order) => order.section_count(),
            None => 1,
        }
    }

    /// The position of the first code of a section.
    pub fn section_start(&self, section: usize) -> BigUint {
        match &self.self_dual {
            Some(order) => order.section_start(section),
            None => BigUint::ZERO,
        }
    }

    /// The components of each group. The last group runs fastest.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        match &self.self_dual {
            Some(order) => order.groups().to_vec(),
            None => (0..self.family.components().len()).map(|i| vec![i]).collect(),
        }
    }

    /// The number of choices in a group.
    pub fn choices(&self, section: usize, group: usize) -> BigUint {
        match &self.self_dual {
            Some(order) => order.choices(section, group),
            None => self.family.components()[group].ideal_count.clone(),
        }
    }

    /// The cosets of a group, in order.
    pub fn cosets(&self, section: usize, group: usize) -> Box<dyn Iterator<Item = Coset> + '_> {
        let Some(order) = &self.self_dual else {
            let shapes = self.family.components()[group].shapes();
            return Box::new(shapes.map(move |shape| self.coset(group, CosetName::Whole(shape))));
        };
        let cosets = std::iter::successors(Some(order.first_coset(section, group)), |&coset| order.next_coset(coset));
        Box::new(cosets.map(move |coset| self.coset(group, CosetName::SelfDual(coset))))
    }

    pub fn coset(&self, group: usize, name: CosetName) -> Coset {
        match name {
            CosetName::Whole(shape) => {
                Coset { shapes: vec![shape], dimension: self.family.components()[group].places(shape), self_dual: None }
            }
            CosetName::SelfDual(coset) => {
                let order = self.self_dual.as_ref().expect("the coset is of this listing");
                let shapes = (0..order.groups()[group].len()).map(|member| order.shape(coset, member)).collect();
                Coset { shapes, dimension: coset.dimension, self_dual: Some(coset) }
            }
        }
    }

    /// The digits that one member of a group has at these parameters. They are an affine function, up to carries.
    pub fn digits(&self, coset: &Coset, member: usize, parameters: &[u32]) -> Vec<u32> {
        match &self.self_dual {
            Some(order) => order.digits(coset.self_dual.expect("the coset is of this listing"), member, parameters),
            None => parameters.to_vec(),
        }
    }
}
