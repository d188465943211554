//! The ring of a family as a product of local rings, its *components*, and the ideals of each.
//!
//! Write N = P·n with P a power of p and p ∤ n, and λ = τ·β^n with τ a root of unity and β ≡ 1
//! modulo p and u. Then y = x^P/β turns x^N − λ into a multiple of y^n − τ, whose factors f_i give
//! the components. Only this module knows whether one is a chain ring or has a table.

mod chain;
mod digit_basis;
mod order;
mod ranking;
mod structure;
mod table;

use num_bigint::BigUint;

pub use self::chain::{Chain, mirror};
use self::order::Order;
use self::ranking::Ranking;
pub use self::structure::{SeriesWord, TypeTest};
use self::table::{MOST_PAIRS, Table};
use super::ideal::{Ideal, Shape};
use crate::algebra::element::Element;
use crate::algebra::factor::factor_binomial;
use crate::algebra::hensel;
use crate::algebra::lattice::MOST_IDEALS;
use crate::algebra::local_ring::LocalRing;
use crate::algebra::modulus::Modulus;
use crate::algebra::poly::{self, Poly};
use crate::algebra::twisted::TwistedRing;
use crate::error::{Error, Result};
use crate::progress::Progress;

#[derive(Debug)]
pub struct Component {
    pub ring: LocalRing,
    /// θ, the element of R that is 1 here and 0 in the other components.
    pub idempotent: Element,
    /// The component that this one becomes under x → x⁻¹, in the family of λ⁻¹.
    pub reciprocal: usize,
    /// The number of ideals.
    pub ideal_count: BigUint,
    /// Then an ideal J of A stands as the shape (J, J) without digits, and has no u.
    is_base_ring: bool,
    kind: Kind,
    order: Order,
}

/// Names the terms that the digits of a shape add to the a_j, so that shapes can share a table of them.
///
/// All shapes with one `key` take their terms from one sequence. The digit at place k has term `first_place + k`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SharedTerms {
    pub key: Shape,
    pub first_place: usize,
}

#[derive(Debug)]
enum Kind {
    Chain(Chain),
    Table(Table),
}

/// Whether the components of A are chain rings. Only repeated roots together with s > 1 can spoil that.
pub fn splits_into_chain_rings(ring: TwistedRing) -> bool {
    let Modulus { p, s, .. } = ring.base;
    s == 1 || !ring.length.is_multiple_of(p as usize) || ring.base.pow(ring.gamma, u64::from(p) - 1) % (p * p) != 1
}

/// The components in index order.
pub fn decompose(ring: TwistedRing, is_base_ring: bool, progress: &Progress) -> Result<Vec<Component>> {
    let (base, field) = (ring.base, ring.base.field());
    let mut n = ring.length;
    while n.is_multiple_of(base.p as usize) {
        n /= base.p as usize;
    }
    let (multiplicity, tau) = (ring.length / n, base.teichmuller(ring.gamma));
    // The units ≡ 1 (mod p) have order dividing q, so an n-th root is a power by 1/n mod q.
    let beta = base.pow(base.mul(ring.gamma, base.inverse(tau)), base.inverse(n as u32).into());
    // With u, β has the further factor 1 + u·ε.
    let epsilon = base.mul(ring.delta, base.inverse(base.mul(ring.gamma, n as u32)));

    let factors = factor_binomial(field, n, tau % base.p);
    let reciprocals: Vec<Poly> = factors.iter().map(|f| poly::reciprocal(field, f)).collect();
    let component = |(factor, reciprocal): (&Poly, &Poly)| {
        let (f, idempotent) = hensel::lift(TwistedRing { base, length: n, gamma: tau, delta: 0 }, factor);
        // θ(y·(1 − u·ε)) = θ(y) − u·ε·y·θ′(y).
        let slope = idempotent.iter().zip(0..).map(|(&c, k)| base.neg(base.mul(base.mul(c, k), epsilon))).collect();
        let local = LocalRing::new(base, f, multiplicity, beta, epsilon);
        let (kind, order) = classify(&local, splits_into_chain_rings(ring), is_base_ring, progress)?
            .ok_or_else(|| out_of_reach(ring, &local))?;
        Ok(Component {
            idempotent: [idempotent, slope]
                .map(|part| ring.reduce(&poly::stretch(base, &part, base.inverse(beta), multiplicity))),
            reciprocal: reciprocals.iter().filter(|other| poly::compare(other, reciprocal).is_lt()).count(),
            ideal_count: order.total(),
            ring: local,
            is_base_ring,
            kind,
            order,
        })
    };
    // The largest first, so that a refusal comes early.
    let mut components = factors.iter().zip(&reciprocals).rev().map(component).collect::<Result<Vec<_>>>()?;
    components.reverse();
    Ok(components)
}

