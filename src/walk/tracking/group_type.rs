//! The type of the current code as an abelian group, which is a sum over the components.

use super::choice::{Choice, Stamp};
use crate::codes::component::TypeTest;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;

/// Making the tests of a shape takes as long as finding about so many types without them.
const CODES_BEFORE_TESTS: u32 = 8;

#[derive(Default)]
struct Part {
    shape: Shape,
    /// How many codes of that shape have been met in a row.
    met: u32,
    tests: Option<Vec<TypeTest>>,
    summands: Vec<usize>,
}

pub struct TypeTracker {
    family: Family,
    seen: Stamp,
    parts: Vec<Part>,
    summands: Vec<usize>,
}

impl TypeTracker {
    pub fn new(family: &Family) -> Self {
        let summands = vec![0; family.base().s as usize];
        let parts =
            family.components().iter().map(|_| Part { summands: summands.clone(), ..Part::default() }).collect();
        Self { family: family.clone(), seen: Stamp::default(), parts, summands }
    }

    #[inline]
    pub fn follow(&mut self, choice: &Choice) -> &[usize] {
        for (i, ideal) in choice.changes(&mut self.seen) {
            let (component, part) = (&self.family.components()[i], &mut self.parts[i]);
            self.summands.iter_mut().zip(&mut part.summands).for_each(|(sum, own)| *sum -= std::mem::take(own));
            if std::mem::replace(&mut part.shape, ideal.shape) != ideal.shape {
                (part.met, part.tests) = (0, None);
            }
            part.met = part.met.saturating_add(1);
            if part.met == CODES_BEFORE_TESTS && !component.has_closed_type() {
                part.tests = component.type_tests(ideal.shape);
            }
            let base = component.ring.base;
            let holds = |test: &&TypeTest| {
                !base.add(base.dot(&test.coefficients, &ideal.digits), test.constant).is_multiple_of(base.p)
            };
            match part.tests.iter().flatten().find(holds) {
                Some(test) => part.summands.copy_from_slice(&test.gray_type),
                None => component.add_type(ideal, &mut part.summands),
            }
            self.summands.iter_mut().zip(&part.summands).for_each(|(sum, own)| *sum += own);
        }
        &self.summands
    }
}
