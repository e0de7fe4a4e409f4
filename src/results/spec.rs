//! The name under which rows are stored.

use phfbench_competitors as competitors;
use serde::{Deserialize, Serialize};
use std::fmt;

/// A method with one of its configurations.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Spec {
    pub method: String,
    pub config: String,
}

impl Spec {
    /// The method that the text of a SPEC names, whether or not there is one of that name.
    pub fn method_of(text: &str) -> &str {
        text.split(':').next().unwrap_or_default().trim()
    }

    /// An equivalent SPEC without the parameters that have their defaults.
    pub fn short(&self) -> String {
        self.short_among(&[])
    }

    /// [`short`](Self::short), but with the parameters in which it differs from one of `others`.
    pub fn short_among(&self, others: &[&Self]) -> String {
        let tells_apart = |name| {
            let mut kin = others.iter().filter(|other| other.method == self.method);
            kin.any(|other| other.parameter(name) != self.parameter(name))
        };
        let parameters = competitors::find(&self.method).map_or(&[][..], |m| m.info().parameters);
        // One whose default depends on the keys is always shown.
        let omissible = || parameters.iter().filter(|parameter| parameter.if_not_stored.is_none());
        let is_default = |pair: &str| {
            omissible().any(|parameter| {
                pair.split_once('=') == Some((parameter.name, parameter.default))
                    && !tells_apart(parameter.name)
            })
        };
        let pairs: Vec<&str> = self.config.split(',').filter(|pair| !is_default(pair)).collect();
        Self { method: self.method.clone(), config: pairs.join(",") }.to_string()
    }

    pub fn parameter(&self, name: &str) -> Option<&str> {
        self.config.split(',').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let colon = if self.config.is_empty() { "" } else { ":" };
        write!(out, "{}{colon}{}", self.method, self.config)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_method_is_the_whole_name_before_the_first_colon() {
        let methods = ["phastr", " phast :bucket_size=3", "mine:a:b", ""].map(Spec::method_of);
        assert_eq!(methods, ["phastr", "phast", "mine", ""]);
    }
}
