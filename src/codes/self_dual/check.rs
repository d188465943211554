//! Whether a given code is self-dual, by inner products.
//!
//! Let ε = λ² − 1. Since ⟨xv, xw⟩ = ⟨v, w⟩ + ε·v_last·w_last, in a self-dual code ε kills the product
//! of any two entries, and then the inner product is invariant under shifts. Whatever in that does
//! not involve a is a matter of the shapes, for [`shapes_allow`]. The rest are the [`Equations`], affine in a.

use crate::algebra::lanes::Lanes;
use crate::algebra::modulus::Modulus;
use crate::algebra::multiples::Multiples;
use crate::algebra::twisted::Epsilon;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;

/// The component whose torsion must be the dual of the residue in component `i`.
#[inline]
pub fn partner_in_family(family: &Family, i: usize) -> usize {
    // If γ² ≢ 1 (mod p), no component has its reciprocal in this family, and all must look alike.
    if family.agreement() > 0 { family.components()[i].dual_partner } else { i }
}

/// Whether any code can be self-dual that has `shape(i)` in component i.
#[inline]
pub fn shapes_allow(family: &Family, shape: impl Fn(usize) -> Shape) -> bool {
    shapes_allow_in(family, 0..family.components().len(), shape)
}

/// As [`shapes_allow`], for some components only. They must include their reciprocals.
#[inline]
pub fn shapes_allow_in(
    family: &Family,
    members: impl DoubleEndedIterator<Item = usize> + Clone,
    shape: impl Fn(usize) -> Shape,
) -> bool {
    let components = family.components();

    // 1. Each residue has the size of the dual of its reciprocal's torsion. The last component changes most often.
    for i in members.clone().rev() {
        let reciprocal = partner_in_family(family, i);
        let residue = components[i].log_size_in_a(shape(i).l);
        let torsion = components[reciprocal].log_size_in_a(shape(reciprocal).m);
        if residue + torsion != components[i].log_size_in_a(0) {
            return false;
        }
    }

    // 2. ε kills an entry of g times one of u·h. As g lies in ⟨h⟩, ε·g·g then has no part without u either.
    let s = family.base().s;
    let mut content_of_g = s;
    let mut content_of_h = s;
    for i in members.clone() {
        content_of_g = content_of_g.min(components[i].content(shape(i), false));
        content_of_h = content_of_h.min(components[i].content(shape(i), true));
    }
    if content_of_g + content_of_h + family.agreement() < s {
        return false;
    }

    // 3. Each residue is orthogonal to its reciprocal's torsion. Over a chain ring, the sizes have already said so.
    let mut with_tables = members.filter(|&i| components[i].chain().is_none());
    with_tables.all(|i| are_orthogonal(family, i, shape(i).l, shape(partner_in_family(family, i)).m))
}

/// Whether ideal `l` of A in component `i` is orthogonal to ideal `m` in its reciprocal, which has the size of its
/// dual.
fn are_orthogonal(family: &Family, i: usize, l: usize, m: usize) -> bool {
    let base = family.base();
    let component = &family.components()[i];
    let reciprocal = partner_in_family(family, i);
    if family.agreement() == base.s {
        return component.dual_number(&family.components()[reciprocal], l) == m;
    }
    let h = family.list_of_ideal(reciprocal, m);
    for g_j in family.split(&family.list_of_ideal(i, l)) {
        // So many shifts span all.
        for shift in family.ring().multiples(g_j).rows().take(component.ring.rank()) {
            if family.split(&h).any(|h_k| base.dot(shift, h_k) != 0) {
                return false;
            }
        }
    }
    true
}

/// The equations in a that make a code self-dual, for shapes that allow it. Each is a constant plus a linear part.
///
/// Write G_j = g_j + u·a_j for the r generators, and G_j(t) for the entry at x^t. For all j, k < r and t < n:
///
/// ```text
/// number            the part with u of     constant                         linear part
/// (j·r + k)·n + t   ⟨x^t·G_j, G_k⟩         δ·⟨last t entries of g_j, g_k⟩   ⟨x^t·g_j, a_k⟩ + ⟨x^t·a_j, g_k⟩
/// (r·r + k)·n + t   ε·G(lead)·G_k(t)       2γδ·g(lead)·g_k(t)               (γ² − 1)·(g(lead)·a_k(t) + g_k(t)·a(lead))
/// ```
///
/// The first kind says that the shifts of the generators are orthogonal. The second, which is left out if
/// ε = 0, says that ε kills the product of any two entries. It is enough to take for one of the two the
/// *leading* entry, at which g has the fewest factors p.
///
/// Over the base ring a code has only the one list, which its digits change. The equations are made from that list
/// of any one code of the shapes, as g. The list of the code to test is then given as a. The two differ by multiples of
/// p, whose products vanish. So ⟨x^t·a_j, a_k⟩ has the linear part above, and the constant −⟨x^t·g_j, g_k⟩.
///
/// In general n = N. If the code lies in components whose ranks add up to less, that sum will do: a monic polynomial
/// of that degree kills it, so later shifts and entries are combinations of the first n.
pub struct Equations {
    base: Modulus,
    /// N.
    length: usize,
    /// n.
    rank: usize,
    /// γ² − 1, the part of ε without u.
    plain_epsilon: u32,
    /// By generator.
    g: Vec<Generator>,
    leading: Place,
    /// By number.
    constants: Vec<u32>,
}

