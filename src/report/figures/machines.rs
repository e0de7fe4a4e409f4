//! The fronts of several machines next to each other, relative to a reference.

use super::chart::{Dot, Emphasis, Figure, Mark, Panel};
use super::{Axis, Choice, space_axis, style};
use crate::analysis::machines::Side;
use crate::analysis::{Objective, Point, front};
use crate::contenders::label;
use crate::report::words;
use crate::text::units;
use itertools::Itertools;

/// A row of panels for each load factor, and a column for each machine.
pub fn figure(sides: &[Side], load_factors: &[f64], time: Objective, choice: &Choice) -> Figure {
    let drawn = sides[0].group.only(|point| choice.takes(point));
    let reference = label(&sides[0].reference);
    let mut panels = Vec::new();
    for &load_factor in load_factors {
        let fronts: Vec<_> =
            sides.iter().map(|side| fronts(side, &drawn.methods(), load_factor, time)).collect();
        let x = space_axis(sides, &fronts, time, choice);
        let mut heights = vec![1.0];
        for (side, fronts) in sides.iter().zip(&fronts) {
            let inside = fronts.iter().flatten().filter(|point| point.space() <= x.max);
            let reference_time = side.reference_time(time);
            heights.extend(inside.map(|point| reference_time / point.cost(time)));
        }
        let y = Axis::logarithmic(&format!("Times as fast as {reference}"), heights);
        for (side, fronts) in sides.iter().zip(&fronts) {
            let level =
                Mark::Rule { from: (x.min, 1.0), to: (x.max, 1.0), colour: style::GREY, label: "" };
            panels.push(Panel {
                title: format!("machine {}, {}", side.name, units::load_factor(load_factor)),
                x: x.clone(),
                y: y.clone(),
                marks: [level].into_iter().chain(lines(side, fronts, time, choice)).collect(),
            });
        }
    }
    let machines = sides.iter().map(|side| format!("{} is {}", side.name, side.machine)).join("; ");
    Figure {
        title: format!(
            "{} on several machines: {}",
            words::title(drawn.metric(time)),
            drawn.title()
        ),
        caption: format!(
            "Higher and further left is better. Each machine's times are relative to its own best time for \
            {reference}. {machines}."
        ),
        columns: sides.len(),
        panels,
        legend: style::legend(drawn.methods(), &drawn.outside),
    }
}

type Fronts<'a> = Vec<Vec<&'a Point>>;

fn fronts<'a>(side: &'a Side, methods: &[&str], load_factor: f64, time: Objective) -> Fronts<'a> {
    let all = methods.iter().map(|method| side.group.front_of(method, load_factor, time));
    all.filter(|front| !front.is_empty()).collect()
}

/// One for all machines.
fn space_axis(sides: &[Side], of_sides: &[Fronts], time: Objective, choice: &Choice) -> Axis {
    let label = words::axis(sides[0].group.metric(Objective::Space));
    if let Some((least, most)) = choice.space {
        return Axis::between(&label, least, most);
    }
    let all: Vec<f64> = of_sides.iter().flatten().flatten().map(|point| point.space()).collect();
    let leaders = of_sides.iter().flat_map(|fronts| front(fronts.iter().flatten().copied(), time));
    space_axis::around_contest(&label, &all, leaders.map(Point::space), 0.0)
}

/// The strongest last, and so on top.
fn lines(side: &Side, fronts: &Fronts, time: Objective, choice: &Choice) -> Vec<Mark> {
    let overall = front(fronts.iter().flatten().copied(), time);
    let emphasis = |method: &String| {
        let leads = match &choice.highlight {
            Some(chosen) => chosen == method,
            None => overall.iter().any(|point| point.spec.method == *method),
        };
        if leads { Emphasis::Leading } else { Emphasis::Usual }
    };
    let reference_time = side.reference_time(time);
    let dot = |point: &&Point| Dot::of_point(point.space(), point, time, |ns| reference_time / ns);
    let mut marks = Vec::new();
    for front in fronts.iter().sorted_by_key(|front| emphasis(&front[0].spec.method)) {
        let method = &front[0].spec.method;
        let style = style::of(method, &side.group.outside);
        let dots = front.iter().map(dot).collect();
        marks.push(Mark::Front(style, dots, emphasis(method), label(method)));
    }
    marks
}