/// `None` if a table is out of reach.
fn classify(
    local: &LocalRing,
    is_chain: bool,
    is_base_ring: bool,
    progress: &Progress,
) -> Result<Option<(Kind, Order)>> {
    let table = || Ok(Table::new(local.clone(), progress)?.map(Kind::Table));
    let Some(kind) = (if is_chain { Ok(Some(Kind::Chain(Chain::new(local.clone())))) } else { table() })? else {
        return Ok(None);
    };
    let (last, bare) = (kind.last(), |l: usize, m: usize| (Shape { l, m }, 0));
    let shapes = match &kind {
        _ if is_base_ring => Some((0..=last).map(|l| bare(l, l)).collect()),
        Kind::Chain(chain) if chain.is_thin() => {
            Some((0..=2 * last).map(|k| bare(k.min(last), k.saturating_sub(last))).collect())
        }
        Kind::Chain(chain) => {
            let order = Order::Closed(Ranking::new(&chain.ring));
            return Ok(Some((kind, order)));
        }
        Kind::Table(table) => table.shapes(progress)?,
    };
    Ok(shapes.and_then(|shapes| Order::listed(shapes, local.base.p)).map(|order| (kind, order)))
}

fn out_of_reach(ring: TwistedRing, local: &LocalRing) -> Error {
    let TwistedRing { base: Modulus { p, q, .. }, length, gamma, .. } = ring;
    let works = |&gamma: &u32| gamma % p != 0 && splits_into_chain_rings(TwistedRing { gamma, ..ring });
    let examples: Vec<String> = (2..q).filter(works).take(3).map(|gamma| gamma.to_string()).collect();
    Error::NotChain(format!(
        "Z_{q}[x]/(x^{length} - {gamma}) needs a table for its factor of degree {} and multiplicity {}, and that is out \
         of reach: the limits are {MOST_IDEALS} ideals and {MOST_PAIRS} pairs of them; use a shorter length, one with \
         fewer factors {p}, or gamma {}",
        local.degree,
        local.multiplicity,
        examples.join(" or ")
    ))
}

impl Kind {
    /// The number of the zero ideal of A.
    fn last(&self) -> usize {
        match self {
            Self::Chain(chain) => chain.ring.nilpotency,
            Self::Table(table) => table.lattice.bases.len() - 1,
        }
    }
}

impl Component {
    /// For the closed forms that only a chain ring has.
    #[inline]
    pub fn chain(&self) -> Option<&Chain> {
        if let Kind::Chain(chain) = &self.kind { Some(chain) } else { None }
    }

    /// The shape of the zero ideal.
    pub fn zero(&self) -> Shape {
        Shape { l: self.kind.last(), m: self.kind.last() }
    }

    /// Ideal `number` of A has p^this elements.
    #[inline]
    pub fn log_size_in_a(&self, number: usize) -> usize {
        match &self.kind {
            Kind::Chain(chain) => self.ring.degree * (chain.ring.nilpotency - number),
            Kind::Table(table) => table.lattice.log_sizes[number],
        }
    }

