//! From text to the code that it generates: which parts of the text are generators, and what is too
//! ambiguous to read.

use super::evaluate::Evaluator;
use super::syntax::{self, Form, Node, Parsed};
use super::tokens::{Mistake, tokenise};
use crate::algebra::element::Element;
use crate::codes::code::Code;
use crate::codes::family::Family;
use crate::error::{Error, Result};

/// How much of the text a message shows on either side of a mistake.
const CONTEXT: usize = 40;
/// The most generators in one text, and the most digits of a word that a message spells out.
const MOST: usize = 2048;

impl Family {
    /// The code that these polynomials in x and u generate, written as on paper or as Magma, GAP,
    /// Sage and PARI/GP print them. One text may hold several, as in `<x + 3, 2>`.
    ///
    /// ```
    /// use constacyclic::Family;
    ///
    /// let family = Family::new(8, 2, 3)?;
    /// let code = family.generated_by(["(x-1)^4 + u(x-1)", "u(x-1)^2"])?;
    /// assert!(code.is_self_dual());
    /// assert_eq!(code.constituents()[0].paper_type, "V");
    /// # Ok::<(), constacyclic::Error>(())
    /// ```
    pub fn generated_by(&self, generators: impl IntoIterator<Item: AsRef<str>>) -> Result<Code> {
        let mut elements = Vec::new();
        for text in generators {
            elements.extend(read(self, text.as_ref()).map_err(|mistake| pointed_at(text.as_ref(), mistake))?);
        }
        Ok(Code::generated(self, &elements))
    }
}

fn read(family: &Family, text: &str) -> Parsed<Vec<Element>> {
    let whole = syntax::parse(tokenise(text)?)?;
    let mut evaluator =
        Evaluator::new(family.ring(), family.components().iter().map(|part| part.ring.f.clone()).collect());
    let generators = generators(&whole);
    if let Some(excess) = generators.get(MOST) {
        return Err(Mistake(excess.at, format!("there are too many generators; give at most {MOST}")));
    }
    let element = |node: &Node| {
        refuse_digit_strings(node, family.base().q)?;
        let with_u = node.find(&|form| matches!(form, Form::U), &|_| true).filter(|_| family.is_base_ring());
        match with_u {
            Some(u) => Err(Mistake(u.at, "the base ring has no u; leave it out, or leave out --base-ring".into())),
            None => evaluator.element(node),
        }
    };
    generators.into_iter().map(element).collect()
}

/// A list holds generators if it is in angle brackets or has a polynomial, and otherwise coefficients.
fn generators(node: &Node) -> Vec<&Node> {
    match &node.form {
        Form::Group(closer, items)
            if items.len() == 1 || *closer == '>' || items.iter().any(|item| item.polynomial_part().is_some()) =>
        {
            items.iter().flat_map(generators).collect()
        }
        _ => vec![node],
    }
}

/// Tables write words as strings of digits, some with the constant term first and some with it last.
fn refuse_digit_strings(node: &Node, q: u32) -> Parsed<()> {
    let may_be_word = |form: &Form| {
        let Form::Number(digits) = form else { return false };
        let value = digits.iter().fold(0u32, |value, &digit| value.saturating_mul(10).saturating_add(digit.into()));
        digits.len() > 1 && digits.iter().all(|&digit| u32::from(digit) < q) && (digits[0] == 0 || value >= q)
    };
    let found = match &node.form {
        Form::Group(_, items) if q <= 10 && items.iter().all(|item| may_be_word(&item.form)) => items.first(),
        _ if node.polynomial_part().is_some() => None,
        _ => node.find(&may_be_word, &|form| !matches!(form, Form::Residue(_) | Form::Power(..))),
    };
    let Some(Node { at, form: Form::Number(digits) }) = found else { return Ok(()) };
    let mut digits: Vec<String> = digits.iter().map(u8::to_string).collect();
    if digits.len() > MOST {
        return Err(Mistake(*at, "a string of digits is ambiguous; write a list such as [3,1,2,1]".into()));
    }
    let constant_first = digits.join(",");
    digits.reverse();
    let reason = format!(
        "a string of digits is ambiguous; write [{constant_first}] if its constant term comes first, [{}] if that \
         comes last, or a number below {q} for a constant",
        digits.join(",")
    );
    Err(Mistake(*at, reason))
}

fn pointed_at(text: &str, Mistake(at, reason): Mistake) -> Error {
    let start = at.saturating_sub(CONTEXT);
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let shown: String = text.replace("\\\n", "").chars().skip(start).take(2 * CONTEXT).map(visible).collect();
    let (position, indent) = (at + 1, " ".repeat(at - start));
    Error::Input(format!("cannot read the generator at position {position}: {reason}\n  {shown}\n  {indent}^"))
}
