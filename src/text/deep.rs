//! A second opinion on rows: size and self-duality from the printed g, a and h, by linear algebra.
//!
//! Nothing here uses components, shapes or the theory of duals.

use crate::algebra::echelon::log_span;
use crate::codes::family::Family;
use crate::error::{Error, Result};
use crate::progress::Progress;

/// Checks the rows of `text`, which has no header.
pub fn check(family: &Family, text: &[u8], progress: &Progress) -> Result<()> {
    let (n, count) = (family.length(), family.generator_count());
    for row in csv::ReaderBuilder::new().has_headers(false).from_reader(text).records() {
        progress.check()?;
        let row = row.map_err(|error| Error::Damaged(error.to_string()))?;
        let lists = |from_end: usize| {
            let text = row.get(row.len().checked_sub(from_end)?)?;
            let lists: Vec<Vec<u32>> =
                if count > 1 { serde_json::from_str(text).ok()? } else { vec![serde_json::from_str(text).ok()?] };
            let is_sound = |list: &Vec<u32>| list.len() == n && list.iter().all(|&c| c < family.base().q);
            (lists.len() == count && lists.iter().all(is_sound)).then_some(lists)
        };
        let none = Some(vec![vec![0; n]; count]);
        let found = if family.is_base_ring() { [lists(1), none.clone(), none] } else { [3, 2, 1].map(lists) };
        let [Some(g), Some(a), Some(h)] = found else {
            return Err(Error::Damaged(format!("the generators of code {} are malformed", &row[0])));
        };
        let (log_size, self_dual) = measure(family, [&g, &a, &h], progress)?;
        if row[1] != log_size.to_string() || row[2] != self_dual.to_string() {
            return Err(Error::Damaged(format!(
                "code {} has log_size {log_size} and self_dual {self_dual} by linear algebra, but its row says {} and {}",
                &row[0], &row[1], &row[2]
            )));
        }
    }
    Ok(())
}

/// Words v + u·w are the vectors (v, w). The code is spanned by the shifts of (g, a), (0, g) and (0, h).
fn measure(family: &Family, [g, a, h]: [&[Vec<u32>]; 3], progress: &Progress) -> Result<(usize, bool)> {
    let (ring, base, n) = (family.ring(), family.base(), family.length());
    let zero = vec![0; n];
    let multiples_of_u = h.iter().chain(g).filter(|_| !family.is_base_ring()).map(|w| (&zero, w));
    let shifts = |(v, w): (&Vec<u32>, &Vec<u32>)| {
        let mut shifts = [ring.shifts(v), ring.shifts(w)];
        base.add_scaled(&mut shifts[1], v, ring.delta);
        shifts
    };
    let words: Vec<[Vec<u32>; 2]> = g.iter().zip(a).chain(multiples_of_u).map(shifts).collect();
    let rows = || words.iter().flat_map(|[v, w]| v.windows(n).zip(w.windows(n)).skip(1));
    let log_size = log_span(base, 2 * n, rows().map(|(v, w)| [v, w].concat()), progress)?;
    let mut self_dual = 2 * log_size == family.log_space();
    // Two multiples of u are always orthogonal, so one of the two rows can be among the first.
    for x in rows().take(if self_dual { g.len() * n } else { 0 }) {
        progress.check()?;
        self_dual = self_dual
            && rows().all(|y| base.dot(x.0, y.0) == 0 && base.add(base.dot(x.0, y.1), base.dot(x.1, y.0)) == 0);
    }
    Ok((log_size, self_dual))
}

#[test]
fn wrong_sizes_and_flags_are_caught() {
    let family = Family::new(4, 2, 3).unwrap();
    let passes = |scalars: &str, a: &str| {
        let row = format!("7,{scalars},\"[2]\",\"[2]\",\"[2,0]\",\"{a}\",\"[2,0]\"\n");
        check(&family, row.as_bytes(), &Progress::new()).is_ok()
    };
    assert!(passes("4,true", "[0,0]"));
    assert!(!passes("4,false", "[0,0]"));
    assert!(!passes("5,true", "[0,0]"));
    assert!(!passes("4,true", "[0,4]"));
    assert!(!passes("4,true", "[0]"));
}
