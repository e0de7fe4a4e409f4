//! The advice, for a reader.

use crate::analysis::Objective;
use crate::analysis::advice::hash_map::Gain;
use crate::analysis::advice::ranking::Lead;
use crate::analysis::advice::{Advice, Choice, NotTried};
use crate::contenders::label;
use crate::text::{Sheet, quoting, units, wrap};
use itertools::Itertools;

pub(super) const INDENT: &str = "   ";

fn prose(text: &str) -> String {
    wrap::paragraph(text, "")
}

/// A program that reads the advice from a pipe gets each command on one line.
pub(super) fn command(line: &str) -> String {
    let is_for_reader = std::io::IsTerminal::is_terminal(&std::io::stdout());
    if is_for_reader {
        wrap::command(line, crate::text::console::width() - INDENT.len())
    } else {
        line.into()
    }
}

pub fn text(advice: &Advice) -> String {
    let mut paragraphs: Vec<_> = advice.notes.iter().map(|note| prose(note)).collect();
    match (advice.choices.first(), &advice.nearest) {
        (Some(first), _) => {
            let title = advice.group.title();
            paragraphs.push(prose(&format!("Best for {} ({title}):", advice.optimize)));
            paragraphs.push(table(advice, &advice.choices).terminal());
            paragraphs.push(prose(&beside_a_hash_map(advice)));
            paragraphs.extend(lead_in_words(advice).map(|words| prose(&words)));
            if advice.objective == Objective::Batch && first.point.lacks_batches() {
                paragraphs.push(
                    "The first has no batch interface, so its time is that of its plain loop."
                        .into(),
                );
            }
            if !first.minimal && advice.group.table.is_none() {
                paragraphs.push(prose(&not_minimal(advice, first)));
            }
            paragraphs
                .extend(advice.choices.iter().zip(1..).map(|(choice, rank)| details(choice, rank)));
        }
        (None, Some(nearest)) => {
            let title = advice.group.title();
            let misses = nearest.misses.join(", and ");
            paragraphs.push(prose(&format!("Nothing fits ({title}).\nThe nearest has {misses}.")));
            paragraphs.push(table(advice, std::slice::from_ref(nearest)).terminal());
            paragraphs.push(details(nearest, 1));
        }
        (None, None) => paragraphs.push("Nothing fits: no point has that time.".into()),
    }
    paragraphs.extend(not_tried(&advice.not_tried, advice.choices.is_empty()));
    paragraphs.join("\n\n")
}

fn beside_a_hash_map(advice: &Advice) -> String {
    match (&advice.against_hash_map, advice.group.table) {
        (Some(gain), _) => gain_in_words(gain),
        (None, Some(_)) => {
            "To compare, a run needs a function and a hash map, whose SPEC is `hashmap`.".into()
        }
        (None, None) => "A function stores no keys or values, so an absent key gets some value. \
                To compare whole tables with a hash map, measure with --table keys."
            .into(),
    }
}

fn gain_in_words(gain: &Gain) -> String {
    let Gain { function_spec, spec, .. } = gain;
    if gain.hash_map_is_as_good {
        return format!("Keep your hash map: {spec} is as good as {function_spec}.");
    }
    let amount = |saved: f64, what: &str| {
        let what = match what {
            "table_build" => "build time",
            "lookup" => "lookup time",
            "lookup_latency" => "latency",
            other => other,
        };
        match saved {
            ..-1.0 => format!("{:.1} times the {what}", 1.0 - saved),
            ..0.0 => format!("{:.0}% more {what}", -100.0 * saved),
            _ => format!("{:.0}% less {what}", 100.0 * saved),
        }
    };
    let doubt = if gain.time_is_beyond_noise { "" } else { " (within noise)" };
    let mut amounts =
        vec![amount(gain.memory_saved, "memory"), amount(gain.time_saved, gain.time) + doubt];
    amounts.extend(gain.other_times_saved.iter().map(|&(time, saved)| amount(saved, time)));
    format!("Against the hash map: {}. That is {function_spec} against {spec}.", amounts.join(", "))
}

fn table(advice: &Advice, choices: &[Choice]) -> Sheet {
    let times = advice.group.times();
    let mut table = Sheet::new(["#", &format!("{}/key", advice.group.space_unit())], []);
    table.header.extend(times.iter().map(|&time| advice.group.metric(time).heading()));
    table.header.extend(["load factor", "runs", "configuration"].map(String::from));
    let mut rows: Vec<_> =
        choices.iter().zip(1u32..).map(|(choice, rank)| (choice.point, rank.to_string())).collect();
    // What the comparison with the hash map cites is shown, also if it is no choice.
    for cited in advice.against_hash_map.iter().flat_map(|gain| [gain.function, gain.map]) {
        if choices.iter().all(|choice| choice.point.spec != cited.spec) {
            rows.push((cited, String::new()));
        }
    }
    for (point, rank) in rows {
        let [load_factor, ..] = point.figures();
        let mut row = vec![rank, format!("{:.3}", point.space())];
        row.extend(times.iter().map(|&time| point.time_text(time)));
        row.extend([load_factor, point.measurements.len().to_string(), point.spec.short()]);
        table.rows.push(row);
    }
    table
}

