//! What one method brings to a sweep: its lines of the plan, and what no plan can know.

use super::plan::{Line, Plan, Stage};
use super::{Grid, Ladders, SweepOptions};
use crate::contenders::{Contender, is_baseline, stores_keys};
use crate::results::{DEFAULT_LOAD_FACTORS, Spec};
use anyhow::Result;
use itertools::Itertools;
use std::rc::Rc;

/// Without a budget a method gets this many rungs of ladders that no plan knows.
const UNPLANNED_RUNGS: usize = 24;

/// With more keys, a whole plan would keep a user waiting too long.
const WHOLE_UP_TO: u64 = 3_000_000;

/// Rungs that are not worth trying and yet deserve a row, each with the reason.
type Hopeless = Vec<(Spec, String)>;

pub struct Lists<'a> {
    options: &'a SweepOptions,
    contender: &'a Contender,
    n: u64,
    grid: Option<&'a Grid>,
    ladders: Rc<Ladders>,
}

impl<'a> Lists<'a> {
    pub fn new(options: &'a SweepOptions, contender: &'a Contender, n: u64) -> Result<Self> {
        let grid = options.grid.as_ref().filter(|_| contender.name() == Grid::METHOD);
        let offered = match grid {
            Some(grid) => grid.ladders(&options.load_factors),
            None => contender.ladders(&options.load_factors, options.format),
        };
        let ladders = Rc::new(Ladders::checked(contender, &offered, options.format)?);
        Ok(Self { options, contender, n, grid, ladders })
    }

    /// Users came to see an outside program, and a hash map beside a table.
    fn comes_first(&self) -> bool {
        self.contender.is_outside() || is_baseline(self.contender.name())
    }

    /// Its lines of the plan, each with its place there.
    pub fn planned(&self, plan: &Plan) -> Result<Vec<(usize, Line)>> {
        let SweepOptions { format, names_methods, .. } = *self.options;
        let usual = self.contender.ladders(&DEFAULT_LOAD_FACTORS, format);
        let usual = Ladders::checked(self.contender, &usual, format)?;
        let is_given = self.options.plan.is_some();
        let mut lines = Vec::new();
        for (place, line) in plan.lines.iter().enumerate() {
            // A grid takes the place of a built-in plan, and other panels have other ladders.
            let is_of_other_panels =
                usual.contains(&line.spec) && !self.ladders.contains(&line.spec);
            let is_replaced = !is_given && (self.grid.is_some() || is_of_other_panels);
            if line.spec.method == self.contender.name() && !is_replaced {
                let is_whole = is_given || names_methods || self.n <= WHOLE_UP_TO;
                let last = if is_whole { Stage::Plan } else { Stage::Further };
                let stage = if self.comes_first() { Stage::Leaders } else { line.stage.min(last) };
                lines.push((place, Line { stage, ..line.clone() }));
            }
        }
        Ok(lines)
    }

    /// The rungs that it gets as the plan does not know the method, or a panel.
    pub fn unplanned(&self, plan: &Plan, is_planned: bool) -> Result<(Vec<Line>, Hopeless)> {
        let format = self.options.format;
        let rungs = if self.grid.is_some() || (self.contender.is_outside() && !is_planned) {
            self.ladders.coarse_to_fine()
        } else if !plan.is_built_in {
            Vec::new()
        } else if is_planned {
            let mut panels = self.options.load_factors.clone();
            panels.retain(|panel| !DEFAULT_LOAD_FACTORS.contains(panel));
            let mut offered = self.contender.ladders(&panels, format);
            offered.retain(|ladder| ladder.load_factor < 1.0);
            Ladders::checked(self.contender, &offered, format)?.coarse_to_fine()
        } else {
            [self.contender.presets(format)?, self.ladders.coarse_to_fine()].concat()
        };
        let reason = |spec: &Spec| Some((spec.clone(), self.hopeless(spec)?));
        let mut hopeless: Vec<_> = rungs.iter().filter_map(reason).collect();
        let mut lines =
            self.rungs(rungs, if self.comes_first() { Stage::Leaders } else { Stage::Plan });
        if !self.ladders.is_list() {
            lines.truncate(UNPLANNED_RUNGS);
            hopeless.truncate(usize::from(lines.is_empty()));
        }
        Ok((lines, hopeless))
    }

    /// All its rungs, for a budget.
    pub fn further(&self) -> Vec<Line> {
        self.rungs(self.ladders.coarse_to_fine(), Stage::Further)
    }

    fn hopeless(&self, spec: &Spec) -> Option<String> {
        self.contender.hopeless(spec, self.n, self.options.format)
    }

    fn rungs(&self, mut specs: Vec<Spec>, stage: Stage) -> Vec<Line> {
        specs.retain(|spec| self.hopeless(spec).is_none());
        let ladders = (stage != Stage::Leaders).then_some(&self.ladders);
        specs
            .into_iter()
            .map(|spec| Line { ladders: ladders.cloned(), ..Line::new(spec, stage) })
            .collect()
    }

    /// Its usual setting with the other inline lengths, in the `stage` of its first line. Slots
    /// take far more than a function does, so its other settings would show nothing new.
    pub fn inline_lengths(&self, stage: Stage) -> Result<Vec<Line>> {
        let name = self.contender.name();
        let mut presets = self.contender.presets(self.options.format)?;
        presets.truncate(if is_baseline(name) { usize::MAX } else { 1 });
        presets.retain(|_| self.options.table.is_some_and(|table| stores_keys(name, table)));
        let mut lines = Vec::new();
        for (bytes, preset) in self.options.inline_lengths.iter().cartesian_product(&presets) {
            let config = format!("{},inline={bytes}", preset.config);
            lines.push(Line::new(self.contender.spec(&config, self.options.format)?, stage));
        }
        Ok(lines)
    }

    /// The points of SicHash's grid that are tried on a sample of the keys.
    pub fn sample(&self) -> Vec<Line> {
        let grid = self.grid.cloned().unwrap_or_else(Grid::usual);
        let mut lines = Vec::new();
        for ladder in grid.ladders(&self.options.load_factors) {
            let spec = self.contender.spec(&ladder.rungs[0], self.options.format).ok();
            let spec = spec.filter(|spec| self.hopeless(spec).is_none());
            lines.extend(spec.map(|spec| Line::new(spec, Stage::Plan)));
        }
        lines
    }
}
