//! Values as people type them. clap puts the flag and the value in front of each error.

use crate::keys::{MAX_KEY_BYTES, MAX_KEYS};
use crate::results::Shard;
use anyhow::{Context, Result, ensure};
use std::ops::RangeInclusive;
use std::time::Duration;

const MAX_LIST: usize = 1000;
const MAX_DURATION: Duration = Duration::from_secs(365 * 24 * 3600);

fn number(text: &str) -> Option<f64> {
    text.trim().replace('_', "").parse().ok().filter(|number: &f64| number.is_finite())
}

/// A number with k, M, G or T, which count in powers of `base`.
fn scaled(text: &str, base: f64) -> Option<f64> {
    let text = text.trim().to_ascii_lowercase();
    let suffixed =
        |(suffix, power): (char, i32)| Some(number(text.strip_suffix(suffix)?)? * base.powi(power));
    number(&text).or_else(|| "kmgt".chars().zip(1..).find_map(suffixed))
}

fn whole(value: Option<f64>, least: u64, most: u64) -> Result<u64> {
    let fits = |value: &f64| {
        (value - value.round()).abs() < 1e-5
            && (least as f64..=most as f64).contains(&value.round())
    };
    let value = value
        .filter(fits)
        .with_context(|| format!("it must be a whole number from {least} to {most}"))?;
    Ok(value.round() as u64)
}

pub fn count(text: &str) -> Result<u64> {
    whole(scaled(text, 1000.0), 1, MAX_KEYS)
        .map_err(|error| anyhow::anyhow!("{error}, such as 5000000, 5_000_000, 5M or 5e6"))
}

/// Exact also beyond 2⁵³, if it is given in digits.
pub fn step(text: &str) -> Result<u64> {
    match text.trim().replace('_', "").parse() {
        Ok(step @ 1..) => Ok(step),
        _ => whole(scaled(text, 1000.0), 1, 1 << 53),
    }
}

/// From 1 to `MOST`.
pub fn up_to<const MOST: u64>(text: &str) -> Result<usize> {
    between::<1, MOST>(text)
}

pub fn between<const LEAST: u64, const MOST: u64>(text: &str) -> Result<usize> {
    Ok(whole(number(text), LEAST, MOST)? as usize)
}

pub fn bytes(text: &str) -> Result<u64> {
    let bytes = scaled(text.trim().trim_end_matches(['b', 'B']).trim_end_matches('i'), 1024.0);
    let bytes = bytes.filter(|bytes| (1024.0 * 1024.0..1e18).contains(bytes));
    Ok(bytes.context("it must be a size of at least 1M, such as 512M or 8G")? as u64)
}

pub fn duration(text: &str) -> Result<Duration> {
    let seconds = number(text).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let duration = seconds.or(humantime::parse_duration(text).ok());
    let duration = duration.filter(|duration| !duration.is_zero() && *duration <= MAX_DURATION);
    duration.context("it must be a time above zero and up to a year, such as 500ms, 30s, 10m or 2h")
}

pub fn positive(text: &str) -> Result<f64> {
    number(text).filter(|&number| number > 0.0).context("it must be a number above 0")
}

fn within(value: Option<f64>, range: RangeInclusive<f64>) -> Result<f64> {
    value
        .filter(|value| range.contains(value))
        .with_context(|| format!("it must be a number from {} to {}", range.start(), range.end()))
}

pub fn share(text: &str) -> Result<f64> {
    within(number(text), 0.0..=1.0)
}

pub fn percentage(text: &str) -> Result<f64> {
    let value = match text.trim().strip_suffix('%') {
        Some(percent) => number(percent)
            .map(|percent| percent / 100.0)
            .filter(|share| (0.0..=100.0).contains(share)),
        None => number(text).filter(|share| (0.0..1.0).contains(share)),
    };
    value.context("it must be a percentage such as 10%, or a fraction below 1 such as 0.1")
}

pub fn part_of_all(text: &str) -> Result<f64> {
    let share = percentage(text).ok().filter(|&share| share <= 1.0);
    share.context("it must be a percentage from 0% to 100%")
}

