//! Each method's one colour, marker and label.

use phfbench_competitors::{Marker, Style, find};

pub const GREY: u32 = 0x555555;

/// From the palette of Okabe and Ito, which colour-blind readers can tell apart.
const SERIES: [Style; 8] = [
    Style::solid(0x0072B2, Marker::Square),
    Style::solid(0xD55E00, Marker::TriangleUp),
    Style::solid(0xCC79A7, Marker::Diamond),
    Style::solid(0x009E73, Marker::Circle),
    Style::hollow(0xB57F00, Marker::TriangleDown),
    Style::hollow(0x000000, Marker::Star),
    Style::solid(0x3FA7E0, Marker::Plus),
    Style::solid(0x882255, Marker::Cross),
];

/// Markers that no built-in method has.
const SPARE_MARKERS: [(Marker, bool); 5] = [
    (Marker::Hourglass, true),
    (Marker::Bowtie, true),
    (Marker::Hourglass, false),
    (Marker::Bowtie, false),
    (Marker::TriangleLeft, true),
];

pub const SERIES_COUNT: usize = SERIES.len();

/// For series that are not methods.
pub fn series(index: usize) -> Style {
    SERIES[index % SERIES.len()]
}

/// An outside program's style follows from its name, so it is the same in every figure.
pub fn of(method: &str) -> Style {
    find(method).map(|method| method.info().style).unwrap_or_else(|| {
        let hash = xxhash_rust::xxh3::xxh3_64(method.as_bytes());
        let (marker, filled) = SPARE_MARKERS[(hash >> 32) as usize % SPARE_MARKERS.len()];
        Style { colour: series(hash as u32 as usize).colour, marker, filled }
    })
}

pub fn label(method: &str) -> String {
    find(method).map_or(method, |method| method.info().label).into()
}

pub fn legend<'a>(methods: impl IntoIterator<Item = &'a str>) -> Vec<(String, Style)> {
    methods.into_iter().map(|method| (label(method), of(method))).collect()
}
