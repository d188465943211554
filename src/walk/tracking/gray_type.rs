//! The type of the current code as an abelian group, which is a sum over the components.

use super::choice::{Choice, Version};
use crate::codes::component::{Component, TypeTest};
use crate::codes::ideal::{Ideal, Shape};

/// Making the tests of a shape takes as long as finding about so many types without them.
const IDEALS_BEFORE_TESTS: u32 = 8;

/// Follows the `gray_type` of a code.
#[derive(Default)]
pub struct TypeTracker {
    seen: Version,
    components: Vec<ComponentType>,
    sum: Vec<usize>,
}

/// The type of the ideal in one component.
#[derive(Default)]
struct ComponentType {
    gray_type: Vec<usize>,
    shape: Shape,
    /// How many ideals of that shape have been met in a row.
    met: u32,
    /// What tells the types within that shape, once it has come often enough to be worth making.
    tests: Option<Vec<TypeTest>>,
}

impl TypeTracker {
    #[inline]
    pub fn follow(&mut self, choice: &Choice) -> &[usize] {
        if self.seen == Version::NEVER {
            self.start(choice);
        }
        for (i, ideal) in choice.edited_since(self.seen) {
            let own = &mut self.components[i];
            for (sum, old) in self.sum.iter_mut().zip(&mut own.gray_type) {
                *sum -= *old;
                *old = 0;
            }
            own.fill_in(&choice.family().components()[i], ideal);
            for (sum, new) in self.sum.iter_mut().zip(&own.gray_type) {
                *sum += new;
            }
        }
        self.seen = choice.version();
        &self.sum
    }

    #[cold]
    fn start(&mut self, choice: &Choice) {
        self.sum = vec![0; choice.family().base().s as usize];
        let zero = || ComponentType { gray_type: self.sum.clone(), ..ComponentType::default() };
        self.components.resize_with(choice.ideals().len(), zero);
    }
}

impl ComponentType {
    /// Sets the type, which must be zero, to that of this ideal.
    #[inline]
    fn fill_in(&mut self, component: &Component, ideal: &Ideal) {
        if self.shape != ideal.shape {
            self.shape = ideal.shape;
            self.met = 0;
            self.tests = None;
        }
        self.met = self.met.saturating_add(1);
        if self.met == IDEALS_BEFORE_TESTS && !component.has_closed_type() {
            self.tests = component.type_tests(ideal.shape);
        }
        let Some(tests) = &self.tests else { return component.add_type(ideal, &mut self.gray_type) };
        let ring = component.ring.base;
        let vanishes = |test: &TypeTest| {
            ring.add(ring.dot(&test.coefficients, &ideal.digits), test.constant).is_multiple_of(ring.p)
        };
        let deciding = tests.iter().find(|test| !vanishes(test)).expect("the last test never vanishes");
        self.gray_type.copy_from_slice(&deciding.gray_type);
    }
}
