//! The value of a parsed generator. Both sides of a quotient are taken before x^N is reduced.

use num_bigint::BigUint;

use super::syntax::{Form, Node, Parsed};
use super::tokens::Mistake;
use crate::algebra::element::{self, Element};
use crate::algebra::poly::{self, Poly};
use crate::algebra::twisted::TwistedRing;

/// The greatest degree on either side of a quotient.
const MAX_DEGREE: usize = 8192;
/// Products of coefficients, about a second's worth.
const MAX_WORK: u64 = 1 << 31;
/// What any operation costs, in the same unit.
const OVERHEAD: u64 = 1 << 10;

pub struct Evaluator {
    ring: TwistedRing,
    factors: Vec<Poly>,
    work: u64,
}

impl Evaluator {
    pub fn new(ring: TwistedRing, factors: Vec<Poly>) -> Self {
        Self { ring, factors, work: 0 }
    }

    pub fn element(&mut self, node: &Node) -> Parsed<Element> {
        Ok(self.ring.reduce_element(&self.value(node, true)?))
    }

    fn value(&mut self, node: &Node, reduced: bool) -> Parsed<Element> {
        let (base, plain) = (self.ring.base, |poly: Poly| Ok([poly, Vec::new()]));
        let mistake = |reason: &str| Err(Mistake(node.at, reason.into()));
        match &node.form {
            Form::Number(digits) => {
                plain(vec![digits.iter().fold(0, |n, &digit| (n * 10 + u64::from(digit)) % u64::from(base.q)) as u32])
            }
            Form::X => plain(vec![0, 1]),
            Form::InverseOfX if reduced => Ok(self.ring.x_inverse()),
            Form::InverseOfX => mistake("a quotient cannot have negative powers; multiply them out"),
            Form::U => Ok([Vec::new(), vec![1]]),
            Form::Factor(number) => match self.factors.get(number.wrapping_sub(1)) {
                Some(f) => plain(f.clone()),
                None => mistake(&format!("this family has the factors f1 to f{}; see `factors`", self.factors.len())),
            },
            Form::Sum(terms) if terms.len() > 1 && terms.iter().any(|(_, term)| term.is_ideal()) => {
                mistake("this sum with an ideal is no single generator; list all generators, as in <x + 3, 2>")
            }
            Form::Sum(terms) => terms.iter().try_fold(Element::default(), |mut sum, (negative, term)| {
                let term = self.value(term, reduced)?;
                element::add_scaled(base, &mut sum, &term, if *negative { base.neg(1) } else { 1 });
                Ok(sum)
            }),
            Form::Product(factors) => {
                let last_divisor = factors.iter().rposition(|&(divides, _)| divides);
                factors.iter().enumerate().try_fold(element::one(), |product, (i, (divides, factor))| {
                    let reduced = reduced && Some(i) > last_divisor;
                    let value = self.value(factor, reduced)?;
                    if *divides {
                        self.quotient(&product, &value, factor.at)
                    } else {
                        self.mul(&product, &value, reduced, factor.at)
                    }
                })
            }
            Form::Power(inner, exponent) => {
                let inner = self.value(inner, reduced)?;
                (0..exponent.bits()).rev().try_fold(element::one(), |power, bit| {
                    let square = self.mul(&power, &power, reduced, node.at)?;
                    if exponent.bit(bit) { self.mul(&square, &inner, reduced, node.at) } else { Ok(square) }
                })
            }
            Form::Residue(items) => match &items[..] {
                [value, modulus] if self.is_modulus(modulus)? => self.value(value, reduced),
                _ => mistake(&format!(
                    "this is no residue of this family, whose modulus is {} and in which u^2 = 0",
                    base.q
                )),
            },
            Form::Root(items) => match &items[..] {
                [size] if base.s == 1 && self.is_modulus(size)? => plain(vec![base.least_primitive_root()]),
                _ => mistake(&format!("this is an element of a field that is not Z_{}; write it as a number", base.q)),
            },
            Form::Group(_, items) if items.len() == 1 => self.value(&items[0], reduced),
            Form::Group(closer, items) => {
                let is_integer = |item: &Node| item.first_u().is_none();
                if let Some(part) = items.iter().find_map(Node::polynomial_part) {
                    return Err(Mistake(
                        part.at,
                        "a coefficient cannot contain x; give each generator on its own".into(),
                    ));
                }
                if *closer != ']' && !items.iter().all(is_integer) || *closer == '>' {
                    let reason = "this may be a word or an ideal; put coefficients in [ ], and generators in < >";
                    return Err(Mistake(items[1].at, reason.into()));
                }
                items.iter().try_fold(Element::default(), |mut list, item| {
                    let value = self.value(item, reduced)?;
                    list.iter_mut().zip(value).for_each(|(list, part)| list.push(part.first().copied().unwrap_or(0)));
                    Ok(list)
                })
            }
        }
    }

    /// Whether the node is the number p^s, or a polynomial in x or u that is zero in the ring.
    fn is_modulus(&mut self, node: &Node) -> Parsed<bool> {
        Ok(match &node.form {
            Form::Number(digits) => BigUint::from_radix_be(digits, 10) == Some(self.ring.base.q.into()),
            _ => {
                (node.polynomial_part().is_some() || node.first_u().is_some()) && element::is_zero(&self.element(node)?)
            }
        })
    }

    fn spend(&mut self, a: &Element, b: &Element, at: usize) -> Parsed<()> {
        let terms = |a: &Element| a.iter().flatten().filter(|&&c| c != 0).count() as u64;
        let len = (element::len(a) + element::len(b) + self.ring.length) as u64;
        self.work += OVERHEAD + (8 + terms(a).min(terms(b))) * len;
        if self.work > MAX_WORK {
            Err(Mistake(at, "this takes too long to multiply out; simplify it".into()))
        } else {
            Ok(())
        }
    }

    fn mul(&mut self, a: &Element, b: &Element, reduced: bool, at: usize) -> Parsed<Element> {
        self.spend(a, b, at)?;
        match element::mul(self.ring.base, a, b) {
            product if reduced => Ok(self.ring.reduce_element(&product)),
            product if element::len(&product) <= MAX_DEGREE + 1 => Ok(product),
            _ => Err(Mistake(at, format!("a quotient takes degrees up to {MAX_DEGREE}; simplify it"))),
        }
    }

    fn quotient(&mut self, a: &Element, [divisor, with_u]: &Element, at: usize) -> Parsed<Element> {
        let (base, divisor) = (self.ring.base, poly::trim(divisor));
        let Some(&lead) = divisor.last().filter(|&&lead| base.valuation(lead) == 0) else {
            return Err(Mistake(
                at,
                "a divisor needs a unit as its leading coefficient, or the quotient is ambiguous".into(),
            ));
        };
        self.work += (element::len(a) * divisor.len()) as u64;
        self.spend(a, a, at)?;
        let exactly = |a: &[u32]| {
            let (quotient, rest) = poly::divide(base, a, &poly::monic(base, divisor));
            let inexact = || Mistake(at, "this division leaves a remainder; check the divisor and the modulus".into());
            poly::trim(&rest).is_empty().then(|| base.scaled(&quotient, base.inverse(lead))).ok_or_else(inexact)
        };
        let (plain, mut rest) = (exactly(&a[0])?, a[1].clone());
        poly::add_scaled(base, &mut rest, &poly::mul(base, &plain, with_u), base.neg(1));
        Ok([plain, exactly(&rest)?])
    }
}