/// Where an entry lies in a list.
#[derive(Clone, Copy)]
struct Place {
    generator: usize,
    /// The power of x.
    degree: usize,
}

/// One polynomial g of the list.
struct Generator {
    multiples: Multiples,
    /// g followed by γ·g. The N entries from place t on are the w with ⟨w, a⟩ = ⟨g, x^t·a⟩ for all a.
    transposed: Vec<u32>,
}

impl Generator {
    fn new(family: &Family, g: &[u32]) -> Self {
        let ring = family.ring();
        Self { multiples: ring.multiples(g), transposed: [g, &ring.base.scaled(g, ring.gamma)].concat() }
    }
}

impl Equations {
    /// The equations of the codes that have this list g.
    pub fn new(family: &Family, g: &[u32]) -> Self {
        Self::within(family, g, family.length())
    }

    /// The same, for codes that are zero outside some components, whose ranks add up to `rank`.
    pub fn within(family: &Family, g: &[u32], rank: usize) -> Self {
        let ring = family.ring();
        let base = ring.base;
        let length = ring.length;
        let Epsilon { plain: plain_epsilon, with_u: epsilon_with_u } = ring.epsilon();
        let lead = (0..family.list_len()).min_by_key(|&at| base.valuation(g[at])).expect("a list has entries");

        let generators: Vec<Generator> = family.split(g).map(|g_j| Generator::new(family, g_j)).collect();
        let mut constants = Vec::new();
        for (g_j, generator) in family.split(g).zip(&generators) {
            for g_k in family.split(g) {
                if !family.alphabet().has_u {
                    constants.extend((0..rank).map(|t| base.neg(base.dot(generator.multiples.row(t), g_k))));
                } else if ring.delta == 0 {
                    constants.resize(constants.len() + rank, 0);
                } else {
                    // The t entries that a shift wraps gain u·δ times themselves.
                    constants.extend((0..rank).map(|t| base.mul(ring.delta, base.dot(&g_j[length - t..], g_k))));
                }
            }
        }
        if !family.is_own_dual() {
            let factor = base.mul(epsilon_with_u, g[lead]);
            for g_k in family.split(g) {
                constants.extend(g_k[..rank].iter().map(|&entry| base.mul(factor, entry)));
            }
        }

        Self {
            base,
            length,
            rank,
            plain_epsilon,
            g: generators,
            leading: Place { generator: lead / (length + 1), degree: lead % (length + 1) },
            constants,
        }
    }

    /// The linear part of one equation, at the list `a`.
    fn linear(&self, number: usize, a: &[u32]) -> u32 {
        let Self { base, length, rank, .. } = *self;
        let a_of = |generator: usize| &a[generator * (length + 1)..][..length];
        let generators = self.g.len();
        let j = number / rank / generators;
        let k = number / rank % generators;
        let t = number % rank;

        if j < generators {
            let with_a_k = base.dot(self.g[j].multiples.row(t), a_of(k));
            let with_a_j = base.dot(&self.g[k].transposed[t..], a_of(j));
            return base.add(with_a_k, with_a_j);
        }
        let Place { generator, degree } = self.leading;
        let g_entries = [self.g[generator].multiples.row(0)[degree], self.g[k].multiples.row(0)[t]];
        let a_entries = [a_of(k)[t], a_of(generator)[degree]];
        base.mul(self.plain_epsilon, base.dot(&g_entries, &a_entries))
    }

    /// It is zero if the equation holds.
    #[inline]
    fn value(&self, number: usize, a: &[u32]) -> u32 {
        self.base.add(self.linear(number, a), self.constants[number])
    }

    #[inline]
    fn count(&self) -> usize {
        self.constants.len()
    }

    /// The values of all equations.
    pub fn values(&self, a: &[u32]) -> Vec<u32> {
        (0..self.count()).map(|number| self.value(number, a)).collect()
    }

    /// What they grow by when a grows by `increase`.
    pub fn values_of_increase(&self, increase: &[u32]) -> Vec<u32> {
        (0..self.count()).map(|number| self.linear(number, increase)).collect()
    }

    /// The values of a few equations, from number `first` on. A run of codes can keep them up to date by
    /// [`Equations::syndrome_of_increase`], and ask [`Equations::test`] only when all vanish.
    pub fn syndrome(&self, first: usize, a: &[u32]) -> Lanes {
        std::array::from_fn(|lane| self.value((first + lane) % self.count(), a))
    }

    /// What the syndrome grows by when a grows by `increase`.
    pub fn syndrome_of_increase(&self, first: usize, increase: &[u32]) -> Lanes {
        std::array::from_fn(|lane| self.linear((first + lane) % self.count(), increase))
    }

    /// Whether the code with this a is self-dual. If not, it sets `suspect` to an equation that fails.
    #[inline]
    pub fn test(&self, a: &[u32], suspect: &mut usize) -> bool {
        let Some(failing) = self.first_failing(a, *suspect) else { return true };
        *suspect = failing;
        false
    }

    /// An equation that fails, or `None` if the code is self-dual. It tries number `suspect` first, since
    /// neighbouring codes tend to fail the same equation, which may be one of very few.
    fn first_failing(&self, a: &[u32], suspect: usize) -> Option<usize> {
        (suspect..self.count()).chain(0..suspect).find(|&number| self.value(number, a) != 0)
    }
}
