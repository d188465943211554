//! The value of a parsed generator. Both sides of a quotient are taken before x^N is reduced.

use num_bigint::BigUint;

use super::syntax::{Form, Node, Operand, Parsed};
use super::tokens::Mistake;
use crate::algebra::element::{self, Element};
use crate::algebra::poly::{self, Poly};
use crate::algebra::twisted::TwistedRing;

/// The greatest degree on either side of a quotient.
const MAX_DEGREE: usize = 8192;
/// Products of coefficients, about a second's worth.
const MAX_WORK: u64 = 1 << 31;
/// What any operation costs, in such products.
const OVERHEAD: u64 = 1 << 10;

/// Works out the values of nodes in the ring of one family, up to a limit on its work.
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

    /// With `reduced`, it may reduce x^N on the way.
    fn value(&mut self, node: &Node, reduced: bool) -> Parsed<Element> {
        let q = u64::from(self.ring.base.q);
        let at = node.at;
        match &node.form {
            Form::Number(digits) => {
                let number = digits.iter().fold(0, |n, &digit| (n * 10 + u64::from(digit)) % q);
                Ok(element::without_u(vec![number as u32]))
            }
            Form::Bits(bits) if q == 2 => Ok(element::without_u(bits.clone())),
            Form::Bits(_) => {
                let reason = format!("this is a binary polynomial, and the modulus is {q}; write it out in x");
                Err(Mistake::new(at, reason))
            }
            Form::Field(_) => Err(Mistake::new(at, "a field is no polynomial; it stands only in Poly(…, GF(p))")),
            Form::X => Ok(element::without_u(vec![0, 1])),
            Form::InverseOfX if reduced => Ok(self.ring.x_inverse()),
            Form::InverseOfX => Err(Mistake::new(at, "a quotient cannot have negative powers; multiply them out")),
            Form::U => Ok(element::times_u(vec![1])),
            Form::Factor(number) => self.factor(*number, at),
            Form::Sum(terms) => self.sum(terms, reduced, at),
            Form::Product(factors) => self.product(factors, reduced),
            Form::Power(inner, exponent) => self.power(inner, exponent, reduced, at),
            Form::Residue(items) => self.residue(items, reduced, at),
            Form::Root(items) => self.root(items, at),
            Form::Group(_, items) if items.len() == 1 => self.value(&items[0], reduced),
            Form::Group(closer, items) => self.coefficients(*closer, items, reduced),
        }
    }

    fn factor(&self, number: usize, at: usize) -> Parsed<Element> {
        let count = self.factors.len();
        if !(1..=count).contains(&number) {
            return Err(Mistake::new(at, format!("this family has the factors f1 to f{count}; see `factors`")));
        }
        Ok(element::without_u(self.factors[number - 1].clone()))
    }

    fn sum(&mut self, terms: &[Operand], reduced: bool, at: usize) -> Parsed<Element> {
        if terms.len() > 1 && terms.iter().any(|term| term.node.is_ideal()) {
            let reason = "this sum with an ideal is no single generator; list all generators, as in <x + 3, 2>";
            return Err(Mistake::new(at, reason));
        }
        let base = self.ring.base;
        let mut sum = Element::default();
        for term in terms {
            let sign = if term.is_inverted { base.neg(1) } else { 1 };
            element::add_scaled(base, &mut sum, &self.value(&term.node, reduced)?, sign);
        }
        Ok(sum)
    }

    fn product(&mut self, factors: &[Operand], reduced: bool) -> Parsed<Element> {
        let last_divisor = factors.iter().rposition(|factor| factor.is_inverted);
        let mut product = element::one();
        for (i, Operand { is_inverted, node }) in factors.iter().enumerate() {
            let reduced = reduced && last_divisor.is_none_or(|last| i > last);
            let value = self.value(node, reduced)?;
            product = if *is_inverted {
                self.quotient(&product, &value, node.at)?
            } else {
                self.mul(&product, &value, reduced, node.at)?
            };
        }
        Ok(product)
    }

    /// Not [`poly::power`], since each product may be refused.
    fn power(&mut self, inner: &Node, exponent: &BigUint, reduced: bool, at: usize) -> Parsed<Element> {
        let inner = self.value(inner, reduced)?;
        let mut power = element::one();
        for bit in (0..exponent.bits()).rev() {
            power = self.mul(&power, &power, reduced, at)?;
            if exponent.bit(bit) {
                power = self.mul(&power, &inner, reduced, at)?;
            }
        }
        Ok(power)
    }

    /// `Mod(value, modulus)` or `Poly(value, field)`.
    fn residue(&mut self, arguments: &[Node], reduced: bool, at: usize) -> Parsed<Element> {
        if let [value, modulus] = arguments {
            if matches!((&value.form, &modulus.form), (Form::Group(']', _), Form::Field(_))) {
                let reason =
                    "galois puts the leading coefficient first, and our lists put it last; write the polynomial in x";
                return Err(Mistake::new(value.at, reason));
            }
            let is_ours = self.check_modulus(modulus)?;
            if is_ours {
                return self.value(value, reduced);
            }
        }
        let q = self.ring.base.q;
        Err(Mistake::new(at, format!("this is of another ring; this family has the modulus {q}, and u^2 = 0")))
    }

    /// `Z(p)`.
    fn root(&mut self, arguments: &[Node], at: usize) -> Parsed<Element> {
        let base = self.ring.base;
        if let [size] = arguments
            && base.s == 1
        {
            let is_ours = self.check_modulus(size)?;
            if is_ours {
                return Ok(element::without_u(vec![base.least_primitive_root()]));
            }
        }
        Err(Mistake::new(at, format!("this is an element of a field that is not Z_{}; write it as a number", base.q)))
    }

    /// The polynomial with these coefficients, the constant term first.
    fn coefficients(&mut self, closer: char, items: &[Node], reduced: bool) -> Parsed<Element> {
        if let Some(polynomial) = items.iter().find_map(Node::first_polynomial) {
            return Err(Mistake::new(polynomial.at, "a coefficient cannot contain x; give each generator on its own"));
        }
        let has_u = items.iter().any(|item| item.first_u().is_some());
        if closer != ']' && has_u || closer == '>' {
            let reason = "this may be a word or an ideal; put coefficients in [ ], and generators in < >";
            return Err(Mistake::new(items[1].at, reason));
        }
        let constant_term = |a: &[u32]| a.first().copied().unwrap_or(0);
        let mut list = Element::default();
        for item in items {
            let value = self.value(item, reduced)?;
            list.plain.push(constant_term(&value.plain));
            list.with_u.push(constant_term(&value.with_u));
        }
        Ok(list)
    }

    /// Whether the node is the number p^s, the field Z_p, or a polynomial in x or u that is zero in the ring. That takes work.
    fn check_modulus(&mut self, node: &Node) -> Parsed<bool> {
        if let Form::Field(arguments) = &node.form {
            let [size @ Node { form: Form::Number(_), .. }] = &arguments[..] else { return Ok(false) };
            return Ok(self.ring.base.s == 1 && self.check_modulus(size)?);
        }
        if let Form::Number(digits) = &node.form {
            return Ok(BigUint::from_radix_be(digits, 10) == Some(self.ring.base.q.into()));
        }
        if node.first_polynomial().is_none() && node.first_u().is_none() {
            return Ok(false);
        }
        Ok(element::is_zero(&self.element(node)?))
    }

    fn spend(&mut self, a: &Element, b: &Element, at: usize) -> Parsed<()> {
        let terms = |a: &Element| (poly::term_count(&a.plain) + poly::term_count(&a.with_u)) as u64;
        let len = (element::len(a) + element::len(b) + self.ring.length) as u64;
        self.work += OVERHEAD + (8 + terms(a).min(terms(b))) * len;
        if self.work > MAX_WORK {
            Err(Mistake::new(at, "this takes too long to multiply out; simplify it"))
        } else {
            Ok(())
        }
    }

    fn mul(&mut self, a: &Element, b: &Element, reduced: bool, at: usize) -> Parsed<Element> {
        self.spend(a, b, at)?;
        match element::mul(self.ring.base, a, b) {
            product if reduced => Ok(self.ring.reduce_element(&product)),
            product if element::len(&product) <= MAX_DEGREE + 1 => Ok(product),
            _ => Err(Mistake::new(at, format!("a quotient takes degrees up to {MAX_DEGREE}; simplify it"))),
        }
    }

    fn quotient(&mut self, a: &Element, b: &Element, at: usize) -> Parsed<Element> {
        let base = self.ring.base;
        let divisor = poly::trim(&b.plain);
        let Some(&lead) = divisor.last().filter(|&&lead| base.valuation(lead) == 0) else {
            return Err(Mistake::new(
                at,
                "a divisor needs a unit as its leading coefficient, or the quotient is ambiguous",
            ));
        };
        self.work += (element::len(a) * divisor.len()) as u64;
        self.spend(a, a, at)?;
        let exactly = |a: &[u32]| {
            let (quotient, rest) = poly::divide(base, a, &poly::monic(base, divisor));
            if !poly::is_zero(&rest) {
                return Err(Mistake::new(at, "this division leaves a remainder; check the divisor and the modulus"));
            }
            Ok(base.scaled(&quotient, base.inverse(lead)))
        };
        let plain = exactly(&a.plain)?;
        let mut rest = a.with_u.clone();
        poly::add_scaled(base, &mut rest, &poly::mul(base, &plain, &b.with_u), base.neg(1));
        Ok(Element { plain, with_u: exactly(&rest)? })
    }
}
