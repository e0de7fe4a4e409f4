//! How much faster construction is with more threads.

use super::chart::{Dot, Figure, Mark, Panel, throughput};
use super::pareto::THROUGHPUT;
use super::{Axis, Exhibit, style, tracks};
use crate::analysis::growth::Track;
use crate::analysis::{Group, Objective, Point};
use crate::text::{Sheet, units};

/// One for each size at which a configuration was measured with several thread limits.
pub fn exhibits(groups: &[Group]) -> Vec<Exhibit> {
    let mut exhibits = Vec::new();
    for of_size in groups.chunk_by(|a, b| a.n == b.n) {
        let mut name = String::from("speed-up");
        if of_size.len() < groups.len() {
            name += &format!("-n{}", units::count(of_size[0].n));
        }
        let all = tracks::whole(of_size);
        if of_size.len() > 1 && !all.is_empty() {
            let shown = tracks::fastest(&all, &of_size[0], Objective::Build);
            exhibits.push(Exhibit::figure(name, figure(&shown, of_size)).with_data(table(&all)));
        }
    }
    exhibits
}

fn interval(first: &Point, point: &Point) -> Option<(f64, f64)> {
    let [before, after] = [first, point].map(|point| point.times[&Objective::Build]);
    before.ratio_to(&after, 0.05).filter(|_| first.thread_limit != point.thread_limit)
}

fn figure(shown: &[Track], groups: &[Group]) -> Figure {
    let first = &groups[0];
    let x = Axis::of_counts("Threads", groups.iter().map(|group| group.thread_limit as u64));
    let rate = |point: &&Point| {
        Dot::of_point(point.thread_limit as f64, point, Objective::Build, throughput)
    };
    let gains = |track: &Track| {
        let gain = |point: &&Point| Dot {
            y: track[0].build() / point.build(),
            interval: interval(track[0], point),
            ..rate(point)
        };
        track.iter().map(gain).collect()
    };
    let label = format!("Times as fast as with {}", units::plural(first.thread_limit, "thread"));
    let mut speed_up = Panel::of_lines("speed-up", &x, &label, tracks::lines(shown, first, gains));
    let [least, most] = [first, &groups[groups.len() - 1]].map(|group| group.thread_limit as f64);
    let to = (most, most / least);
    speed_up.y = Axis::logarithmic(&label, [speed_up.y.min, speed_up.y.max, to.1]);
    speed_up.marks.insert(0, Mark::Rule { from: (least, 1.0), to, colour: style::GREY, label: "" });
    let rates = tracks::lines(shown, first, |track| track.iter().map(rate).collect());
    Figure {
        title: format!("Construction with several threads: n = {}", units::count(first.n)),
        caption: "Each line is the method's setting that builds fastest with the most threads, among those measured \
             with every number. The dashed line is ideal.".into(),
        columns: 2,
        panels: vec![speed_up, Panel::of_lines("throughput", &x, THROUGHPUT, rates)],
        legend: tracks::legend(shown, first),
    }
}

fn table(series: &[Track]) -> Sheet {
    let mut rows = Vec::new();
    for points in series {
        for point in points {
            let figures =
                [point.thread_limit as f64, point.build(), points[0].build() / point.build()];
            let ends = interval(points[0], point).map(<[f64; 2]>::from);
            let mut row = vec![point.spec.method.clone(), point.spec.config.clone()];
            row.extend(figures.map(|figure| units::rounded(figure, 3)));
            row.extend(ends.map(|ends| ends.map(|end| units::rounded(end, 3))).unwrap_or_default());
            rows.push(row);
        }
    }
    Sheet::of_columns("method config thread_limit build_ns_per_key speed_up low high", rows)
}
