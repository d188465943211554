//! A family: a modulus, a length and a unit λ, validated once, with its components.

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use num_bigint::BigUint;
use num_integer::Integer;

use super::alphabet::Alphabet;
use super::component::{Component, SquareZero, Tables, decompose};
use super::ideal::Ideal;
use super::roots::Roots;
use super::unit::Unit;
use crate::algebra::involution::Involution;
use crate::algebra::modulus::{MODULUS_LIMIT, Modulus, least_prime_factor};
use crate::algebra::poly::{self, Poly};
use crate::algebra::twisted::TwistedRing;
use crate::cache::Cache;
use crate::error::{Error, Result, refuse};
use crate::progress::Progress;

const MAX_LENGTH: usize = 1024;
const LIGHT_WORD_BYTES: usize = 8 << 20;

/// All λ-constacyclic codes of one length over Z_{p^s} + uZ_{p^s}, or over Z_{p^s}. Cheap to clone.
///
/// ```
/// use constacyclic::Family;
///
/// let family = Family::new(8, 14, 3)?;
/// assert_eq!(family.count(), 49_612_451u32.into());
/// assert_eq!(family.count_self_dual(), 10_087u32.into());
/// # Ok::<(), constacyclic::Error>(())
/// ```
#[derive(Clone)]
pub struct Family(Arc<Shared>);

/// A lightest word of each simple-root code over F_p met so far, by the components at which the
/// code vanishes. All threads share it, since one search can take minutes.
pub type LightWords = Mutex<Cache<Vec<bool>, Arc<[u32]>>>;

/// What all clones of a family share.
struct Shared {
    ring: TwistedRing,
    components: Vec<Component>,
    /// For each component, the number of choices in the components after it.
    radices: Vec<BigUint>,
    generator_count: usize,
    alphabet: Alphabet,
    tables: Tables,
    dual: OnceLock<Family>,
    /// That of length n over F_p, unless this is it.
    over_field: OnceLock<Family>,
    roots: OnceLock<Roots>,
    light_words: LightWords,
}

impl Family {
    /// The family over Z_{p^s} + uZ_{p^s} with this modulus p^s, length N and unit γ, which may be negative.
    ///
    /// The modulus must be below 2^31 and the length at most 1,024. If p divides N, s > 1 and γ^(p−1)
    /// is 1 mod p², the family needs a table. If that is out of reach, the error is [`Error::OutOfReach`].
    pub fn new(modulus: u64, length: usize, gamma: i64) -> Result<Self> {
        Self::with_unit(modulus, length, gamma.into(), false, &Progress::new())
    }

    /// As [`Family::new`], for any unit. With `base_ring`, the codes are over Z_{p^s} itself. A table
    /// is built on the current rayon thread pool, and can take seconds. With `base_ring` and the modulus p², no
    /// family is out of reach.
    ///
    /// ```
    /// use constacyclic::{Family, Progress};
    ///
    /// let family = Family::with_unit(4, 12, "1+2u".parse()?, false, &Progress::new())?;
    /// assert_eq!(family.count(), 4_441_095u32.into());
    /// # Ok::<(), constacyclic::Error>(())
    /// ```
    pub fn with_unit(modulus: u64, length: usize, unit: Unit, base_ring: bool, progress: &Progress) -> Result<Self> {
        let base = checked_modulus(modulus)?;
        if !(1..=MAX_LENGTH).contains(&length) {
            refuse!("length {length} is out of range; use a length from 1 to {MAX_LENGTH}");
        }
        let gamma = unit.gamma.rem_euclid(base.q.into()) as u32;
        let delta = unit.delta.rem_euclid(base.q.into()) as u32;
        if base.valuation(gamma) > 0 {
            refuse!("gamma {unit} is not a unit mod {modulus}; use a gamma whose constant {} does not divide", base.p);
        }
        if base_ring && delta != 0 {
            refuse!("gamma {unit} is not in the base ring; use a gamma without u, or leave out --base-ring");
        }
        let alphabet = Alphabet { base, has_u: !base_ring };
        Self::of(TwistedRing { base, length, gamma, delta }, alphabet, Tables::WhereTheyFit, progress)
    }

