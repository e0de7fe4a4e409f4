//! Each method's one colour, marker and label.

use crate::contenders::credited_label;
use phfbench_competitors::find;
use phfbench_method::{Marker, Style};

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

/// Colours that none has. With the markers they make 35 pairs.
const SPARE_COLOURS: [u32; 7] =
    [0xE6007E, 0x1F2A8F, 0x7A9A01, 0x00B5D1, 0xFF6F61, 0x5C4000, 0xB000F0];

pub const SERIES_COUNT: usize = SERIES.len();

/// For series that are not methods.
pub fn series(index: usize) -> Style {
    SERIES[index % SERIES.len()]
}

/// A built-in method's own. An outside program's follows from its place among `outside`.
pub fn of(method: &str, outside: &[String]) -> Style {
    find(method).map(|method| method.info().style).unwrap_or_else(|| {
        let place = outside.iter().position(|name| name == method).unwrap_or(0);
        let (marker, filled) = SPARE_MARKERS[place % SPARE_MARKERS.len()];
        Style { colour: SPARE_COLOURS[place % SPARE_COLOURS.len()], marker, filled }
    })
}

pub fn legend<'a>(
    methods: impl IntoIterator<Item = &'a str>,
    outside: &[String],
) -> Vec<(String, Style)> {
    methods.into_iter().map(|method| (credited_label(method), of(method, outside))).collect()
}

/// Names a series within a figure.
pub fn key(style: Style) -> String {
    format!("{:06x}-{:?}-{}", style.colour, style.marker, u8::from(style.filled))
}

/// That share of the way to white.
pub fn lighter(colour: u32, share: f64) -> u32 {
    each_channel(colour, |channel| channel + share * (255.0 - channel))
}

/// For text, which needs more contrast than a line.
pub fn darker(colour: u32) -> u32 {
    each_channel(colour, |channel| 0.78 * channel)
}

fn each_channel(colour: u32, change: impl Fn(f64) -> f64) -> u32 {
    u32::from_be_bytes(colour.to_be_bytes().map(|channel| change(channel.into()) as u8)) & 0xFF_FFFF
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_outside_method_has_a_colour_and_a_marker_of_its_own() {
        let outside = ["a", "b", "c", "d", "e"].map(String::from);
        let mut taken: Vec<_> =
            phfbench_competitors::all().iter().map(|method| method.info().style).collect();
        for new in outside.iter().map(|name| of(name, &outside)) {
            for old in &taken {
                assert!(
                    old.colour != new.colour
                        && (old.marker, old.filled) != (new.marker, new.filled)
                );
            }
            taken.push(new);
        }
    }
}
