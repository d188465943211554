//! One thread's copy of the incumbents, which it reads without a lock, and the floors that follow from them.

use std::sync::Arc;

use super::categories::{Categories, Category};
use super::incumbents::{Incumbent, Incumbents};
use super::prefix::Prefix;
use super::types::{TypeSet, Types};
use crate::hash::HashMap;

/// The incumbents as far as one thread has heard of them. An outdated one only prunes less.
pub struct KnownIncumbents<'a> {
    /// `None` if it is not known which occur.
    categories: Option<&'a Categories>,
    by_category: HashMap<Category, Arc<Incumbent>>,
    /// By [`super::types::TypeNumber`], the incumbent that is easiest to beat. It is `None` until each category of that
    /// type is known to have one.
    weakest_by_type: Vec<Option<Arc<Incumbent>>>,
    /// The same by `log_size`.
    weakest_by_size: Vec<Option<Arc<Incumbent>>>,
    /// How many incumbents had been set at the last look.
    heard: usize,
}

impl<'a> KnownIncumbents<'a> {
    pub fn new(categories: Option<&'a Categories>) -> Self {
        let sizes = categories.map_or(0, Categories::sizes);
        Self {
            categories,
            by_category: HashMap::default(),
            weakest_by_type: Vec::new(),
            weakest_by_size: vec![None; sizes],
            heard: 0,
        }
    }

    #[inline]
    pub fn catch_up(&mut self, incumbents: &Incumbents, types: &mut Types) {
        let Some(news) = incumbents.news_since(self.heard) else { return };
        for incumbent in news.incumbents {
            self.learn(incumbent, types);
        }
        self.heard = news.count;
    }

    fn learn(&mut self, incumbent: Arc<Incumbent>, types: &mut Types) {
        let Incumbent { category, code, .. } = &*incumbent;
        self.by_category.insert(category.clone(), incumbent.clone());
        let number = types.number(&category.gray_type).0;
        if self.weakest_by_type.len() <= number {
            self.weakest_by_type.resize(number + 1, None);
        }
        let Some(categories) = self.categories else {
            let is_alone_in_its_type = category.log_hull.is_none();
            self.weakest_by_type[number] = is_alone_in_its_type.then_some(incumbent);
            return;
        };
        let of_size = || categories.of_size(code.log_size()).iter();
        let of_type = of_size().filter(|other| other.gray_type == category.gray_type);
        self.weakest_by_type[number] = weakest(of_type.map(|other| self.by_category.get(other)));
        self.weakest_by_size[code.log_size()] = weakest(of_size().map(|other| self.by_category.get(other)));
    }

    /// The least distance with which a code with this prefix could beat the incumbent of one of these types.
    #[inline]
    pub fn floor_for_types(&self, set: TypeSet, types: &Types, prefix: &Prefix<'_>) -> u64 {
        floor(types.members(set).iter().map(|number| self.weakest_by_type.get(number.0)?.as_ref()), prefix)
    }

    /// The same for one category.
    pub fn floor_for_category(&self, category: &Category, prefix: &Prefix<'_>) -> u64 {
        floor(std::iter::once(self.by_category.get(category)), prefix)
    }

    /// The same for the categories of these sizes.
    #[inline]
    pub fn floor_for_sizes(&self, log_sizes: impl Iterator<Item = usize>, prefix: &Prefix<'_>) -> u64 {
        floor(log_sizes.map(|log_size| self.weakest_by_size.get(log_size)?.as_ref()), prefix)
    }
}

/// `None` if one of them is.
fn weakest<'a>(incumbents: impl Iterator<Item = Option<&'a Arc<Incumbent>>>) -> Option<Arc<Incumbent>> {
    let all: Vec<&Arc<Incumbent>> = incumbents.collect::<Option<_>>()?;
    all.into_iter().reduce(|a, b| if a.beats(b) { b } else { a }).cloned()
}

/// Any code beats an incumbent that is `None`.
#[inline]
fn floor<'a>(incumbents: impl Iterator<Item = Option<&'a Arc<Incumbent>>>, prefix: &Prefix<'_>) -> u64 {
    let mut least = u64::MAX;
    for incumbent in incumbents {
        let Some(incumbent) = incumbent else { return 1 };
        if incumbent.distance < least {
            // A tie goes to the lower index.
            let wins_a_tie = prefix.may_precede(incumbent.code.ideals());
            least = if wins_a_tie { incumbent.distance } else { incumbent.distance + 1 };
        }
    }
    least
}
