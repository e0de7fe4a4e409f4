//! Following one setting through groups that differ in their keys or threads.

use super::chart::Dot;
use super::style;
use crate::analysis::growth::{Track, tracks};
use crate::analysis::{Group, Objective};
use phfbench_method::Style;

/// Those that have a point in every group.
pub fn whole(groups: &[Group]) -> Vec<Track<'_>> {
    let mut all = tracks(&Vec::from_iter(groups));
    all.retain(|track| track.len() == groups.len());
    all
}

/// Each method's that ends fastest. The greatest gain would favour settings that start slow.
pub fn fastest<'a>(tracks: &[Track<'a>], group: &Group, time: Objective) -> Vec<Track<'a>> {
    let last = |track: &Track| track[track.len() - 1].cost(time);
    let best = |method: &str| {
        let own = tracks.iter().filter(|it| it[0].spec.method == method && last(it).is_finite());
        own.min_by(|a, b| last(a).total_cmp(&last(b))).cloned()
    };
    group.methods().into_iter().filter_map(best).collect()
}

pub fn lines(
    tracks: &[Track],
    group: &Group,
    dots: impl Fn(&Track) -> Vec<Dot>,
) -> Vec<(Style, Vec<Dot>)> {
    tracks.iter().map(|it| (style::of(&it[0].spec.method, &group.outside), dots(it))).collect()
}

pub fn legend(tracks: &[Track], group: &Group) -> Vec<(String, Style)> {
    style::legend(tracks.iter().map(|track| &*track[0].spec.method), &group.outside)
}