    /// An ideal of this shape has p^this elements.
    #[inline]
    pub fn log_size(&self, shape: Shape) -> usize {
        self.log_size_in_a(shape.l) + if self.is_base_ring { 0 } else { self.log_size_in_a(shape.m) }
    }

    /// The T for which the elements of ideal `number` that p^`level` divides, divided by that, give
    /// ⟨f^T⟩ modulo p. It is P if they give zero.
    pub fn torsion_exponent(&self, number: usize, level: u32) -> usize {
        let (ring, multiplicity) = (&self.ring, self.ring.multiplicity);
        match &self.kind {
            Kind::Chain(_) => number.saturating_sub(level as usize * multiplicity).min(multiplicity),
            Kind::Table(table) => {
                let generator = table.lattice.bases[number].iter().rfind(|g| g[g.len() - 1] <= ring.base.p.pow(level));
                generator.map_or(multiplicity, |g| (g.len() - 1) / ring.degree)
            }
        }
    }

    /// How often p divides all of ideal `number`.
    pub fn content(&self, number: usize) -> u32 {
        let vanishes = |&level: &u32| self.torsion_exponent(number, level) == self.ring.multiplicity;
        (0..self.ring.base.s).take_while(vanishes).count() as u32
    }

    /// The g_j of ideal `number` of A, as elements of R.
    pub fn generators(&self, number: usize) -> Vec<Element> {
        match &self.kind {
            Kind::Chain(chain) => chain.generators(number),
            Kind::Table(table) => table.generators(number),
        }
    }

    /// The a_j of the first ideal of a shape. Those left out are zero.
    pub fn offset(&self, shape: Shape) -> Vec<Poly> {
        match &self.kind {
            _ if self.ring.excess.is_empty() => Vec::new(),
            Kind::Chain(chain) => vec![chain.offset(shape)],
            Kind::Table(table) => table.digit_basis(shape).offset(&self.ring),
        }
    }

    /// What digits add to the a_j. They may be any elements of Z_q.
    pub fn sum(&self, shape: Shape, digits: &[u32]) -> Vec<Poly> {
        match &self.kind {
            _ if digits.is_empty() => Vec::new(),
            Kind::Chain(chain) => vec![chain.sum(shape, digits)],
            Kind::Table(table) => table.digit_basis(shape).sum(&self.ring, digits),
        }
    }

    /// Brings such digits back into 0..p, keeping their ideal. Those before `first` are there already.
    #[inline]
    pub fn carry(&self, shape: Shape, digits: &mut [u32], first: usize) {
        match &self.kind {
            Kind::Chain(chain) => chain.ring.carry(digits, first),
            Kind::Table(_) if digits.iter().all(|&digit| digit < self.ring.base.p) => {}
            Kind::Table(table) => table.digit_basis(shape).carry(digits),
        }
    }

    #[inline]
    pub fn shared_terms(&self, shape: Shape) -> SharedTerms {
        match &self.kind {
            Kind::Chain(chain) => {
                SharedTerms { key: Shape::default(), first_place: chain.layers(shape).start * self.ring.degree }
            }
            Kind::Table(_) => SharedTerms { key: shape, first_place: 0 },
        }
    }

    /// The part of θ without u, which is the idempotent of A.
    pub fn idempotent_in_a(&self) -> &[u32] {
        &self.idempotent[0]
    }

    /// The least e with π^e = 0, if A is a chain ring.
    pub fn nilpotency(&self) -> Option<usize> {
        self.chain().map(|chain| chain.ring.nilpotency)
    }

    /// Whether no two ideals of A have one size. Then every isomorphism of components keeps the shapes.
    #[inline]
    pub fn has_one_ideal_of_each_size(&self) -> bool {
        matches!(self.kind, Kind::Chain(_))
    }

    /// The number of shapes that it keeps in a table.
    pub fn tabulated_shapes(&self) -> usize {
        match self.kind {
            Kind::Chain(_) => 0,
            Kind::Table(_) => self.shape_count(),
        }
    }

