//! The ideals of one component that are worth trying, given those before it.

use std::sync::Arc;

use super::feasibility::{Feasibility, FirstMember, SetNumber};
use crate::algebra::modulus::Modulus;
use crate::algebra::solutions::{Solutions, Solver};
use crate::cache::Cache;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::error::Result;
use crate::listing::invariants::group::GroupShapes;
use crate::listing::invariants::restriction::DigitEquations;
use crate::listing::request::suffix_sums::SuffixSums;

const CACHE_BYTES: usize = 4 << 20;

/// All that the options of a component depend on, apart from the digits of its reciprocal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Context {
    /// The steps are in index order, so this is also the component.
    pub step: usize,
    pub others: SetNumber,
    /// `None` unless the component is the last of a pair.
    pub first: Option<FirstMember>,
}

/// Consecutive shapes of one component. The default is all of them.
#[derive(Clone, Copy, Default)]
pub struct ShapeRange {
    pub from: Shape,
    /// The last, or `None` for that of the component.
    pub up_to: Option<Shape>,
}

impl ShapeRange {
    fn reaches(self, shape: Shape) -> bool {
        self.up_to.is_none_or(|last| shape <= last)
    }
}

/// The ideals of one shape that are worth trying.
pub struct Options {
    pub shape: Shape,
    digits: ToTry<System>,
}

/// Equations on the digits of one member. For the last of a pair, the digits of the first are part of the constant.
struct System {
    solver: Solver,
    constant: Vec<u32>,
    /// By place of the first member, what that digit adds to it.
    images_of_first: Vec<Vec<u32>>,
}

/// The digits that are worth trying in one shape, by their equations or by the solutions of those.
pub enum ToTry<Affine> {
    All,
    AnyOf(Vec<Affine>),
    /// There are equations, but their solutions are too hard to put in order. So all digits are tried.
    Unsolved,
}

/// Those that are left once the digits of the reciprocal are known.
pub type DigitsToTry = ToTry<Solutions>;

/// The options that one thread has needed.
pub struct KnownOptions<'a> {
    family: &'a Family,
    suffix_sums: &'a SuffixSums,
    /// By context and shape, those of the first shape from there on that has any.
    known: Cache<(Context, Shape), Option<Arc<Options>>>,
}

impl<'a> KnownOptions<'a> {
    pub fn new(family: &'a Family, suffix_sums: &'a SuffixSums) -> Self {
        Self { family, suffix_sums, known: Cache::with_budget(CACHE_BYTES) }
    }

    /// Those of the first of these shapes that has any. It may give those of a later one, if it knows them.
    pub fn first_among(
        &mut self,
        shapes: ShapeRange,
        context: &Context,
        feasibility: &mut Feasibility<'_>,
    ) -> Result<Option<Arc<Options>>> {
        let key = (context.clone(), shapes.from);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let options = match &context.first {
            Some(first) => self.find_for_last(shapes, first.shape, context, feasibility)?,
            None => self.find_for_first(shapes, context, feasibility)?,
        };
        if options.is_none() && shapes.up_to.is_some() {
            // A later shape may have some.
            return Ok(None);
        }
        let options = options.map(Arc::new);
        let bytes = options.as_ref().map_or(0, |options| options.bytes());
        self.known.insert(key, options.clone(), bytes);
        Ok(options)
    }

    /// For the last member of a pair, whose coset the shape of the `first` decides.
    fn find_for_last(
        &self,
        range: ShapeRange,
        first: Shape,
        context: &Context,
        feasibility: &mut Feasibility<'_>,
    ) -> Result<Option<Options>> {
        let group = self.suffix_sums.steps[context.step].group;
        let required = self.suffix_sums.conditions.invariants.required;
        for last in group.last_shapes(self.family, required, first, range.from).take_while(|&last| range.reaches(last))
        {
            let shapes = GroupShapes { first, last };
            if let Some(options) = self.of_cosets(last, std::iter::once(shapes), context, feasibility)? {
                return Ok(Some(options));
            }
        }
        Ok(None)
    }

    /// For the only member of a group, or the first of a pair, which may have any partner.
    fn find_for_first(
        &self,
        range: ShapeRange,
        context: &Context,
        feasibility: &mut Feasibility<'_>,
    ) -> Result<Option<Options>> {
        let group = self.suffix_sums.steps[context.step].group;
        let required = self.suffix_sums.conditions.invariants.required;
        for first in group.first_shapes(self.family, required, range.from).take_while(|&first| range.reaches(first)) {
            if group.is_pair() {
                let set = feasibility.set_of_pair(group, FirstMember { shape: first, gray_type: None })?;
                if !feasibility.allow(context.step, context.others, set) {
                    continue;
                }
            }
            let last_shapes = group.last_shapes(self.family, required, first, Shape::default());
            let cosets = last_shapes.map(|last| GroupShapes { first, last });
            if let Some(options) = self.of_cosets(first, cosets, context, feasibility)? {
                return Ok(Some(options));
            }
        }
        Ok(None)
    }

