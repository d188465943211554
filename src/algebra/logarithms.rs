//! The tables of a field with m > 1, by which products and sums of its units are sums of exponents of w.

/// Stands for the logarithm of zero. No field has so many units.
pub const OF_ZERO: u16 = u16::MAX;

/// Elements go by their numbers.
pub struct Logarithms {
    /// By exponent.
    powers: Vec<u16>,
    /// By number.
    logarithms: Vec<u16>,
    /// Zech's logarithms: by k, that of 1 + w^k.
    of_successors: Vec<u16>,
    of_minus_one: u32,
}

impl Logarithms {
    /// From all `powers` of w, in a field of characteristic `p`.
    pub fn new(powers: &[u16], p: u32) -> Self {
        let mut logarithms = vec![OF_ZERO; powers.len() + 1];
        for (exponent, &power) in powers.iter().enumerate() {
            logarithms[usize::from(power)] = exponent as u16;
        }
        let successor = |number: u32| number - number % p + (number + 1) % p;
        Self {
            powers: powers.to_vec(),
            of_successors: powers.iter().map(|&power| logarithms[successor(power.into()) as usize]).collect(),
            of_minus_one: logarithms[p as usize - 1].into(),
            logarithms,
        }
    }

    #[inline(always)]
    pub fn of(&self, number: u32) -> u16 {
        self.logarithms[number as usize]
    }

    #[inline(always)]
    pub fn number(&self, logarithm: u16) -> u32 {
        if logarithm == OF_ZERO { 0 } else { self.powers[usize::from(logarithm)].into() }
    }

    /// An exponent below twice the number of units, brought below that number.
    #[inline(always)]
    fn reduced(&self, exponent: u32) -> u32 {
        exponent.min(exponent.wrapping_sub(self.of_successors.len() as u32))
    }

    #[inline(always)]
    fn of_quotient(&self, a: u32, b: u32) -> u32 {
        self.reduced(a + self.of_successors.len() as u32 - b)
    }

    /// That of −a/b, from those of a and of a unit b.
    #[inline(always)]
    pub fn of_negated_quotient(&self, a: u16, b: u16) -> u16 {
        if a == OF_ZERO {
            return OF_ZERO;
        }
        self.reduced(self.of_quotient(a.into(), b.into()) + self.of_minus_one) as u16
    }

    /// That of a + b·c, from those of the three.
    #[inline(always)]
    pub fn of_sum_with_product(&self, a: u16, b: u16, c: u16) -> u16 {
        if b == OF_ZERO || c == OF_ZERO {
            return a;
        }
        let product = self.reduced(u32::from(b) + u32::from(c));
        if a == OF_ZERO {
            return product as u16;
        }
        match self.of_successors[self.of_quotient(product, a.into()) as usize] {
            OF_ZERO => OF_ZERO,
            of_factor => self.reduced(u32::from(a) + u32::from(of_factor)) as u16,
        }
    }
}
