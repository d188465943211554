//! One ideal for each component, with a note of what has changed.

use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};

/// A code that is edited in place.
pub struct Choice {
    family: Family,
    ideals: Vec<Ideal>,
    version: Version,
    /// The version at which a shape last changed.
    shapes_version: Version,
    /// By component, the version at which it was last edited.
    edited: Vec<Version>,
}

/// Counts the edits of a [`Choice`]. What was worked out for one version holds for as long as that stays.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(u64);

impl Version {
    /// No choice has this one. It is also the default.
    pub const NEVER: Self = Self(0);
    const FIRST: Self = Self(1);
}

impl Choice {
    pub fn new(family: &Family, ideals: Vec<Ideal>) -> Self {
        Self {
            family: family.clone(),
            edited: vec![Version::FIRST; ideals.len()],
            ideals,
            version: Version::FIRST,
            shapes_version: Version::FIRST,
        }
    }

    #[inline]
    pub fn family(&self) -> &Family {
        &self.family
    }

    #[inline]
    pub fn ideals(&self) -> &[Ideal] {
        &self.ideals
    }

    /// Rises with every edit.
    #[inline]
    pub fn version(&self) -> Version {
        self.version
    }

    /// Rises only when a shape changes.
    #[inline]
    pub fn shapes_version(&self) -> Version {
        self.shapes_version
    }

    /// The ideals that were edited after version `seen`, each with its component.
    #[inline]
    pub fn edited_since(&self, seen: Version) -> impl Iterator<Item = (usize, &Ideal)> {
        let candidates = if seen == self.version { &[] } else { &self.ideals[..] };
        candidates.iter().enumerate().filter(move |&(i, _)| self.edited[i] > seen)
    }

    /// Gives component `i` this shape, and hands out its ideal for the caller to fill in the digits. The
    /// caller must leave the shape as it is.
    #[inline]
    pub fn edit(&mut self, i: usize, shape: Shape) -> &mut Ideal {
        self.version.0 += 1;
        self.edited[i] = self.version;
        let ideal = &mut self.ideals[i];
        if ideal.shape != shape {
            ideal.shape = shape;
            self.shapes_version = self.version;
        }
        ideal
    }

    pub fn assign(&mut self, ideals: &[Ideal]) {
        for (i, ideal) in ideals.iter().enumerate() {
            if self.ideals[i] != *ideal {
                self.edit(i, ideal.shape).digits.clone_from(&ideal.digits);
            }
        }
    }
}
