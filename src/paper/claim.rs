//! A claim of the paper, and the verdict that the rows give.

use crate::table::Table;

pub struct Claim {
    pub claim: String,
    pub paper: &'static str,
    /// When it counts as holding.
    pub criterion: &'static str,
    /// What was measured, and whether that meets the criterion. `None` without the data.
    pub finding: Option<(String, bool)>,
}

pub fn table(claims: Vec<Claim>) -> Table {
    let rows = claims.into_iter().map(|Claim { claim, paper, criterion, finding }| {
        let (measured, verdict) = match finding {
            Some((measured, true)) => (measured, "holds"),
            Some((measured, false)) => (measured, "differs"),
            None => (String::new(), "not_measured"),
        };
        [claim, paper.into(), measured, verdict.into(), criterion.into()]
    });
    Table::new(["claim", "paper", "measured", "verdict", "criterion"], rows)
}

/// Without the criteria, to fit a terminal.
pub fn brief(mut table: Table) -> Table {
    table.rows.iter_mut().chain([&mut table.header]).for_each(|row| drop(row.pop()));
    table
}
