//! How much faster construction is with more threads.

use super::chart::{Dot, Figure, Mark, Panel};
use super::{Axis, Exhibit, style};
use crate::analysis::{Group, Objective, Point};
use crate::text::{Sheet, units};
use std::collections::BTreeMap;

/// One for each size at which a configuration was measured with several thread limits.
pub fn exhibits(groups: &[Group]) -> Vec<Exhibit> {
    let sizes: Vec<_> = groups.chunk_by(|a, b| a.n == b.n).collect();
    let exhibit = |groups: &&[Group]| {
        let suffix = if sizes.len() > 1 {
            format!("-n{}", units::count(groups[0].n))
        } else {
            String::new()
        };
        let series = series(groups);
        let shown = best_of_each_method(&series, groups[0].methods());
        (!shown.is_empty()).then(|| {
            Exhibit::figure(format!("speed-up{suffix}"), figure(&shown, groups))
                .with_data(table(&series))
        })
    };
    sizes.iter().filter_map(exhibit).collect()
}

/// The points of each configuration that every group has, by ascending threads.
fn series(groups: &[Group]) -> Vec<Vec<&Point>> {
    let mut by_spec: BTreeMap<_, Vec<&Point>> = BTreeMap::new();
    for point in groups.iter().flat_map(|group| &group.points) {
        by_spec.entry(&point.spec).or_default().push(point);
    }
    by_spec
        .into_values()
        .filter(|points| points.len() == groups.len() && points.len() > 1)
        .collect()
}

/// The series that ends fastest. The best speed-up would favour settings that start slow.
fn best_of_each_method<'a>(
    series: &'a [Vec<&'a Point>],
    methods: Vec<&str>,
) -> Vec<&'a [&'a Point]> {
    let last = |points: &[&Point]| points[points.len() - 1].build();
    let best = |method| {
        let own = series.iter().filter(|points| points[0].spec.method == method);
        own.map(Vec::as_slice).min_by(|a, b| last(a).total_cmp(&last(b)))
    };
    methods.into_iter().filter_map(best).collect()
}

fn interval(first: &Point, point: &Point) -> Option<(f64, f64)> {
    let [before, after] = [first, point].map(|point| point.times[&Objective::Build]);
    before.ratio_to(&after, 0.05).filter(|_| first.thread_limit != point.thread_limit)
}

fn figure(shown: &[&[&Point]], groups: &[Group]) -> Figure {
    let threads: Vec<_> = groups.iter().map(|group| group.thread_limit as f64).collect();
    let x = Axis::of_counts("Threads", groups.iter().map(|group| group.thread_limit as u64));
    let panel =
        |title: &str, label: &str, dot: &dyn Fn(&Point, &Point) -> Dot, ideal: Option<f64>| {
            let dots = |points: &&[&Point]| {
                points.iter().map(|point| dot(points[0], point)).collect::<Vec<_>>()
            };
            let y =
                Axis::logarithmic(label, shown.iter().flat_map(dots).map(|dot| dot.y).chain(ideal));
            let rule = |ideal| Mark::Rule {
                from: (threads[0], 1.0),
                to: (threads[0] * ideal, ideal),
                colour: style::GREY,
                label: "",
            };
            let lines = shown.iter().map(|points| {
                Mark::Line(style::of(&points[0].spec.method, &groups[0].outside), dots(points))
            });
            Panel {
                title: title.into(),
                x: x.clone(),
                y,
                marks: ideal.map(rule).into_iter().chain(lines).collect(),
            }
        };
    let throughput = |_: &Point, point: &Point| {
        Dot::of_point(point.thread_limit as f64, point, Objective::Build, super::chart::throughput)
    };
    let speed_up = |first: &Point, point: &Point| Dot {
        y: first.build() / point.build(),
        interval: interval(first, point),
        ..throughput(first, point)
    };
    let base = units::plural(groups[0].thread_limit, "thread");
    Figure {
        title: format!("Construction with several threads: n = {}", units::count(groups[0].n)),
        notes: Vec::new(),
        caption: format!(
            "Each line is the method's setting that builds fastest with the most threads, among those measured \
             with every number. The dashed line is ideal. {}",
            super::chart::UNCERTAINTY
        ),
        columns: 2,
        panels: vec![
            panel(
                "speed-up",
                &format!("Times as fast as with {base}"),
                &speed_up,
                Some(threads[threads.len() - 1] / threads[0]),
            ),
            panel("throughput", super::pareto::THROUGHPUT, &throughput, None),
        ],
        legend: style::legend(
            shown.iter().map(|points| points[0].spec.method.as_str()),
            &groups[0].outside,
        ),
    }
}

fn table(series: &[Vec<&Point>]) -> Sheet {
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