pub fn key_lengths(text: &str) -> Result<RangeInclusive<usize>> {
    let (least, most) = text.split_once("..").unwrap_or((text, text));
    let length = |text: &str| whole(number(text.trim_start_matches('=')), 1, MAX_KEY_BYTES as u64);
    let lengths = length(least)? as usize..=length(most)? as usize;
    ensure!(!lengths.is_empty(), "the shorter length must come first, as in 10..50");
    Ok(lengths)
}

pub fn shard(text: &str) -> Result<Shard> {
    let parts = text
        .split_once('/')
        .and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
    let shard = parts.map(|(index, count)| Shard { index, count });
    let shard =
        shard.filter(|shard| (1..=shard.count).contains(&shard.index) && shard.count <= 1000);
    shard.context("it must be I/N with I from 1 to N and N up to 1000, such as 1/3")
}

/// Ascending and distinct.
#[derive(Debug, Clone, Default)]
pub struct List(pub Vec<f64>);

/// `0.4,0.5` or `0.3..0.6:0.05`.
fn list(text: &str, check: impl Fn(Option<f64>) -> Result<f64>) -> Result<List> {
    let mut values = Vec::new();
    let value = |text: &str| {
        check(scaled(text, 1000.0)).map_err(|error| anyhow::anyhow!("at `{text}`: {error}"))
    };
    for item in text.split(',') {
        let Some((first, rest)) = item.split_once("..") else {
            values.push(value(item)?);
            continue;
        };
        let (last, step) =
            rest.split_once(':').context("a range needs a step, as in 0.3..0.6:0.05")?;
        let first = value(first)?;
        let last = value(last)?;
        let step = scaled(step, 1000.0)
            .filter(|&step| step > 0.0)
            .context("a range's step must be above 0")?;
        ensure!(first <= last, "a range must ascend");
        let steps = (((last - first) / step + 1e-6) as usize).min(MAX_LIST);
        for index in 0..=steps {
            values
                .push(check(Some(((first + index as f64 * step).min(last) * 1e9).round() / 1e9))?);
        }
    }
    ensure!(values.len() <= MAX_LIST, "a list may have at most {MAX_LIST} values");
    values.sort_by(f64::total_cmp);
    values.dedup();
    Ok(List(values))
}

pub fn shares(text: &str) -> Result<List> {
    list(text, |value| within(value, 0.0..=1.0))
}

pub fn load_factors(text: &str) -> Result<List> {
    let list = list(text, |value| within(value, sichash::ALPHAS))?;
    ensure!(list.0.len() <= 60, "there may be at most 60 load factors, as each gets a panel");
    Ok(list)
}

pub fn bucket_sizes(text: &str) -> Result<List> {
    let (least, most) = sichash::BUCKET_SIZES.into_inner();
    list(text, |value| Ok(whole(value, least as u64, most as u64)? as f64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_read_as_people_type_them() {
        for text in ["5000000", "5_000_000", "5M", "5m", "5000k", "5e6", "0.005G"] {
            assert_eq!(count(text).unwrap(), 5_000_000, "{text}");
        }
        for text in ["0", "-1", "1.5", "nan", "inf", "1e30", "", "M", "5X", "५"] {
            assert!(count(text).is_err(), "{text}");
        }
    }

    #[test]
    fn ranges_include_their_end_without_rounding_errors() {
        assert_eq!(shares("0.3..0.6:0.1,0.05").unwrap().0, [0.05, 0.3, 0.4, 0.5, 0.6]);
        for text in ["0..1", "0..1:0", "0..1:1e-12", "1..0:0.1", "0..2:1", "0.5,"] {
            assert!(shares(text).is_err(), "{text}");
        }
    }

    #[test]
    fn sizes_times_and_percentages_take_their_usual_units() {
        assert_eq!(["8G", "8gb", "8GiB", "8192M"].map(|text| bytes(text).unwrap()), [8 << 30; 4]);
        assert_eq!(
            ["90", "90s", "1m30s", "1.5m"].map(|text| duration(text).unwrap().as_secs()),
            [90; 4]
        );
        assert_eq!(["10%", "0.1"].map(|text| percentage(text).unwrap()), [0.1; 2]);
        assert!(duration("0s").is_err() && duration("1e30").is_err() && percentage("10").is_err());
    }
}
