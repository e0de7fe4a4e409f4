//! Parameters, and configurations written as `key=value,...`.

use std::fmt;
use std::str::FromStr;

/// A configuration that a method does not accept. The text names the value and what is allowed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SpecError(pub String);

/// The values that a parameter may take. Ranges include both ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Domain {
    Integer(usize, usize),
    Real(f64, f64),
    OneOf(&'static [&'static str]),
}

impl Domain {
    pub const FLAG: Self = Self::OneOf(&["true", "false"]);

    /// The one spelling of `text`, so that equal configurations are equal strings.
    fn spell(self, text: &str) -> Option<String> {
        let number = || text.replace('_', "").parse::<f64>().ok();
        match self {
            Self::Integer(least, most) => number()
                .filter(|value| {
                    value.fract() == 0.0 && (least as f64..=most as f64).contains(value)
                })
                .map(|value| (value as usize).to_string()),
            Self::Real(least, most) => {
                number().filter(|v| (least..=most).contains(v)).map(spell_real)
            }
            Self::OneOf(words) => {
                words.iter().find(|word| word.eq_ignore_ascii_case(text)).map(|&word| word.into())
            }
        }
    }
}

/// Nine decimals at most, which hides the errors of arithmetic such as 0.1 + 0.2.
pub(crate) fn spell_real(value: f64) -> String {
    ((value * 1e9).round() / 1e9 + 0.0).to_string()
}

impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer(least, most) => write!(out, "a whole number from {least} to {most}"),
            Self::Real(least, most) => write!(out, "from {least} to {most}"),
            Self::OneOf(words) => write!(out, "{}", words.join(" or ")),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Parameter {
    pub name: &'static str,
    /// Empty if [`Method::settle`](crate::Method::settle) derives it or replaces it.
    pub default: &'static str,
    pub domain: Domain,
    pub about: &'static str,
    /// What a stored row had if its configuration does not name the parameter. `None` for the
    /// default.
    pub if_not_stored: Option<&'static str>,
}

impl Parameter {
    pub const fn new(
        name: &'static str,
        default: &'static str,
        domain: Domain,
        about: &'static str,
    ) -> Self {
        Self { name, default, domain, about, if_not_stored: None }
    }

    /// For a parameter that stored rows leave out when it has `value`, which is not its default.
    pub const fn stored_without(self, value: &'static str) -> Self {
        Self { if_not_stored: Some(value), ..self }
    }

    /// The one spelling of a value that it may take.
    fn checked(&self, text: &str) -> Result<String, SpecError> {
        let Self { name, domain, .. } = self;
        let refusal = || SpecError(format!("{name}={text} is not allowed: it must be {domain}"));
        domain.spell(text).ok_or_else(refusal)
    }

    pub const fn minimal(default: &'static str) -> Self {
        Self::new("minimal", default, Domain::FLAG, "map n keys onto exactly 0..n")
    }
}

/// Every method takes it, as it belongs to the table around the function.
pub const INLINE: Parameter = Parameter::new(
    "inline",
    "",
    Domain::Integer(7, 254),
    "in a table that stores keys of bytes: the longest that lies in its slot, instead of --inline-keys",
);

/// Checked values of a method's parameters. It prints in the form that it is parsed from.
#[derive(Debug, Clone, PartialEq)]
pub struct Config {
    parameters: &'static [Parameter],
    /// By the parameters' order.
    values: Vec<Option<String>>,
    /// Indices of the parameters that are not spelled.
    omitted: Vec<usize>,
    is_for_integers: bool,
    inline: Option<u8>,
}

impl Config {
    /// Only what `text` gives; the rest is unset.
    pub(crate) fn parse(
        parameters: &'static [Parameter],
        text: &str,
        is_for_integers: bool,
    ) -> Result<Self, SpecError> {
        let values = vec![None; parameters.len()];
        let mut config =
            Self { parameters, values, omitted: Vec::new(), is_for_integers, inline: None };
        for pair in text.split(',').map(str::trim).filter(|pair| !pair.is_empty()) {
            let (name, value) = pair
                .split_once('=')
                .ok_or_else(|| SpecError(format!("`{pair}` is not of the form key=value")))?;
            let is_inline = name.trim() == INLINE.name;
            if config.is_set(name.trim()) || is_inline && config.inline.is_some() {
                return Err(SpecError(format!("{name} is given twice")));
            }
            match is_inline {
                true => config.inline = INLINE.checked(value.trim())?.parse().ok(),
                false => config.set(name.trim(), value.trim())?,
            }
        }
        Ok(config)
    }