fn lead_in_words(advice: &Advice) -> Option<String> {
    let margin = 100.0 * (advice.runner_up? - 1.0);
    let judgement = match (advice.lead?, advice.objective) {
        (Lead::Alone, _) => return None,
        (Lead::Unfinished, _) => "a setting that was left out could beat both",
        (Lead::BetterOtherwise, Objective::Space) => "a tie, and the first is better otherwise",
        (Lead::BetterOtherwise, _) => {
            return Some(format!(
                "The runner-up takes {:.1}% less, but within noise, and the first is better otherwise.",
                margin.abs()
            ));
        }
        (Lead::WithinNoise, Objective::Space) => "a tie",
        (_, Objective::Space) => "space has no noise",
        (Lead::TooFewRuns, _) => "too few runs to tell",
        (Lead::WithinNoise, _) => "the lead is within noise",
        (Lead::BeyondNoise, _) => "the lead is beyond noise (95% confidence)",
    };
    Some(format!("The runner-up takes {margin:.1}% more: {judgement}."))
}

fn not_minimal(advice: &Advice, first: &Choice) -> String {
    let slots = first.slots;
    let unused = first.slots.saturating_sub(advice.n);
    let meaning = format!(
        "The first is not minimal: an array for {} keys needs {slots} slots, {unused} of them unused.",
        advice.n
    );
    let Some(minimal) = &advice.best_minimal else {
        return format!("{meaning}\nNo minimal function of the run fits.");
    };
    let times = advice.group.times().into_iter().map(|time| {
        format!(", {} {}", minimal.point.time_text(time), advice.group.metric(time).heading())
    });
    format!(
        "{meaning}\nThe best minimal one, which --minimal gives, is {}: {:.3} bits/key{}.",
        minimal.point.spec.short(),
        minimal.bits_per_key,
        times.into_iter().collect::<String>()
    )
}

fn details(choice: &Choice, rank: usize) -> String {
    let library = if choice.library.is_empty() { "unknown" } else { &choice.library };
    let mut facts = format!(
        "{}, built in {}",
        units::total_bytes(choice.total_bytes),
        units::total_time(1e9 * choice.build_seconds)
    );
    if let (Some(licence), Some(saves)) = (choice.licence, choice.can_be_saved) {
        let saving = if saves { "can be saved and embedded" } else { "can't be saved or embedded" };
        facts += &format!("; {saving}; {licence}");
    }
    let mut lines = vec![format!("{rank}. library: {}", quoting::one_line(library, 300)), facts];
    lines.extend(
        choice
            .peak_build_bytes
            .map(|peak| format!("building needs {} beyond the keys", units::total_bytes(peak))),
    );
    lines.extend(
        choice
            .false_positive_rate
            .filter(|&rate| rate > 0.0)
            .map(|rate| format!("1 absent key in {:.0} gets a value", 1.0 / rate)),
    );
    let mut lines: Vec<_> = lines.iter().map(|line| wrap::paragraph(line, INDENT)).collect();
    for line in [&choice.run_command].into_iter().chain(&choice.export_command) {
        lines.push(command(&line.replacen(&choice.spec, &choice.short_spec, 1)));
    }
    lines.join(&format!("\n{INDENT}"))
}

/// The defaults matter only if nothing fits.
fn not_tried(untried: &NotTried, with_defaults: bool) -> Option<String> {
    let labels = |names: &[&str]| names.iter().map(|name| label(name)).join(", ");
    let mut lines = Vec::new();
    if !untried.methods.is_empty() {
        lines.push(format!("Not tried, or without a result: {}.", labels(&untried.methods)));
    }
    let mut unmeasured: Vec<_> = (untried.left_out > 0)
        .then(|| units::plural(untried.left_out, "configuration"))
        .into_iter()
        .collect();
    unmeasured.extend(
        untried
            .slower_than_ns_per_key
            .map(|ns| format!("all that take over {ns} ns per key to build")),
    );
    unmeasured.extend(untried.beyond_plan.as_ref().map(|_| "most settings beyond its plan".into()));
    if !unmeasured.is_empty() {
        let remedy = match untried.is_copy {
            true => {
                "A sweep of the same keys with this folder as its --plan, a new --out and a --budget"
            }
            false => "A larger --budget with the same --out",
        };
        lines.push(format!(
            "Not tried by the sweep: {}. {remedy} tries more.",
            unmeasured.join(", and ")
        ));
    }
    if let Some(line) = untried.defaults_command.as_ref().filter(|_| with_defaults) {
        lines.push(format!(
            "Not tried with their defaults, which may fit: {}.",
            labels(&untried.defaults)
        ));
        return Some(format!("{}\n{INDENT}{}", prose(&lines.join("\n")), command(line)));
    }
    (!lines.is_empty()).then(|| prose(&lines.join("\n")))
}
