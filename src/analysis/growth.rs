//! A configuration's figures at several sizes, and estimates for a size that was not measured.

use super::{Estimate, Group, Objective, Point};
use crate::results::{Measurement, Spec};
use std::collections::BTreeMap;

/// One configuration's points, by ascending size. There are at least two.
pub type Track<'a> = Vec<&'a Point>;

/// `groups` differ only in their sizes, which ascend.
pub fn tracks<'a>(groups: &[&'a Group]) -> Vec<Track<'a>> {
    let mut by_spec: BTreeMap<&Spec, Track> = BTreeMap::new();
    for point in groups.iter().flat_map(|group| &group.points) {
        by_spec.entry(&point.spec).or_default().push(point);
    }
    by_spec.into_values().filter(|track| track.len() > 1).collect()
}

/// A point whose space, build memory and build time are estimates.
pub struct Projection<'a> {
    /// Its query times are those of `nearest`.
    pub point: Point,
    /// The measured point whose size is nearest.
    pub nearest: &'a Point,
}

/// It follows the two sizes around `n`, or the two at that end.
pub fn project<'a>(track: &Track<'a>, n: u64) -> Projection<'a> {
    let above = track.partition_point(|point| point.n < n).clamp(1, track.len() - 1);
    let [smaller, larger] = [track[above - 1], track[above]];
    let [from, to, wanted] = [smaller.n, larger.n, n].map(|size| size as f64);
    // 0 at the smaller size, and 1 at the larger.
    let along = (wanted / from).ln() / (to / from).ln();
    let nearest = if along < 0.5 { smaller } else { larger };
    // A total is a fixed part, and a part for each key.
    let affine = |of_smaller: f64, of_larger: f64| {
        let for_each_key = ((of_larger * to - of_smaller * from) / (to - from)).max(0.0);
        let fixed = (of_larger - for_each_key) * to;
        (for_each_key + fixed / wanted).max(0.5 * of_smaller.min(of_larger))
    };
    // Caches make a key dearer as the set grows. Beyond the largest size it never gets cheaper.
    let mut build = smaller.build() * (larger.build() / smaller.build()).powf(along);
    if along > 1.0 {
        build = build.max(larger.build());
    }
    let peak = |point: &Point| point.median_of(|build| build.peak_bytes_per_key);
    let measurement = Measurement {
        bits_per_key: affine(smaller.function_bits(), larger.function_bits()),
        peak_bytes_per_key: peak(smaller).zip(peak(larger)).map(|(a, b)| affine(a, b)),
        ..Measurement::default()
    };
    let mut point = Point {
        n,
        bits: affine(smaller.bits, larger.bits),
        measurements: vec![measurement],
        ..nearest.clone()
    };
    point.times.insert(Objective::Build, Estimate::new(build, None));
    Projection { point, nearest }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::points;
    use crate::analysis::simulation::row;
    use crate::results::{Row, Times};

    /// With 2 bits for each key and a million beside, and a time that doubles with ten times the keys.
    fn projected(n: u64) -> Point {
        let rows = [(1_000_000, 3.0, 50.0), (10_000_000, 2.1, 100.0)];
        let rows = rows.map(|(n, bits, ns)| Row { n, ..row("m", 1.0, bits, ns) });
        project(&points(&rows, Times::Raw).iter().collect(), n).point
    }

    #[test]
    fn a_fixed_part_fades_and_time_goes_on_growing_but_a_query_is_not_guessed() {
        let far = projected(100_000_000);
        assert!((far.bits - 2.01).abs() < 1e-9 && (far.build() - 200.0).abs() < 1e-6);
        assert_eq!(far.query(), 100.0);
        assert!((projected(2_000_000).bits - 2.5).abs() < 1e-9);
    }
}
