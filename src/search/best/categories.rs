//! The rows that the table of a search can have. The codes that compete for one row form a *category*.

use std::time::Duration;

use num_traits::ToPrimitive;

use crate::codes::code::Code;
use crate::codes::weight::Weight;
use crate::error::Result;
use crate::listing::request::column::Column;
use crate::listing::request::selection::Selection;
use crate::listing::request::value::Value;
use crate::progress::Progress;

/// Without them a search only prunes less, so they get no more than this.
const MOST_TIME: Duration = Duration::from_millis(50);

/// The order is that of the table.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Category {
    pub gray_type: Vec<usize>,
    /// Only if it [goes by hulls](goes_by_hulls).
    pub log_hull: Option<usize>,
}

impl Weight {
    /// The columns that tell the rows of a table of best codes in this weight apart.
    pub fn category_columns(self) -> &'static [Column] {
        // The hull is one of the parameters of a quantum code.
        if self == Self::Quantum { &[Column::GrayType, Column::LogHull] } else { &[Column::GrayType] }
    }
}

pub fn goes_by_hulls(weight: Weight) -> bool {
    weight.category_columns().contains(&Column::LogHull)
}

impl Category {
    pub fn of(code: &Code, weight: Weight) -> Self {
        Self { gray_type: code.gray_type(), log_hull: goes_by_hulls(weight).then(|| code.log_hull()) }
    }
}

/// The categories of the codes that have a distance and pass the conditions that split.
pub struct Categories {
    /// By `log_size`.
    by_size: Vec<Vec<Category>>,
}

impl Categories {
    /// `None` if it would take long to tell.
    pub fn new(selection: &Selection, weight: Weight, progress: &Progress) -> Result<Option<Self>> {
        let columns = [&[Column::LogSize], weight.category_columns()].concat();
        let Some(rows) = selection.values_that_may_occur(&columns, MOST_TIME, progress)? else { return Ok(None) };

        let log_space = selection.family().log_space();
        let mut by_size = vec![Vec::new(); log_space + 1];
        for row in rows {
            let Value::List(gray_type) = &row[1] else { unreachable!("a type is a list") };
            let (log_size, log_hull) = (number(&row[0]), row.get(2).map(number));
            // Such a code gets no distance from `Family::search_whole_code`.
            let lies_in_hull = log_hull == Some(log_size) && 2 * log_size < log_space;
            if log_size > 0 && !lies_in_hull {
                by_size[log_size].push(Category { gray_type: gray_type.clone(), log_hull });
            }
        }
        Ok(Some(Self { by_size }))
    }

    /// One more than the greatest `log_size`.
    pub fn sizes(&self) -> usize {
        self.by_size.len()
    }

    #[inline]
    pub fn of_size(&self, log_size: usize) -> &[Category] {
        &self.by_size[log_size]
    }
}

fn number(size: &Value) -> usize {
    let Value::Number(number) = size else { unreachable!("a size is a number") };
    number.to_usize().expect("it is a logarithm")
}
