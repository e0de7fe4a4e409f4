//! The lines of a plan, and the comments in which `phfbench plan` says more of them.

use crate::results::Spec;
use crate::sweep::Ladders;
use itertools::Itertools;
use std::rc::Rc;

pub const LEADERS_END: &str = "# The leaders end here.";
pub(super) const SHORT_END: &str = "# The short plan ends here.";

/// It is followed by the number of keys that the seconds of a comment are for.
pub const KEYS_OF_COSTS: &str = "# The times are for this many keys: ";

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Each need's leader and its nearest rivals.
    Leaders,
    Plan,
    /// What only a budget reaches.
    Further,
}

/// What measuring a setting took where its plan was made. It only serves to foretell what a sweep needs.
#[derive(Debug, Clone, Copy)]
pub struct Cost {
    pub seconds_per_key: f64,
    /// Those that a sweep is likely to give it.
    pub builds: usize,
    /// The peak of construction.
    pub bytes_per_key: f64,
}

impl Cost {
    /// That of a middling setting.
    pub const UNKNOWN: Self = Self { seconds_per_key: 3e-7, builds: 1, bytes_per_key: 0.0 };
}

#[derive(Clone)]
pub struct Line {
    pub spec: Spec,
    pub stage: Stage,
    pub cost: Option<Cost>,
    /// What to try in its place, if it fails or wastes space by chance.
    pub spares: Vec<Spec>,
    /// Its method's, if it is no line of a plan but a rung, whose cost nobody knows.
    pub ladders: Option<Rc<Ladders>>,
}

impl Line {
    pub fn new(spec: Spec, stage: Stage) -> Self {
        Self { spec, stage, cost: None, spares: Vec::new(), ladders: None }
    }

    pub fn after_its_safe_twin(self) -> Vec<Self> {
        let twin = crate::contenders::safe_twin(&self.spec);
        twin.map(|spec| Self { spec, ..self.clone() }).into_iter().chain([self]).collect()
    }

    /// As in `1.250 s, 3 x, 17 B per key; else phast:bucket_size=4 phast:bucket_size=5`.
    pub fn comment(&self, keys: u64) -> Option<String> {
        let Cost { seconds_per_key, builds, bytes_per_key } = self.cost?;
        let seconds = seconds_per_key * keys as f64;
        let cost = format!("{seconds:.3} s, {builds} x, {bytes_per_key:.0} B per key");
        let spares = self.spares.iter().map(Spec::short).join(" ");
        Some(if spares.is_empty() { cost } else { format!("{cost}; else {spares}") })
    }
}

/// The cost and the spares, if it is a [`Line::comment`].
pub(super) fn read_comment(comment: &str, keys: f64) -> Option<(Cost, &str)> {
    let (seconds, rest) = comment.trim().split_once(" s, ")?;
    let (builds, rest) = rest.split_once(" x, ")?;
    let (bytes, rest) = rest.split_once(" B per key")?;
    let seconds_per_key = seconds.parse::<f64>().ok()? / keys;
    let cost =
        Cost { seconds_per_key, builds: builds.parse().ok()?, bytes_per_key: bytes.parse().ok()? };
    Some((cost, rest.strip_prefix("; else ").unwrap_or_default()))
}
