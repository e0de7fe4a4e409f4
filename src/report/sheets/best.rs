//! A table for a paper: each method's smallest function, and its fastest in each time.

use crate::analysis::{Group, Objective, Point, winners};
use crate::contenders::{credited_label, is_own_variant, label};
use crate::report::caveats::VARIANTS;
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
        let is_own = |point: &&Point| point.spec.method == method;
        let Some(own) = winners(group.reaching(load_factor).filter(is_own), objective) else {
            continue;
        };
        let overall = winners(group.reaching(load_factor), objective);
        let named = overall.iter().flat_map(|overall| overall.points.iter().copied()).find(is_own);
        let point = named.unwrap_or(own.first());
        let known = entries.iter().position(|entry| entry.point.spec == point.spec);
        let index = known.unwrap_or(entries.len());
        if known.is_none() {
            entries.push(Entry { point, best_in: Vec::new(), wins: Vec::new() });
        }
        entries[index].best_in.push(objective);
        let is_supported = overall.is_some_and(|overall| overall.is_confirmed());
        if named.is_some() && is_supported && point.is_confirmed(objective) {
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
    sheet.header.push("setting".into());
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
        let short = point.spec.short();
        let setting = short.split_once(':').map_or("default", |(_, config)| config);
        let credit = if is_own_variant(&point.spec) { " (phfbench's variant)" } else { "" };
        row.push(format!("{setting}{credit}"));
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
pub fn note(manifest: &Manifest, points: &[Point], measured: usize) -> String {
    let methods: Vec<_> = points.iter().map(|point| point.spec.method.as_str()).unique().collect();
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
    if points.iter().any(|point| is_own_variant(&point.spec)) {
        note += &format!(" {VARIANTS}");
    }
    let keys = manifest.keys_in_words();
    note + &format!(" Measured with {keys}, on {}.", manifest.machine)
}
