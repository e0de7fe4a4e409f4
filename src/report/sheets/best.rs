//! A table for a paper: each method's smallest function, and its fastest in each time.

use crate::analysis::{Group, Objective, Point, Winners, best_within, winners};
use crate::contenders::{credited_label, label};
use crate::results::Manifest;
use crate::text::{Sheet, units};
use itertools::Itertools;

/// One of a method's best functions.
pub struct Entry<'a> {
    pub point: &'a Point,
    /// The objectives in which it is its method's best.
    pub best_in: Vec<Objective>,
    /// Those in which it is the best of all methods, or tied with that.
    pub wins: Vec<Objective>,
}

fn objectives(group: &Group) -> Vec<Objective> {
    [Objective::Space].into_iter().chain(group.times()).collect()
}

pub fn entries(group: &Group, load_factor: f64) -> Vec<Entry<'_>> {
    let mut entries: Vec<Entry> = Vec::new();
    for (method, objective) in group.methods().into_iter().cartesian_product(objectives(group)) {
        let own = group.reaching(load_factor).filter(|point| point.spec.method == method);
        let Some(point) = best_within(own, f64::INFINITY, objective) else { continue };
        let known = entries.iter().position(|entry| entry.point.spec == point.spec);
        let index = known.unwrap_or(entries.len());
        entries.extend(known.is_none().then(|| Entry {
            point,
            best_in: Vec::new(),
            wins: Vec::new(),
        }));
        entries[index].best_in.push(objective);
        let named = winners(group.reaching(load_factor), objective);
        let named = named.filter(|named| !matches!(named, Winners::Unconfirmed(_)));
        if named
            .is_some_and(|named| named.points().iter().any(|winner| winner.spec.method == method))
        {
            entries[index].wins.push(objective);
        }
    }
    entries
}

pub fn sheet(group: &Group, entries: &[Entry]) -> Sheet {
    let mut sheet =
        Sheet::new(["method", "best in", "load", &format!("{}/key", group.space_unit())], []);
    for time in group.times() {
        sheet.header.extend([group.metric(time).heading(), "±%".into()]);
    }
    let mut last_method = "";
    for (index, Entry { point, best_in, wins }) in entries.iter().enumerate() {
        let method = if point.spec.method == last_method {
            String::new()
        } else {
            credited_label(&point.spec.method)
        };
        last_method = &point.spec.method;
        let best_in = best_in.iter().map(|&objective| group.metric(objective).name()).join(", ");
        let mut row = vec![method, best_in.replace('_', " "), format!("{:.2}", point.load_factor)];
        for objective in objectives(group) {
            sheet.bold.extend(wins.contains(&objective).then_some((index, row.len())));
            match objective {
                Objective::Space => row.push(format!("{:.3}", point.space())),
                time => row.extend([point.time_text(time), half_width(point, time)]),
            }
        }
        sheet.rows.push(row);
    }
    sheet
}

/// In percent, of the interval's wider side.
fn half_width(point: &Point, time: Objective) -> String {
    let Some((low, high)) = point.interval(time) else { return String::new() };
    let value = point.cost(time);
    format!("{:.0}", 100.0 * (high - value).max(value - low) / value)
}

/// What stands above the sheet.
pub fn title(group: &Group, load_factor: f64) -> String {
    // LaTeX has no `≥` outside mathematics.
    let panel = units::load_factor(load_factor).replace('≥', "at least");
    format!("Each method's best: {panel}, {}", group.title())
}

/// What stands below all sheets: how to read them, whose code each method is, and the machine.
pub fn note(manifest: &Manifest, methods: &[&str], measured: usize) -> String {
    let mut note = String::from(
        "A highlighted figure is the best of its column, or tied with that within noise; a time needs three builds or 30 turns for that. ±% gives the 95% interval.",
    );
    if methods.len() < measured {
        note += &format!(" It shows {} of {measured} measured methods.", methods.len());
    }
    for method in methods.iter().map(|name| manifest.method(name)) {
        let origin = match method.our_implementation {
            true => format!("phfbench's own implementation, version {}", method.version),
            false => method.origin(),
        };
        let citation = if method.citation.is_empty() {
            String::new()
        } else {
            format!(" ({})", method.citation)
        };
        note += &format!(" {}{citation}: {origin}.", label(&method.name));
    }
    let keys = manifest.keys_in_words();
    note + &format!(" Measured with {keys}, on {}.", manifest.machine)
}