    fn of(ring: TwistedRing, alphabet: Alphabet, tables: Tables, progress: &Progress) -> Result<Self> {
        let components = decompose(ring, alphabet, tables, Involution::InvertsX, progress)?;
        let mut radices = vec![BigUint::from(1u32); components.len()];
        for i in (1..components.len()).rev() {
            radices[i - 1] = &radices[i] * &components[i].ideal_count;
        }
        Ok(Self(Arc::new(Shared {
            ring,
            generator_count: components[0].generator_count(),
            components,
            radices,
            alphabet,
            tables,
            dual: OnceLock::new(),
            over_field: OnceLock::new(),
            roots: OnceLock::new(),
            light_words: Mutex::new(Cache::with_budget(LIGHT_WORD_BYTES)),
        })))
    }

    /// The modulus p^s.
    pub fn modulus(&self) -> u64 {
        self.base().q.into()
    }

    /// The prime p.
    pub fn prime(&self) -> u64 {
        self.base().p.into()
    }

    /// The length N.
    pub fn length(&self) -> usize {
        self.0.ring.length
    }

    /// λ = γ + uδ, with γ and δ reduced to 0..p^s.
    pub fn unit(&self) -> Unit {
        Unit { gamma: self.0.ring.gamma.into(), delta: self.0.ring.delta.into() }
    }

    /// λ⁻¹, the unit of the [`dual`](Family::dual) family.
    pub fn dual_unit(&self) -> Unit {
        let TwistedRing { gamma, delta, .. } = self.0.ring.inverted();
        Unit { gamma: gamma.into(), delta: delta.into() }
    }

    /// Whether the codes are over Z_{p^s} itself, with no u.
    #[inline]
    pub fn is_base_ring(&self) -> bool {
        !self.0.alphabet.has_u
    }

    /// How many polynomials each of g, a and h has. It is 1 exactly if the components are chain rings.
    #[inline]
    pub fn generator_count(&self) -> usize {
        self.0.generator_count
    }

    /// The family of λ⁻¹, in which the duals of these codes lie.
    pub fn dual(&self) -> Family {
        self.build_dual(&Progress::new()).expect("x → x⁻¹ makes its tables as large as these")
    }

    /// The same, for a caller that may be interrupted while a table is built. The family is kept once it is there.
    pub(crate) fn build_dual(&self, progress: &Progress) -> Result<Family> {
        if self.is_own_dual() {
            return Ok(self.clone());
        }
        if let Some(dual) = self.0.dual.get() {
            return Ok(dual.clone());
        }
        // Built outside the cell: a thread that waits for a table may take up work that asks for it.
        let dual = Self::of(self.0.ring.inverted(), self.0.alphabet, self.0.tables, progress)?;
        Ok(self.0.dual.get_or_init(|| dual).clone())
    }

    /// The number of codes.
    pub fn count(&self) -> BigUint {
        &self.0.radices[0] * &self.0.components[0].ideal_count
    }

    /// The involution of the inner product.
    #[inline]
    pub(crate) fn duality(&self) -> Involution {
        self.components()[0].duality
    }

    #[inline]
    pub(crate) fn ring(&self) -> TwistedRing {
        self.0.ring
    }

    #[inline]
    pub(crate) fn base(&self) -> Modulus {
        self.0.ring.base
    }

    #[inline]
    pub(crate) fn components(&self) -> &[Component] {
        &self.0.components
    }

    /// The [`Component::square_zero`] of the components that have one. If none has, m is l and there are no digits.
    #[inline]
    pub(crate) fn square_zero(&self) -> Option<SquareZero> {
        // Where only some have one, those are the components of the greatest degree.
        self.components()[self.components().len() - 1].square_zero()
    }

    /// The same codes with the closed form in every component, if there are tables that it can replace.
    pub(crate) fn without_tables(&self) -> Option<Family> {
        // The first component is the smallest, so it has a table if any does.
        let has_table = self.components()[0].chain().is_none();
        if !(has_table && self.alphabet().has_p_of_square_zero()) {
            return None;
        }
        let family = Self::of(self.ring(), self.alphabet(), Tables::Never, &Progress::new());
        Some(family.expect("the closed form has no limit"))
    }

    /// P, the power of p in the length.
    pub(crate) fn multiplicity(&self) -> usize {
        self.components()[0].ring.multiplicity
    }

    /// Whether the alphabet is F_p, and p does not divide the length.
    pub(crate) fn has_simple_roots_over_field(&self) -> bool {
        self.alphabet().is_field() && self.multiplicity() == 1
    }

