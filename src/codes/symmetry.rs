//! The [substitutions](super::substitution) that keep some values of every code, and what they do to its ideals.

use num_integer::Integer;

use super::family::Family;
use super::ideal::{Ideal, Shape};
use super::substitution::{Scalar, Substitution};
use crate::algebra::element::Element;
use crate::algebra::poly::Poly;
use crate::algebra::twisted::TwistedRing;
use crate::error::Result;
use crate::hash::HashSet;
use crate::progress::Progress;

/// The most symmetries times components. A larger group gives way to a subgroup.
const MOST_SOURCES: usize = 1 << 20;
const MOST_SCALARS: u64 = 1 << 16;
/// Factors of u other than ±1 move no shape, and so rule out little. Only so many symmetries have one.
const MOST_WITH_OTHER_FACTORS: usize = 64;

/// A substitution, and how it permutes the components.
pub struct Symmetry {
    substitution: Substitution,
    /// For each component, the one that is mapped to it.
    pub sources: Vec<usize>,
}

/// The images of shapes under some symmetries, as far as one thread has needed them.
pub struct ShapeImages<'a> {
    family: &'a Family,
    symmetries: &'a [Symmetry],
    /// By symmetry and target, and then by the number of an ideal of A in the source, that of its image.
    /// Only tables need it.
    numbers: Vec<Vec<Option<u32>>>,
}

/// The symmetries that keep a value, by what their substitutions may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SymmetryGroup {
    /// If not, it has the automorphisms of K, and at least the signs for each of the others.
    is_identity: bool,
    pub multipliers: Units,
    pub scalars: Units,
    pub factors_of_u: Units,
}

/// A group of units. Each holds those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Units {
    Signs,
    /// The c with c·c̄ = 1, which keep the inner product. Only scalars are told apart so.
    Unitary,
    All,
}

impl SymmetryGroup {
    pub const ALL: Self =
        Self { is_identity: false, multipliers: Units::All, scalars: Units::All, factors_of_u: Units::All };
    pub const IDENTITY: Self = Self { is_identity: true, ..Self::ALL };
    /// They take the dual of a code to the dual of its image.
    pub const OF_DUALS: Self = Self { scalars: Units::Unitary, ..Self::ALL };
    /// They commute with reading a word backwards, up to a sign.
    pub const OF_REVERSAL: Self = Self { scalars: Units::Signs, ..Self::ALL };
    /// They permute the entries of the Gray image, and multiply them by units.
    pub const OF_GRAY_IMAGE: Self = Self { factors_of_u: Units::Signs, ..Self::ALL };
    /// They permute the entries of the Gray image, and change their signs.
    pub const OF_LEE_WEIGHT: Self = Self { scalars: Units::Signs, ..Self::OF_GRAY_IMAGE };

    /// They keep the cyclic order of the coordinates, or reverse it.
    pub const OF_NEIGHBOURS: Self = Self { multipliers: Units::Signs, ..Self::ALL };

    pub const fn and(self, other: Self) -> Self {
        const fn common(a: Units, b: Units) -> Units {
            if (a as u8) < b as u8 { a } else { b }
        }
        Self {
            is_identity: self.is_identity || other.is_identity,
            multipliers: common(self.multipliers, other.multipliers),
            scalars: common(self.scalars, other.scalars),
            factors_of_u: common(self.factors_of_u, other.factors_of_u),
        }
    }
}

impl Family {
    /// Those of a group or, if it is very large, of a subgroup, without the identity. But of those with other
    /// factors of u than ±1, it has only some.
    pub(crate) fn symmetries(&self, group: SymmetryGroup, progress: &Progress) -> Result<Vec<Symmetry>> {
        let permutation_decides =
            self.components().iter().all(|component| component.numbers_are_exponents() && !component.has_digits());
        self.symmetries_of(self.ring(), group, permutation_decides, progress)
    }

    /// How they permute the components of a `ring` over the residue field that has the same f_i.
    pub(super) fn permutations(
        &self,
        ring: TwistedRing,
        group: SymmetryGroup,
        progress: &Progress,
    ) -> Result<Vec<Vec<usize>>> {
        let permutation_decides = true;
        let symmetries = self.symmetries_of(ring, group, permutation_decides, progress)?;
        Ok(symmetries.into_iter().map(|symmetry| symmetry.sources).collect())
    }

    /// If `permutation_decides` what becomes of every code, two substitutions that permute the components alike are one symmetry.
    fn symmetries_of(
        &self,
        ring: TwistedRing,
        group: SymmetryGroup,
        permutation_decides: bool,
        progress: &Progress,
    ) -> Result<Vec<Symmetry>> {
        if group.is_identity {
            return Ok(Vec::new());
        }
        let group = if permutation_decides { SymmetryGroup { factors_of_u: Units::Signs, ..group } } else { group };
        let mut symmetries = Vec::new();
        let mut seen = HashSet::<Vec<usize>>::from_iter([(0..self.components().len()).collect()]);
        for substitution in self.substitutions(ring, group) {
            progress.check()?;
            let sources = substitution.sources(ring, self.roots());
            let is_new =
                if permutation_decides { seen.insert(sources.clone()) } else { substitution != Substitution::IDENTITY };
            if is_new {
                symmetries.push(Symmetry { substitution, sources });
            }
        }
        Ok(symmetries)
    }

