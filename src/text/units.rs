//! Numbers as people read them.

/// 5000000 as `5M`; a count that is not round keeps its digits.
pub fn count(count: u64) -> String {
    let units = [(1_000_000_000, "G"), (1_000_000, "M"), (1000, "k")];
    match units.into_iter().find(|&(unit, _)| count >= unit && count.is_multiple_of(unit)) {
        Some((unit, suffix)) => format!("{}{suffix}", count / unit),
        None => count.to_string(),
    }
}

/// `1 key`, `2 keys`.
pub fn plural(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn bytes(bytes: u64) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    let (shift, unit) = units.into_iter().find(|(shift, _)| bytes >> shift > 0).unwrap_or((0, "B"));
    format!("{} {unit}", rounded(bytes as f64 / (1u64 << shift) as f64, 1))
}

/// To two or three digits: `73 KB`, `1.2 MB`.
pub fn total_bytes(bytes: f64) -> String {
    in_best_unit(bytes, &["B", "KB", "MB", "GB", "TB"])
}

pub fn total_time(nanoseconds: f64) -> String {
    in_best_unit(nanoseconds, &["ns", "µs", "ms", "s"])
}

/// Each unit is a thousand of the one before.
fn in_best_unit(mut value: f64, units: &[&str]) -> String {
    let mut unit = 0;
    while value >= 999.5 && unit + 1 < units.len() {
        (value, unit) = (value / 1000.0, unit + 1);
    }
    format!("{} {}", rounded(value, i32::from(value < 10.0)), units[unit])
}

pub fn seconds(seconds: f64) -> String {
    match seconds.round() as u64 {
        ..60 => format!("{} s", rounded(seconds, 2)),
        whole @ ..3600 => format!("{} min {} s", whole / 60, whole % 60),
        whole => format!("{} h {} min", whole / 3600, whole / 60 % 60),
    }
}

/// At most `places` decimals, without trailing zeros.
pub fn rounded(value: f64, places: i32) -> String {
    let scale = 10f64.powi(places);
    ((value * scale).round() / scale + 0.0).to_string()
}

/// A time to the precision that its noise deserves.
pub fn nanoseconds(value: f64) -> String {
    format!("{value:.*}", usize::from(value < 100.0))
}

/// A panel's name.
pub fn load_factor(least: f64) -> String {
    match least {
        ..=0.0 => "any load factor".into(),
        1.0.. => "minimal".into(),
        _ => format!("load factor ≥ {least}"),
    }
}