    /// The codes of x^n − τ over F_p.
    pub(super) fn with_simple_roots_over_field(&self) -> &Family {
        if self.has_simple_roots_over_field() {
            return self;
        }
        self.0.over_field.get_or_init(|| {
            let base = self.base().field();
            let length = self.length() / self.multiplicity();
            let ring = TwistedRing { base, length, gamma: self.ring().gamma % base.p, delta: 0 };
            Self::of(ring, self.alphabet().residue_field(), Tables::WhereTheyFit, &Progress::new())
                .expect("its components are fields, which need no table")
        })
    }

    pub(crate) fn roots(&self) -> &Roots {
        self.0.roots.get_or_init(|| {
            let field = self.base().field();
            let factors: Vec<Poly> =
                self.components().iter().map(|component| poly::modulo_p(field, &component.ring.f)).collect();
            Roots::new(field, self.ring().gamma % field.p, &factors)
        })
    }

    /// x^N − γ, for messages.
    pub(crate) fn binomial_as_text(&self) -> String {
        let TwistedRing { base, length, gamma, .. } = self.ring();
        if gamma > 1 && gamma + 1 == base.q { format!("x^{length} + 1") } else { format!("x^{length} - {gamma}") }
    }

    pub(crate) fn light_words(&self) -> &LightWords {
        &self.0.light_words
    }

    pub(crate) fn radix(&self, component: usize) -> &BigUint {
        &self.0.radices[component]
    }

    /// The greatest v ≤ s with γ² ≡ 1 (mod p^v): how far γ and γ⁻¹ agree.
    #[inline]
    pub(crate) fn agreement(&self) -> u32 {
        self.base().valuation(self.ring().epsilon().plain)
    }

    pub(crate) fn is_own_dual(&self) -> bool {
        self.ring().epsilon().is_zero()
    }

    #[inline]
    pub(crate) fn alphabet(&self) -> Alphabet {
        self.0.alphabet
    }

    /// The `log_size` of the whole space.
    #[inline]
    pub(crate) fn log_space(&self) -> usize {
        self.alphabet().log_size() * self.length()
    }

    #[inline]
    pub(crate) fn log_size(&self, ideals: &[Ideal]) -> usize {
        ideals.iter().zip(self.components()).map(|(ideal, component)| component.log_size(ideal.shape)).sum()
    }

    /// The ideals of the dual code, in the family of λ⁻¹.
    pub(crate) fn dual_ideals(&self, ideals: &[Ideal]) -> Vec<Ideal> {
        let dual_family = self.dual();
        let mut duals = vec![Ideal::default(); ideals.len()];
        for (component, ideal) in self.components().iter().zip(ideals) {
            let target = &dual_family.components()[component.dual_partner];
            duals[component.dual_partner] = component.dual(target, ideal);
        }
        duals
    }

    pub(crate) fn rank(&self, ideals: &[Ideal]) -> BigUint {
        let mut index = BigUint::ZERO;
        for (ideal, component) in ideals.iter().zip(self.components()) {
            index = index * &component.ideal_count + component.rank(ideal);
        }
        index
    }

    pub(crate) fn unrank(&self, index: &BigUint) -> Vec<Ideal> {
        let mut ideals = Vec::with_capacity(self.components().len());
        let mut rest = index.clone();
        for (component, radix) in self.components().iter().zip(&self.0.radices) {
            let (rank, remainder) = rest.div_rem(radix);
            ideals.push(component.unrank(&rank));
            rest = remainder;
        }
        ideals
    }
}

fn checked_modulus(modulus: u64) -> Result<Modulus> {
    if !(2..MODULUS_LIMIT).contains(&modulus) {
        refuse!("modulus {modulus} is out of range; use a prime power from 2 to 2^31 - 1, such as 4, 8 or 9");
    }
    if let Some(base) = Modulus::new(modulus) {
        return Ok(base);
    }
    let p = u64::from(least_prime_factor(modulus as u32));
    let power = modulus.gcd(&p.pow(modulus.ilog(p)));
    let rest = modulus / power;
    Err(Error::Input(format!("modulus {modulus} = {power} * {rest} is not a prime power; use one such as {power}")))
}

impl PartialEq for Family {
    fn eq(&self, other: &Self) -> bool {
        self.0.ring == other.0.ring && self.0.alphabet == other.0.alphabet && self.0.tables == other.0.tables
    }
}

impl Eq for Family {}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let alphabet = if self.alphabet().has_u { "" } else { ", base ring" };
        write!(f, "modulus {}, length {}, gamma {}{alphabet}", self.modulus(), self.length(), self.unit())
    }
}

impl fmt::Debug for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Family({self})")
    }
}
