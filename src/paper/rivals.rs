//! Whom SicHash is compared with, and in which form.

use crate::analysis::{Group, Point};
use crate::results::{Manifest, Spec};

/// The methods of the paper that we implement with a faster algorithm too, each with the parameter
/// whose value `paper` chooses the paper's.
const PAPERS_ALGORITHMS: [(&str, &str); 2] = [("sichash", "placement"), ("recsplit", "search")];

#[derive(Clone, Copy, PartialEq)]
pub enum Rivals {
    /// The paper's methods, with its algorithms.
    Paper,
    /// The paper's methods, in a stored reproduction that measured our faster algorithms.
    PaperWithOurAlgorithms,
    /// Every method at its best.
    Today,
}

impl Rivals {
    /// The paper's field, as this reproduction measured it.
    pub fn of_the_paper(manifest: &Manifest) -> Self {
        if manifest.papers_algorithms { Self::Paper } else { Self::PaperWithOurAlgorithms }
    }

    pub fn include(self, method: &str) -> bool {
        let papers =
            ["sichash", "pthash", "chd", "bdz", "bmz", "fch", "bbhash", "recsplit", "wbpm"];
        self == Self::Today || papers.contains(&method)
    }

    pub fn admit(self, point: &Point) -> bool {
        let is_in_form = match has_papers_algorithm(&point.spec) {
            Some(is_papers) => is_papers == (self == Self::Paper),
            None => true,
        };
        self.include(&point.spec.method) && is_in_form
    }

    pub fn of(self, group: &Group) -> Group {
        group.only(|point| self.admit(point))
    }

    /// A SPEC with parameters, in the form that this field has it in.
    pub fn spell(self, spec: &str) -> String {
        match algorithm_parameter(Spec::method_of(spec)).filter(|_| self == Self::Paper) {
            Some(name) => format!("{},{name}=paper", spec.replace(",placement=rattle", "")),
            None => spec.into(),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Paper | Self::PaperWithOurAlgorithms => "paper",
            Self::Today => "today",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Paper => "the paper's field and algorithms",
            Self::PaperWithOurAlgorithms => "the paper's field",
            Self::Today => "today's field",
        }
    }
}

fn algorithm_parameter(method: &str) -> Option<&'static str> {
    PAPERS_ALGORITHMS.iter().find(|(name, _)| *name == method).map(|&(_, parameter)| parameter)
}

/// `None` for a method that has only one.
pub fn has_papers_algorithm(spec: &Spec) -> Option<bool> {
    Some(spec.parameter(algorithm_parameter(&spec.method)?) == Some("paper"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::made_up::{QUIET, Truth, data};

    #[test]
    fn each_field_has_one_algorithm_of_each_method() {
        let specs = [
            "chd",
            "phastr",
            "recsplit",
            "recsplit:search=paper",
            "sichash",
            "sichash:placement=paper",
        ];
        let group = data(&specs.map(Truth::of), QUIET).groups.remove(0);
        let field = |rivals: Rivals| {
            let mut specs: Vec<_> =
                rivals.of(&group).points.iter().map(|point| point.spec.short()).collect();
            specs.sort();
            specs.join(" ")
        };
        assert_eq!(
            field(Rivals::Paper),
            "chd:prehash=true recsplit:search=paper sichash:placement=paper"
        );
        assert_eq!(field(Rivals::Today), "chd:prehash=true phastr recsplit sichash");
    }
}
