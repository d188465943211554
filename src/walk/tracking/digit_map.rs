//! Following an affine map into the digits of an ideal, without ring arithmetic at every step.
//!
//! The map's value changes by a fixed element when one input rises by one. Those elements are kept
//! as digit strings, so a small change of the input costs a few additions and a pass of carries.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::CACHE_BYTES;
use crate::algebra::digits::{small_count, small_value};
use crate::algebra::lanes;
use crate::codes::component::Component;
use crate::codes::ideal::{Ideal, Shape};

/// Learning the image of an input costs as much as evaluating the map outright.
const MOST_NEW_IMAGES: usize = 2;
/// The share of the cache that a stored output should have, so that several tables fit.
const BYTES_PER_OUTPUT: usize = 512;

/// A set of affine maps, told apart by keys, and the last input.
pub struct DigitMap<Key> {
    key: Option<Key>,
    current: usize,
    input: Vec<u32>,
    changes: Vec<(usize, i32)>,
    keys: FxHashMap<Key, usize>,
    tables: Vec<Table>,
    bytes: usize,
    capacity: usize,
}

struct Table {
    origin: Vec<u32>,
    /// For each input, the nonzero (place, difference) pairs between its image and the origin.
    images: Vec<Option<Vec<(usize, i32)>>>,
    /// If there are few inputs in all, the output for each that was met. Otherwise empty.
    outputs: Vec<Option<Box<[u32]>>>,
}

impl<Key: Copy + Eq + Hash> DigitMap<Key> {
    /// One of `maps` that share a cache budget.
    pub fn new(maps: usize) -> Self {
        Self {
            key: None,
            current: 0,
            input: Vec::new(),
            changes: Vec::new(),
            keys: FxHashMap::default(),
            tables: Vec::new(),
            bytes: 0,
            capacity: 2 * CACHE_BYTES / maps,
        }
    }

    /// Sets the digits of the ideal, which the last call left, to `map(input)`.
    #[inline]
    pub fn follow(
        &mut self,
        component: &Component,
        key: Key,
        input: &[u32],
        Ideal { shape, digits: output }: &mut Ideal,
        map: impl Fn(&[u32]) -> Vec<u32>,
    ) {
        let ring = &component.ring;
        if self.key != Some(key) || self.bytes > self.capacity {
            self.select(key, input.len(), ring.base.p, &map);
            output.clone_from(&self.tables[self.current].origin);
        }
        let table = &self.tables[self.current];
        let slot = (!table.outputs.is_empty()).then(|| small_value(input, ring.base.p));
        if let Some(known) = slot.and_then(|slot| table.outputs[slot].as_deref()) {
            self.input.copy_from_slice(input);
            return output.copy_from_slice(known);
        }
        self.step(component, *shape, input, output, map);
        if let Some(slot) = slot {
            self.bytes += 32 + size_of_val(&output[..]);
            self.tables[self.current].outputs[slot] = Some(output[..].into());
        }
    }

    #[inline]
    fn step(
        &mut self,
        component: &Component,
        shape: Shape,
        input: &[u32],
        output: &mut Vec<u32>,
        map: impl Fn(&[u32]) -> Vec<u32>,
    ) {
        let (ring, table) = (&component.ring, &mut self.tables[self.current]);
        let mut unknown = 0;
        self.changes.clear();
        lanes::catch_up(&mut self.input, input, |i, change| {
            unknown += usize::from(table.images[i].is_none());
            self.changes.push((i, change));
        });
        if unknown > MOST_NEW_IMAGES {
            *output = map(input);
            return;
        }

        let (q, mut first) = (i64::from(ring.base.q), output.len());
        for &(i, change) in &self.changes {
            let image = table.images[i].get_or_insert_with(|| {
                let image = image_of(i, input.len(), &table.origin, &map);
                self.bytes += size_of_val(&image[..]);
                image
            });
            first = first.min(image.first().map_or(first, |&(place, _)| place));
            for &(place, difference) in image.iter() {
                let term = i64::from(difference) * i64::from(change);
                let term = if term.abs() < q { term + (q & term >> 63) } else { term.rem_euclid(q) };
                output[place] = ring.base.add(output[place], term as u32);
            }
        }
        component.carry(shape, output, first);
    }

    fn select(&mut self, key: Key, inputs: usize, p: u32, map: impl Fn(&[u32]) -> Vec<u32>) {
        if self.bytes > self.capacity {
            self.keys.clear();
            self.tables.clear();
            self.bytes = 0;
        }
        self.key = Some(key);
        self.input.clear();
        self.input.resize(inputs, 0);
        self.current = *self.keys.entry(key).or_insert_with(|| {
            let stored = small_count(p, inputs).filter(|count| count * BYTES_PER_OUTPUT < self.capacity).unwrap_or(0);
            let table = Table { origin: map(&self.input), images: vec![None; inputs], outputs: vec![None; stored] };
            self.bytes +=
                128 + size_of_val(&*table.origin) + size_of_val(&*table.images) + size_of_val(&*table.outputs);
            self.tables.push(table);
            self.tables.len() - 1
        });
    }
}

#[cold]
fn image_of(i: usize, inputs: usize, origin: &[u32], map: impl Fn(&[u32]) -> Vec<u32>) -> Vec<(usize, i32)> {
    let mut unit = vec![0; inputs];
    unit[i] = 1;
    let differences = map(&unit).into_iter().zip(origin).map(|(digit, &origin)| digit as i32 - origin as i32);
    differences.enumerate().filter(|&(_, difference)| difference != 0).collect()
}
