//! A component and its ideals in the terms of the paper, as far as those apply.

use num_bigint::BigUint;

use super::chain::Chain;
use super::extension::SquareZero;
use super::ideals::Component;
use super::order::Order;
use crate::algebra::chain_ring::ChainRing;
use crate::algebra::poly::Poly;
use crate::codes::ideal::{Ideal, Shape};

/// The paper's types I to V of ideals.
#[derive(Clone, Copy, Debug)]
pub enum PaperType {
    /// ⟨π^l⟩.
    One,
    /// ⟨u·π^m⟩.
    Two,
    /// ⟨π^l + u·π^t·B⟩.
    Three,
    /// ⟨π^l, u·π^m⟩.
    Four,
    /// ⟨π^l + u·π^t·B, u·π^m⟩.
    Five,
}

/// What π is.
#[derive(Clone, Copy, Debug)]
pub enum Uniformiser {
    /// The polynomial f of the component.
    Factor,
    /// The prime p.
    Prime,
}

/// An ideal of the shape (l, m) as ⟨π^l + u·π^t·B, u·π^m⟩, where B is a unit or zero.
#[derive(Debug)]
pub struct PaperForm {
    pub paper_type: PaperType,
    pub uniformiser: Uniformiser,
    /// It is m if B is zero.
    pub t: usize,
    /// The b_j of B = Σ b_j·π^j.
    pub unit: Vec<Poly>,
}

impl Component {
    /// The generator π of the maximal ideal of A, if one is enough.
    pub fn uniformiser(&self) -> Option<&[u32]> {
        Some(&self.a_as_chain_ring()?.uniformiser)
    }

    /// The least e with π^e = 0, if there is a π.
    pub fn nilpotency(&self) -> Option<usize> {
        Some(self.a_as_chain_ring()?.nilpotency)
    }

    fn a_as_chain_ring(&self) -> Option<&ChainRing> {
        let chain = self.chain()?;
        if chain.extension.by == SquareZero::P { None } else { Some(&chain.ring) }
    }

    /// The paper's classification needs a chain ring whose ideals have no offsets.
    fn classified_chain(&self) -> Option<&Chain> {
        self.chain().filter(|chain| chain.is_split())
    }

    /// The numbers of ideals of the paper's types I to V, if it has all of the paper's shapes.
    pub fn count_by_type(&self) -> Option<[BigUint; 5]> {
        self.classified_chain()?;
        match &self.order {
            Order::Closed(ranking) => Some(ranking.by_type()),
            Order::Listed(_) => None,
        }
    }

    /// `None` where the paper's classification does not apply.
    pub fn paper_form(&self, ideal: &Ideal) -> Option<PaperForm> {
        let chain = self.classified_chain()?;
        let t = ideal.shape.m - self.live_layers(&ideal.digits);
        let zero_layers = t - chain.layers(ideal.shape).start;
        Some(PaperForm {
            paper_type: paper_type(ideal.shape, t, chain.ring.nilpotency),
            uniformiser: if self.ring.multiplicity > 1 { Uniformiser::Factor } else { Uniformiser::Prime },
            t,
            unit: ideal.digits.chunks(self.ring.residue_dimension).skip(zero_layers).map(<[u32]>::to_vec).collect(),
        })
    }
}

fn paper_type(Shape { l, m }: Shape, t: usize, e: usize) -> PaperType {
    if t < m {
        // The first generator alone has the multiples u·π^l and u·π^(e−l+t).
        if m == l.min(e - l + t) { PaperType::Three } else { PaperType::Five }
    } else if m == l {
        PaperType::One
    } else if l == e {
        PaperType::Two
    } else {
        PaperType::Four
    }
}
