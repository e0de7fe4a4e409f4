//! The plans that are part of the binary, and the presets that join them.

use super::{Plan, method_of};
use crate::contenders::{Contender, Contenders};
use crate::keys::Format;
use crate::results::Spec;
use anyhow::Result;
use itertools::Itertools;
use std::collections::HashMap;

/// With fewer keys a function's fixed fields change which settings are best.
const LARGE_FROM: u64 = 100_000;

/// With more keys a whole plan would keep a user waiting too long, so it ends at [`SHORT_END`].
const WHOLE_UP_TO: u64 = 3_000_000;
const SHORT_END: &str = "# The short plan ends here.";

/// From here on even the short plan for large sets would take an hour.
pub const HUGE_FROM: u64 = 20_000_000;

/// What measuring a setting took where its plan was made. It only serves to foretell what a sweep needs.
#[derive(Debug, Clone, Copy)]
pub struct Cost {
    pub seconds_per_key: f64,
    /// The peak of construction. 0 where that is too little to matter.
    pub bytes_per_key: f64,
}

/// How much of a built-in plan is wanted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Extent {
    /// What is worth the wait at this size.
    Short,
    /// Likewise, but with every method, as the user has named them.
    EveryMethod,
    Whole,
    /// The whole plan for large sets, however large this one is, as the paper's figures need many settings.
    Figure,
}

struct Text {
    name: &'static str,
    lines: &'static str,
    /// The number of keys that its comments are for.
    keys: f64,
    /// Each setting takes so long that the plan lists the presets itself, and that a line is
    /// measured in a second form only if its first fails.
    is_sparing: bool,
}

const SMALL: Text = Text {
    name: "small",
    lines: include_str!("../../../plans/small.txt"),
    keys: 3e4,
    is_sparing: false,
};
const LARGE: Text = Text {
    name: "large",
    lines: include_str!("../../../plans/large.txt"),
    keys: 5e6,
    is_sparing: false,
};
const HUGE: Text = Text {
    name: "huge",
    lines: include_str!("../../../plans/huge.txt"),
    keys: 1e8,
    is_sparing: true,
};

impl Plan {
    /// The built-in plan for `n` keys, without the methods that take no part.
    pub fn built_in(
        n: u64,
        format: Format,
        contenders: &Contenders,
        extent: Extent,
    ) -> Result<Self> {
        let text = match n {
            ..LARGE_FROM => SMALL,
            HUGE_FROM.. if extent != Extent::Figure => HUGE,
            _ => LARGE,
        };
        let is_cut = matches!(extent, Extent::Short | Extent::EveryMethod) && n > WHOLE_UP_TO;
        let cut = text.lines.split_once(SHORT_END).filter(|_| is_cut);
        let (start, rest) = cut.unwrap_or((text.lines, ""));
        let mut lines = parse(start, text.keys, format, contenders)?;
        let mut unreached = parse(rest, text.keys, format, contenders)?;
        unreached.retain(|line| lines.iter().all(|other| other.method() != line.method()));
        let mut set_aside = Vec::new();
        match extent {
            Extent::EveryMethod => lines.extend(unreached),
            _ => set_aside.extend(unreached.iter().map(|line| line.forms[0].clone())),
        }
        let mut presets = presets(contenders, format)?;
        presets.retain(|preset| set_aside.iter().all(|spec| spec.method != preset.method));
        if text.is_sparing {
            presets.retain(|preset| lines.iter().all(|line| line.method() != preset.method));
        }
        let mut specs = Vec::new();
        let mut costs = HashMap::new();
        let mut spare_forms = HashMap::new();
        for Line { mut forms, cost } in lines {
            if text.is_sparing {
                let spares = forms.split_off(1);
                spare_forms.insert(forms[0].clone(), spares);
            }
            costs.extend(forms.iter().map(|form| (form.clone(), cost)));
            specs.extend(forms);
        }
        let plan = Self::new(format!("built-in {}", text.name), with_presets(specs, presets));
        Ok(Self { is_built_in: true, costs, spare_forms, set_aside, ..plan })
    }
}

struct Line {
    /// What stands for its SPEC on these keys, the fastest first. There is at least one.
    forms: Vec<Spec>,
    cost: Cost,
}

impl Line {
    fn method(&self) -> &str {
        &self.forms[0].method
    }
}

/// A line is a SPEC and a comment, such as `phastr # 12.5 s` or `phastr # 12.5 s, 17 B per key`.
fn parse(text: &str, keys: f64, format: Format, contenders: &Contenders) -> Result<Vec<Line>> {
    let mut lines = Vec::new();
    for (line, comment) in text.lines().filter_map(|line| line.split_once('#')) {
        let Ok(contender @ Contender::BuiltIn(_)) = contenders.get(method_of(line)) else {
            continue;
        };
        let mut figures = comment.split(' ').filter_map(|word| word.parse::<f64>().ok());
        let seconds_per_key = figures.next().unwrap_or(0.0) / keys;
        let cost = Cost { seconds_per_key, bytes_per_key: figures.next().unwrap_or(0.0) };
        let forms = contender.forms_for(contenders.spec(line.trim(), Format::Lines)?, format)?;
        lines.push(Line { forms, cost });
    }
    Ok(lines)
}

/// What the authors of each method recommend.
pub fn presets(contenders: &Contenders, format: Format) -> Result<Vec<Spec>> {
    let mut specs = Vec::new();
    for contender in &contenders.0 {
        let Contender::BuiltIn(method) = contender else { continue };
        for preset in method.info().presets {
            specs.extend(contender.forms_for(contender.spec(preset, Format::Lines)?, format)?);
        }
    }
    Ok(specs)
}

/// Presets alternate with the plan's lines, once each method has had its first.
fn with_presets(mut specs: Vec<Spec>, presets: Vec<Spec>) -> Vec<Spec> {
    let firsts = specs.iter().enumerate().unique_by(|(_, spec)| &spec.method);
    let opening = firsts.map(|(index, _)| index + 1).max().unwrap_or(0);
    let rest = specs.split_off(opening);
    specs.extend(presets.into_iter().interleave(rest));
    specs
}