    fn index(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.name == name)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.index(name).is_some()
    }

    /// Whether the method gets its keys as integers.
    pub fn is_for_integers(&self) -> bool {
        self.is_for_integers
    }

    /// The value of [`INLINE`].
    pub fn inline(&self) -> Option<u8> {
        self.inline
    }

    /// The same function, whatever table is around it.
    pub fn without_inline(&self) -> Self {
        Self { inline: None, ..self.clone() }
    }

    /// Whether the method has [`PREHASH`](crate::PREHASH), and that is true.
    pub fn prehashes(&self) -> bool {
        self.has("prehash") && self.text("prehash") == "true"
    }

    /// Keys of bytes are prehashed unless the SPEC says otherwise. Integers are short already.
    pub(crate) fn settle_prehash(&mut self) {
        let Some(index) = self.index("prehash") else { return };
        if self.is_for_integers {
            self.values[index] = None;
        } else {
            self.values[index].get_or_insert("true".into());
        }
    }

    pub fn is_set(&self, name: &str) -> bool {
        self.index(name).is_some_and(|index| self.values[index].is_some())
    }

    pub fn set(&mut self, name: &str, value: impl ToString) -> Result<(), SpecError> {
        let index = self.index(name).ok_or_else(|| {
            let names: Vec<&str> = self.parameters.iter().map(|parameter| parameter.name).collect();
            SpecError(format!(
                "unknown parameter `{name}`; the parameters are {}",
                names.join(", ")
            ))
        })?;
        self.values[index] = Some(self.parameters[index].checked(&value.to_string())?);
        self.omitted.retain(|&omitted| omitted != index);
        Ok(())
    }

    /// [`set`](Self::set), unless the parameter has a value.
    pub fn default_to(&mut self, name: &str, value: impl ToString) -> Result<(), SpecError> {
        if self.is_set(name) { Ok(()) } else { self.set(name, value) }
    }

    /// Leaves parameters out of the spelling while they have their defaults. That is for those
    /// that stored rows lack, so that a configuration keeps the name that it was stored under.
    pub fn omit_defaults(&mut self, names: &[&str]) {
        for (index, parameter) in self.parameters.iter().enumerate() {
            if names.contains(&parameter.name) && self.text(parameter.name) == parameter.default {
                self.omitted.push(index);
            }
        }
    }

    /// Unsets a number and returns it.
    pub fn take(&mut self, name: &str) -> Option<f64> {
        let index = self.index(name)?;
        self.values[index].take()?.parse().ok()
    }

    /// The value, or else the default. Panics if the method has no such parameter.
    pub fn text(&self, name: &str) -> &str {
        let index = self.index(name).expect("a method asks only for its own parameters");
        self.values[index].as_deref().unwrap_or(self.parameters[index].default)
    }

    /// The name and the value of each parameter that has one, for [`Settings`](crate::library::Settings).
    pub fn values(&self) -> Vec<(&str, &str)> {
        let all = self.parameters.iter().map(|Parameter { name, .. }| (*name, self.text(name)));
        all.filter(|(_, value)| !value.is_empty()).collect()
    }

    /// [`text`](Self::text) as a number or a flag. Panics if `T` does not suit the domain.
    pub fn get<T: FromStr>(&self, name: &str) -> T {
        self.text(name).parse().ok().expect("a method reads a parameter as its domain's type")
    }
}

impl fmt::Display for Config {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut pairs = Vec::new();
        for (index, Parameter { name, .. }) in self.parameters.iter().enumerate() {
            if !self.text(name).is_empty() && !self.omitted.contains(&index) {
                pairs.push(format!("{name}={}", self.text(name)));
            }
        }
        pairs.extend(self.inline.map(|bytes| format!("{}={bytes}", INLINE.name)));
        out.write_str(&pairs.join(","))
    }
}