    /// The ideals of this shape that are part of a feasible choice in any of these cosets.
    fn of_cosets(
        &self,
        shape: Shape,
        cosets: impl Iterator<Item = GroupShapes>,
        context: &Context,
        feasibility: &mut Feasibility<'_>,
    ) -> Result<Option<Options>> {
        let group = self.suffix_sums.steps[context.step].group;
        let first_type = context.first.as_ref().and_then(|first| first.gray_type.as_deref());
        let mut systems = Vec::new();
        for shapes in cosets {
            // A set is far smaller than its coset, and so more often at hand.
            let set = feasibility.set_of_shapes(group, shapes)?;
            if !feasibility.allow(context.step, context.others, set) {
                continue;
            }
            let coset = feasibility.coset(group, shapes)?.expect("its set is not empty");
            let Some(restriction) = feasibility.restriction(context.step, context.others, &coset, first_type) else {
                continue;
            };
            let equations = coset.formula.equations(&restriction);
            match System::new(self.family.base(), equations, restriction.zero_places, context.first.is_some()) {
                None => return Ok(Some(Options { shape, digits: ToTry::Unsolved })),
                Some(system) if system.is_solved_by_all() => return Ok(Some(Options { shape, digits: ToTry::All })),
                Some(system) => systems.push(system),
            }
        }
        Ok(if systems.is_empty() { None } else { Some(Options { shape, digits: ToTry::AnyOf(systems) }) })
    }
}

impl System {
    /// `None` if its solutions are too hard to put in order.
    fn new(ring: Modulus, equations: DigitEquations, zero_places: [usize; 2], is_for_last: bool) -> Option<Self> {
        let DigitEquations { constant, images: [of_first, of_last] } = equations;
        if is_for_last {
            let solver = Solver::new(ring, constant.len(), &of_last, zero_places[1], &[])?;
            return Some(Self { solver, constant, images_of_first: of_first });
        }
        // Whatever the last member can make up for asks nothing of the first.
        let solver = Solver::new(ring, constant.len(), &of_first, zero_places[0], &of_last[zero_places[1]..])?;
        Some(Self { solver, constant, images_of_first: Vec::new() })
    }

    fn is_solved_by_all(&self) -> bool {
        self.images_of_first.iter().chain([&self.constant]).all(|constant| self.solver.is_solved_by_all(constant))
    }

    fn bytes(&self) -> usize {
        self.solver.bytes() + self.images_of_first.len() * (32 + size_of_val(&self.constant[..]))
    }
}

impl Options {
    /// Given the digits of the first member, if the component is the last of a pair.
    pub fn digits(&self, ring: Modulus, digits_of_first: &[u32]) -> DigitsToTry {
        let systems = match &self.digits {
            ToTry::All => return DigitsToTry::All,
            ToTry::Unsolved => return DigitsToTry::Unsolved,
            ToTry::AnyOf(systems) => systems,
        };
        let mut union = Vec::new();
        for system in systems {
            let mut constant = system.constant.clone();
            for (image, &digit) in system.images_of_first.iter().zip(digits_of_first) {
                ring.add_scaled(&mut constant, image, digit);
            }
            union.extend(system.solver.solutions(&constant));
        }
        DigitsToTry::AnyOf(union)
    }

    fn bytes(&self) -> usize {
        let ToTry::AnyOf(systems) = &self.digits else { return size_of::<Self>() };
        size_of::<Self>() + systems.iter().map(System::bytes).sum::<usize>()
    }
}

impl DigitsToTry {
    /// Raises `digits` to the least of these that are not below them. Returns false if there are none.
    #[inline]
    pub fn raise(&self, digits: &mut [u32], room: &mut Vec<u32>) -> bool {
        let union = match self {
            Self::All | Self::Unsolved => return true,
            Self::AnyOf(union) => union,
        };
        if let [only] = &union[..] {
            return only.raise(digits, room);
        }
        let mut least: Option<Vec<u32>> = None;
        for solutions in union {
            let mut raised = digits.to_vec();
            let is_found = solutions.raise(&mut raised, room);
            if is_found && raised == digits {
                return true;
            }
            if is_found && least.as_ref().is_none_or(|least| raised.iter().rev().lt(least.iter().rev())) {
                least = Some(raised);
            }
        }
        let Some(least) = least else { return false };
        digits.copy_from_slice(&least);
        true
    }
}
