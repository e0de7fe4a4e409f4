//! The advice, for a reader.

use crate::analysis::advice::hash_map::Gain;
use crate::analysis::advice::{Advice, Choice, NotTried};
use crate::analysis::{Lead, Objective};
use crate::contenders::{OWN_VARIANT, label};
use crate::report::{caveats::VARIANTS, words};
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
    let title = advice.group.title();
    let mut paragraphs = Vec::new();
    match (advice.choices.first(), &advice.nearest) {
        (Some(first), _) => {
            let need = words::winner(advice.group.metric(advice.objective));
            let method = quoting::one_line(&label(first.method), 60);
            let doubt = doubt(advice);
            let is_title = matches!(advice.objective, Objective::Balance | Objective::Space);
            let role = if is_title { "as" } else { "for" };
            let verdict = prose(&format!("Take {method} {role} the {need} ({title}).{doubt}"));
            paragraphs.push(format!("{verdict}\n{INDENT}{}", details(first)));
            paragraphs.push(table(advice, &advice.choices).terminal());
        }
        (None, Some(nearest)) => {
            let misses = nearest.misses.join(", and ");
            let verdict = prose(&format!("Nothing fits ({title}).\nThe nearest has {misses}."));
            paragraphs.push(format!("{verdict}\n{INDENT}{}", details(nearest)));
            paragraphs.push(table(advice, std::slice::from_ref(nearest)).terminal());
        }
        (None, None) => paragraphs.push("Nothing fits: no sound setting has that time.".into()),
    }
    let mut remarks = advice.choices.first().map_or(Vec::new(), |first| remarks(advice, first));
    remarks.extend(advice.notes.iter().map(|note| prose(note)));
    remarks.extend(not_tried(&advice.not_tried, advice.choices.is_empty()));
    paragraphs.extend((!remarks.is_empty()).then(|| remarks.join("\n")));
    paragraphs.join("\n\n")
}

/// It follows the verdict's sentence.
fn doubt(advice: &Advice) -> String {
    let tied = advice.tied_with.iter().map(|method| label(method)).join(", ");
    match advice.lead {
        None | Some(Lead::BeyondNoise) => String::new(),
        Some(Lead::WithinNoise) => format!(" It is tied within noise with {tied}."),
        Some(Lead::TooFewRuns) => " It has too few runs to be sure.".into(),
        Some(Lead::Unfinished | Lead::Narrow) => {
            " A setting that was left out could beat it.".into()
        }
    }
}

fn remarks(advice: &Advice, first: &Choice) -> Vec<String> {
    let mut remarks = Vec::new();
    let mut gains = Vec::new();
    for specialist in &advice.specialists {
        let flag = specialist.objective.of_function().name();
        let percent = 100.0 * specialist.saved;
        gains.push(format!("{flag} {percent:.0}% ({})", label(&specialist.method)));
    }
    if !gains.is_empty() {
        remarks.push(prose(&format!("Another --optimize would save: {}.", gains.join(", "))));
    }
    if advice.objective == Objective::Batch && first.point.lacks_batches() {
        remarks.push(prose(
            "The first has no batch interface, so its time is that of its plain loop.",
        ));
    }
    if advice.choices[1..].iter().any(|choice| choice.is_own_variant) {
        remarks.push(prose(VARIANTS));
    }
    if advice.group.table.is_some() {
        remarks.extend(beside_hash_maps(advice));
        return remarks;
    }
    remarks.extend((!first.minimal).then(|| prose(&not_minimal(advice, first))));
    remarks.push(prose(
        "A function stores no keys or values; --table keys measures it as a whole map.",
    ));
    remarks
}

fn beside_hash_maps(advice: &Advice) -> Vec<String> {
    let mut remarks = Vec::new();
    if let Some(gain) = &advice.against_std_hash_map {
        let keep = if gain.hash_map_is_as_good { "Keep your hash map. " } else { "" };
        remarks.push(prose(&format!("{keep}{}", gain_in_words(gain, "std's HashMap"))));
    }
    if let Some(gain) = &advice.against_hash_map {
        remarks.push(prose(&gain_in_words(gain, "the best hash map")));
        let line = advice.hash_map_export_command.iter();
        remarks.extend(line.map(|line| format!("{INDENT}{}", command(line))));
    }
    if remarks.is_empty() {
        remarks.push(prose("To compare, a run needs a function, and `stdhashmap` or `hashmap`."));
    }
    remarks
}

fn gain_in_words(gain: &Gain, map: &str) -> String {
    let function = label(&gain.function.spec.method);
    if gain.too_few_runs {
        return format!("There are too few runs to set {function} against {map}.");
    }
    if gain.hash_map_is_as_good {
        return format!("{function} gains nothing over {map}.");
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
    format!("{function} against {map}: {}.", amounts.join(", "))
}

fn table(advice: &Advice, choices: &[Choice]) -> Sheet {
    let times = advice.group.times();
    let mut table = Sheet::new(["#", &format!("{}/key", advice.group.space_unit())], []);
    table.header.extend(times.iter().map(|&time| advice.group.metric(time).heading()));
    table.header.extend(["load factor", "runs", "configuration"].map(String::from));
    let mut rows: Vec<_> =
        choices.iter().zip(1u32..).map(|(choice, rank)| (choice.point, rank.to_string())).collect();
    // What the comparisons with hash maps cite is shown, also if it is no choice.
    let gains = advice.against_hash_map.iter().chain(&advice.against_std_hash_map);
    for cited in gains.flat_map(|gain| [gain.function, gain.map]) {
        if rows.iter().all(|(shown, _)| shown.spec != cited.spec) {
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

fn details(choice: &Choice) -> String {
    let library = if choice.library.is_empty() { "unknown" } else { &choice.library };
    let mut library = format!("library: {}", quoting::one_line(library, 300));
    let mut facts = format!(
        "{}, built in {}",
        units::total_bytes(choice.total_bytes),
        units::total_time(1e9 * choice.build_seconds)
    );
    if let Some(peak) = choice.peak_build_bytes {
        facts += &format!(" with {} beyond the keys", units::total_bytes(peak));
    }
    if let (Some(licence), Some(saves)) = (choice.licence, choice.can_be_saved) {
        let saving = if saves { "can be saved and embedded" } else { "can't be saved or embedded" };
        facts += &format!("; {saving}");
        library += &format!("; {licence}");
    }
    library.extend(choice.crates.map(|crates| format!("; {crates} crates")));
    let mut lines = vec![library, facts];
    lines.extend(choice.is_own_variant.then(|| format!("this setting is {OWN_VARIANT}")));
    lines.extend(choice.fragility.map(|fragility| format!("it {fragility}")));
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
            false => "A larger --budget",
        };
        lines.push(format!("Not tried: {}. {remedy} tries more.", unmeasured.join(", and ")));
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
