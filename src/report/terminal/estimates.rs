//! Estimates for a size that was not measured, for a reader.

use super::advice::{INDENT, command};
use crate::analysis::advice::estimates::Estimates;
use crate::text::{Sheet, units, wrap};
use itertools::Itertools;

pub fn text(estimates: &Estimates) -> String {
    let prose = |text: &str| wrap::paragraph(text, "");
    let n = units::count(estimates.n);
    let sizes = estimates.estimated_from.iter().map(|&size| units::count(size)).join(", ");
    let mut paragraphs: Vec<_> = estimates.notes.iter().map(|note| prose(note)).collect();
    let Some(first) = estimates.choices.first() else {
        let verdict = format!(
            "Nothing that was measured at two of the sizes {sizes} fits n = {n}, by estimate."
        );
        paragraphs.push(prose(&verdict));
        if let Some(nearest) = &estimates.nearest {
            let misses = nearest.misses.join(", and ");
            paragraphs
                .push(prose(&format!("The nearest is {}, with {misses}.", nearest.short_spec)));
        }
        return paragraphs.join("\n\n");
    };
    let measured = units::count(first.measured_n);
    paragraphs.push(prose(&format!(
        "Estimates (~) for n = {n}, which was not measured, from the sizes {sizes}. Best for {} first:",
        estimates.optimize
    )));
    let query = format!("{} ns", estimates.query_metric.replace('_', " "));
    let mut sheet = Sheet::new(
        ["#", "size", "build memory", "build time", &query, "load factor", "configuration"],
        [],
    );
    for (choice, rank) in estimates.choices.iter().zip(1u32..) {
        let bytes = |bytes| format!("~{}", units::total_bytes(bytes));
        sheet.rows.push(vec![
            rank.to_string(),
            bytes(choice.estimated_total_bytes),
            choice.estimated_peak_build_bytes.map_or("unknown".into(), bytes),
            format!("~{}", units::total_time(1e9 * choice.estimated_build_seconds)),
            units::nanoseconds(choice.measured_query_ns),
            format!("{:.3}", choice.load_factor),
            choice.short_spec.clone(),
        ]);
    }
    paragraphs.push(sheet.terminal());
    paragraphs.push(prose(&format!(
        "Build memory is beyond the keys, and build time is the least certain. Query times are those measured \
        at {measured}: they grow once a function leaves the cache, and their order may change. To measure the first:"
    )));
    let line = first.run_command.replacen(&first.spec, &first.short_spec, 1);
    format!("{}\n{INDENT}{}", paragraphs.join("\n\n"), command(&line))
}