    /// The g_j + u·a_j.
    pub fn lifts(&self, ideal: &Ideal) -> Vec<Element> {
        let mut lifts = self.generators(ideal.shape.l);
        for tails in [self.offset(ideal.shape), self.sum(ideal.shape, &ideal.digits)] {
            lifts.iter_mut().zip(tails).for_each(|(lift, a)| self.ring.base.add_scaled(&mut lift[1], &a, 1));
        }
        lifts
    }

    /// The g_j + u·a_j and the u·h_j.
    pub fn elements(&self, ideal: &Ideal) -> Vec<Element> {
        let torsion = self.generators(ideal.shape.m).into_iter().map(|[h, _]| [vec![0; h.len()], h]);
        self.lifts(ideal).into_iter().chain(torsion).collect()
    }

    /// The ideal that the images of these elements generate.
    pub fn generated(&self, elements: &[Element]) -> Ideal {
        let elements: Vec<Element> = elements.iter().map(|element| self.ring.reduce_element(element)).collect();
        match &self.kind {
            _ if self.is_base_ring => self.first(self.shape_of(&elements)),
            Kind::Chain(chain) => chain.generated(&elements),
            Kind::Table(table) => table.ideal(table.generated(&elements)),
        }
    }

    /// Whether the ideal holds the images of these elements.
    pub fn holds(&self, ideal: &Ideal, elements: &[Element]) -> bool {
        let images = elements.iter().map(|element| self.ring.reduce_element(element));
        self.shape_of(&images.chain(self.elements(ideal)).collect::<Vec<Element>>()) == ideal.shape
    }

    /// The number of the ideal of A that these polynomials generate.
    pub fn number_of(&self, polynomials: Vec<Poly>) -> usize {
        self.shape_of(
            &polynomials.into_iter().map(|a| self.ring.reduce_element(&[a, Vec::new()])).collect::<Vec<Element>>(),
        )
        .l
    }

    /// The shape of the ideal that these reduced elements generate.
    fn shape_of(&self, elements: &[Element]) -> Shape {
        match &self.kind {
            Kind::Chain(chain) => chain.generated(elements).shape,
            Kind::Table(table) => table.generated(elements).0,
        }
    }

    /// The shape of the duals, which lie in `target`.
    pub fn dual_shape(&self, target: &Self, shape: Shape) -> Shape {
        match &self.kind {
            Kind::Chain(chain) => Shape { l: chain.ring.nilpotency - shape.m, m: chain.ring.nilpotency - shape.l },
            Kind::Table(table) => target.shape_of(&table.mirrored_annihilator(&self.elements(&self.first(shape)))),
        }
    }

    /// The digits of the dual, an affine function of `digits`.
    pub fn dual_digits(&self, target: &Self, shape: Shape, digits: &[u32]) -> Vec<u32> {
        match (&self.kind, target.chain()) {
            (Kind::Chain(chain), Some(target)) if !digits.is_empty() => chain.dual_digits(&target.ring, shape, digits),
            (Kind::Table(table), _) if !digits.is_empty() => {
                let elements = self.elements(&Ideal { shape, digits: digits.to_vec() });
                target.generated(&table.mirrored_annihilator(&elements)).digits
            }
            _ => Vec::new(),
        }
    }

    /// log_p of the size of the intersection, from |I ∩ J| = |I|·|J|/|I + J|.
    pub fn log_intersection(&self, a: &Ideal, b: &Ideal) -> usize {
        let sum = match self.chain() {
            Some(_) if self.is_base_ring => a.shape.min(b.shape),
            Some(chain) if chain.is_split() => chain.shape_of_sum(a, b),
            _ => self.shape_of(&[self.elements(a), self.elements(b)].concat()),
        };
        self.log_size(a.shape) + self.log_size(b.shape) - self.log_size(sum)
    }
}
