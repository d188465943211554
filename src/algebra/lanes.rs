//! Vectors over Z_q padded to whole SIMD registers, for the arithmetic that every row needs.
//!
//! Each operation on [`Lanes`] compiles to vector instructions: AVX2 within a function that was
//! chosen for it at run time, and otherwise the SSE2 or NEON that every 64-bit processor has.

use wide::u32x8;

use super::modulus::Modulus;

pub const LANES: usize = 8;
/// The entries that fill one register.
pub type Lanes = [u32; LANES];

/// Keeps the loop that calls it as it is written. These loops turn only a few times, and the
/// optimiser would trade them for ones with a long set-up, or for calls to memcpy.
#[inline(always)]
pub fn keep_loop() {
    std::hint::black_box(());
}

/// `values`, followed by zeros up to a multiple of [`LANES`].
pub fn pack(values: &[u32]) -> Vec<Lanes> {
    let mut packed = vec![Lanes::default(); values.len().div_ceil(LANES)];
    values_mut(&mut packed)[..values.len()].copy_from_slice(values);
    packed
}

#[inline]
pub fn values(packed: &[Lanes]) -> &[u32] {
    packed.as_flattened()
}

#[inline]
pub fn values_mut(packed: &mut [Lanes]) -> &mut [u32] {
    packed.as_flattened_mut()
}

/// Brings a lane in −q..q, in two's complement, into 0..q.
#[inline(always)]
fn normalise(lane: u32, q: u32) -> u32 {
    lane.wrapping_add(q & (lane as i32 >> 31) as u32)
}

#[inline(always)]
pub fn add_lanes(ring: Modulus, a: Lanes, b: Lanes) -> Lanes {
    std::array::from_fn(|i| normalise((a[i] + b[i]).wrapping_sub(ring.q), ring.q))
}

#[inline(always)]
pub fn add(ring: Modulus, target: &mut [Lanes], source: &[Lanes]) {
    for (sum, &term) in target.iter_mut().zip(source) {
        *sum = add_lanes(ring, *sum, term);
        keep_loop();
    }
}

/// `target += factor · source`, for |factor| < q.
#[inline(always)]
pub fn add_scaled(ring: Modulus, target: &mut [Lanes], source: &[Lanes], factor: i32) {
    if factor.abs() != 1 {
        let factor = if factor < 0 { ring.q - factor.unsigned_abs() } else { factor as u32 };
        return ring.add_scaled(values_mut(target), values(source), factor);
    }
    // Without a branch on the sign, which is as good as random: −t = !t + 1.
    let flip = (factor >> 31) as u32;
    let bias = if factor < 0 { 1 } else { ring.q.wrapping_neg() };
    for (sum, &term) in target.iter_mut().zip(source) {
        let old = *sum;
        *sum = std::array::from_fn(|i| normalise(old[i].wrapping_add(bias).wrapping_add(term[i] ^ flip), ring.q));
        keep_loop();
    }
}

/// One bit for each of the first 64 places at which the slices, of one length, differ.
#[inline(always)]
pub fn differences(old: &[u32], new: &[u32]) -> u64 {
    let len = old.len().min(64);
    if len < LANES {
        return old.iter().zip(new).rev().fold(0, |mask, (x, y)| mask << 1 | u64::from(x != y));
    }
    let load = |values: &[u32], start: usize| -> u32x8 {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&values[start..start + LANES]))
    };
    (0..len).step_by(LANES).fold(0, |mask, start| {
        // The last load overlaps the one before it, so that it stays within the slices.
        let start = start.min(len - LANES);
        let equal = load(old, start).simd_eq(load(new, start)).to_bitmask();
        mask | u64::from(equal ^ 0xff) << start
    })
}

/// Makes `old` equal to `new`, and reports each (place, new − old) that is not zero.
#[inline(always)]
pub fn catch_up(old: &mut [u32], new: &[u32], mut changed: impl FnMut(usize, i32)) {
    debug_assert_eq!(old.len(), new.len());
    for start in (0..old.len()).step_by(64) {
        let mut mask = differences(&old[start..], &new[start..]);
        while mask != 0 {
            let place = start + mask.trailing_zeros() as usize;
            changed(place, new[place] as i32 - old[place] as i32);
            old[place] = new[place];
            mask &= mask - 1;
        }
    }
}
