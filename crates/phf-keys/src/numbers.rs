//! Whole numbers as programs and spreadsheets write them.

use crate::{Format, Sink, one_line};
use anyhow::{Context, Result, bail, ensure};

/// Beyond this, a number that went through a float has lost digits.
const EXACT_FLOATS: u128 = 1 << 53;

/// Below this, not even C's `%g` drops a digit.
const ALWAYS_EXACT: u128 = 1_000_000;

const FORMS: &str = "it is no whole number of up to 128 bits, in decimal or after `0x`; bare hexadecimal needs --key-format hex";

/// Turns numbers into keys of 8 bytes for as long as all fit one type, `u64` or `i64`, and then
/// into keys of 16. Negative ones are in two's complement.
#[derive(Default)]
pub struct Numbers {
    pub is_wide: bool,
    is_hex: bool,
    largest: u128,
    /// The magnitude of the most negative.
    lowest: u128,
}

impl Numbers {
    pub fn new(format: Format) -> Self {
        Self {
            is_wide: format == format.widened(),
            is_hex: format.widened() == Format::WideHex,
            ..Self::default()
        }
    }

    pub fn push(&mut self, line: u64, text: &[u8], sink: &mut impl Sink) -> Result<()> {
        let place = || format!("line {line}: `{}`", one_line(&String::from_utf8_lossy(text), 48));
        let (is_negative, magnitude) =
            if self.is_hex { parse_hex(text) } else { parse(text) }.with_context(place)?;
        let were_signed = self.lowest > 0;
        let extreme = if is_negative { &mut self.lowest } else { &mut self.largest };
        *extreme = magnitude.max(*extreme);
        if !self.is_wide && !self.fit(64) {
            sink.widen(were_signed).with_context(place)?;
            self.is_wide = true;
        }
        ensure!(self.fit(128), "{}: with it the numbers fit neither u128 nor i128", place());
        let bytes = if is_negative { magnitude.wrapping_neg() } else { magnitude }.to_le_bytes();
        sink.key(line, &bytes[..if self.is_wide { 16 } else { 8 }])
    }

    fn fit(&self, bits: u32) -> bool {
        let half = 1 << (bits - 1);
        match self.lowest {
            0 => self.largest / 2 < half,
            _ => self.largest < half && self.lowest <= half,
        }
    }
}

fn parse_hex(text: &[u8]) -> Result<(bool, u128)> {
    let text = String::from_utf8_lossy(text).trim().to_lowercase();
    let rest = text.strip_prefix("0x").or(text.strip_prefix("u+")).unwrap_or(&text);
    Ok((false, digits(rest, 16).ok().context("it is no hexadecimal number of up to 128 bits")?))
}

/// Whether it is negative, and its magnitude.
fn parse(text: &[u8]) -> Result<(bool, u128)> {
    let text = str::from_utf8(text).ok().context(FORMS)?.trim();
    if let Ok(usual) = text.parse::<u64>() {
        return Ok((false, usual.into()));
    }
    let (is_negative, rest) = match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    };
    let magnitude = match rest.strip_prefix("0x").or(rest.strip_prefix("0X")) {
        Some(hexadecimal) => digits(hexadecimal, 16)?,
        None if rest.contains(['.', ',', 'e', 'E']) => whole_float(rest)?,
        None => digits(rest, 10)?,
    };
    Ok((is_negative, magnitude))
}

fn digits(text: &str, radix: u32) -> Result<u128> {
    u128::from_str_radix(text, radix).ok().filter(|_| !text.starts_with('+')).context(FORMS)
}

/// Such as `40.0`, `40,00` or `4.0e+01`.
fn whole_float(text: &str) -> Result<u128> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "+0"));
    // No program writes 10 as `1E01`.
    ensure!(
        mantissa.contains(['.', ',']) || !exponent.starts_with('0') && !mantissa.starts_with('0'),
        FORMS
    );
    let exponent = i32::from(exponent.parse::<i16>().ok().context(FORMS)?);
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    ensure!(
        fraction.len() != 3 || !mantissa.contains(','),
        "its comma may mark decimals or thousands"
    );
    let significant = fraction.trim_end_matches('0');
    let spelled = digits(&format!("{whole}{significant}"), 10)?;
    let Ok(zeros) = u32::try_from(exponent - significant.len() as i32) else {
        bail!("it is not a whole number");
    };
    let value =
        10u128.checked_pow(zeros).and_then(|scale| spelled.checked_mul(scale)).unwrap_or(u128::MAX);
    let spells_every_digit = exponent <= fraction.len() as i32;
    ensure!(
        value < ALWAYS_EXACT || (spells_every_digit && value < EXACT_FLOATS),
        "it went through a float, which may have lost its last digits; write the numbers as integers or as text"
    );
    Ok(value)
}