    fn substitutions(&self, ring: TwistedRing, group: SymmetryGroup) -> Vec<Substitution> {
        let (n, base) = (ring.length as isize, ring.base);
        let scalars = self.scalars(ring, group.scalars);
        // Other multipliers than ±1 bring in the powers of λ as scalars.
        let has_lambda = ring.delta == 0 && scalars.iter().any(|scalar| scalar.number == ring.gamma);
        let multipliers = match group.multipliers {
            Units::All if has_lambda => (1..=n).filter(|t| t.gcd(&n) == 1).collect(),
            _ => vec![1, -1],
        };

        let scalars_per_multiplier = scalars.len().min(ring.length);
        let count = ring.coefficients.degree * multipliers.len() * scalars_per_multiplier;
        if count * self.components().len() > MOST_SOURCES {
            let smaller = match group.scalars {
                Units::Signs => SymmetryGroup { multipliers: Units::Signs, ..group },
                _ => SymmetryGroup { scalars: Units::Signs, ..group },
            };
            return self.substitutions(ring, smaller);
        }

        let can_move_u = self.alphabet().has_u && base.q > 2;
        let signs = if can_move_u { &[1, base.neg(1)][..] } else { &[1] };
        let mut substitutions = Substitution::all_with(ring, &multipliers, &scalars, signs);
        if can_move_u && group.factors_of_u == Units::All {
            let others: Vec<u32> = (2..base.q - 1).filter(|c| c % base.p != 0).take(MOST_WITH_OTHER_FACTORS).collect();
            let with_others = Substitution::all_with(ring, &[1, -1], &Scalar::signs(ring, self.roots()), &others);
            substitutions.extend(with_others.into_iter().take(MOST_WITH_OTHER_FACTORS));
        }
        substitutions
    }

    fn scalars(&self, ring: TwistedRing, units: Units) -> Vec<Scalar> {
        let roots = self.roots();
        if units == Units::Signs || roots.in_field.order > MOST_SCALARS {
            return Scalar::signs(ring, roots);
        }
        let mut scalars = Scalar::all(ring, roots);
        if units == Units::Unitary {
            let coefficients = ring.coefficients;
            let norm = |c: u32| coefficients.mul(c, self.duality().image_of_number(coefficients, c));
            scalars.retain(|scalar| norm(scalar.number) == 1);
        }
        scalars
    }
}

impl Symmetry {
    /// The image in component `target` of an ideal of its source.
    pub fn image(&self, family: &Family, target: usize, ideal: &Ideal) -> Ideal {
        let elements = family.components()[self.sources[target]].elements(ideal);
        let apply = |element: &Element| self.substitution.apply(family.ring(), element);
        family.components()[target].generated(&elements.iter().map(apply).collect::<Vec<Element>>())
    }

    /// The same for an ideal of A, by its number.
    fn image_in_a(&self, family: &Family, target: usize, number: usize) -> usize {
        let component = &family.components()[target];
        let apply = |generator: Element| -> Poly {
            component.ring.reduce(&self.substitution.apply_to_polynomial(family.ring(), &generator.plain).plain)
        };
        component
            .number_of(family.components()[self.sources[target]].generators(number).into_iter().map(apply).collect())
    }
}

impl<'a> ShapeImages<'a> {
    pub fn new(family: &'a Family, symmetries: &'a [Symmetry]) -> Self {
        Self { family, symmetries, numbers: Vec::new() }
    }

    pub fn symmetries(&self) -> &'a [Symmetry] {
        self.symmetries
    }

    /// The shape in component `target` of the image of a code with these ideals.
    #[inline]
    pub fn shape(&mut self, symmetry: usize, target: usize, ideals: &[Ideal]) -> Shape {
        let shape = ideals[self.symmetries[symmetry].sources[target]].shape;
        if self.family.components()[target].numbers_are_exponents() {
            return shape;
        }
        Shape { l: self.number(symmetry, target, shape.l), m: self.number(symmetry, target, shape.m) }
    }

    #[inline]
    fn number(&mut self, symmetry: usize, target: usize, number: usize) -> usize {
        let components = self.family.components().len();
        if self.numbers.is_empty() {
            self.numbers.resize(self.symmetries.len() * components, Vec::new());
        }
        let known = &mut self.numbers[symmetry * components + target];
        if known.len() <= number {
            known.resize(number + 1, None);
        }
        let make = || self.symmetries[symmetry].image_in_a(self.family, target, number) as u32;
        *known[number].get_or_insert_with(make) as usize
    }
}
