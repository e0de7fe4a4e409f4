//! What a sweep measures, in order. It follows from the command line and the binary alone.

use super::lists::Lists;
use super::plan::{Line, Plan, Stage};
use super::{Grid, grid};
use crate::contenders::Contenders;
use crate::keys::Format;
use crate::measure::Recorder;
use crate::results::{Case, LeftOut, Row, Shard, Spec, SweepRecord, TableKind};
use anyhow::Result;
use itertools::Itertools;

/// Sizes and thread limits take turns with so many settings each, and so share a budget.
const IN_A_ROW: usize = 12;

/// What the command line asks for.
#[derive(Default)]
pub struct SweepOptions {
    pub load_factors: Vec<f64>,
    pub format: Format,
    /// In place of SicHash's ladders.
    pub grid: Option<Grid>,
    /// In place of the built-in one.
    pub plan: Option<Plan>,
    pub shard: Option<Shard>,
    /// Then it gets all of their lines.
    pub names_methods: bool,
    /// Then it goes on through the ladders.
    pub has_budget: bool,
    /// Whether SicHash's grid is measured on a sample.
    pub samples: bool,
    pub table: Option<TableKind>,
    /// Those to try beside the table's own.
    pub inline_lengths: Vec<u8>,
}

/// A line, at one size and thread limit.
pub struct Item {
    pub case: Case,
    pub line: Line,
    /// The number of keys that its own are a sample of.
    pub sample_of: Option<u64>,
}

impl Item {
    pub fn new(line: Line, n: u64, thread_limit: usize) -> Self {
        Self { case: Case { spec: line.spec.clone(), n, thread_limit }, line, sample_of: None }
    }

    pub fn with(&self, spec: &Spec) -> Case {
        Case { spec: spec.clone(), ..self.case }
    }

    pub fn is_out_of_reach(&self, recorder: &Recorder) -> bool {
        let status = |spec: &Spec| recorder.last_row(&self.with(spec)).map(Row::status);
        self.line.ladders.as_ref().is_some_and(|all| all.is_out_of_reach(&self.case.spec, status))
    }
}

#[derive(Default)]
pub struct Agenda {
    /// By stage.
    pub items: Vec<Item>,
    /// Settings that were asked for by name and are not worth trying, each with the reason.
    pub hopeless: Vec<(Case, String)>,
    /// A setting of each method that has none in the short plan.
    pub beyond: Vec<Case>,
    pub records: Vec<SweepRecord>,
}

impl Agenda {
    pub fn new(
        options: &SweepOptions,
        contenders: &Contenders,
        sizes: &[u64],
        threads: &[usize],
    ) -> Result<Self> {
        let mut agenda = Self::default();
        let mut items = Vec::new();
        for (&n, &thread_limit) in sizes.iter().cartesian_product(threads) {
            items.extend(agenda.add(options, contenders, n, thread_limit)?.into_iter().enumerate());
        }
        items.sort_by_key(|(place, item)| (item.line.stage, item.sample_of, place / IN_A_ROW));
        agenda.items = items.into_iter().map(|(_, item)| item).collect();
        agenda.hopeless = dealt(agenda.hopeless, options.shard);
        Ok(agenda)
    }

    /// Takes the lists of each method, interleaves them, drops repeats, and deals the rest to the shards.
    fn add(
        &mut self,
        options: &SweepOptions,
        contenders: &Contenders,
        n: u64,
        thread_limit: usize,
    ) -> Result<Vec<Item>> {
        let built_in = || Plan::built_in(Plan::name_for(n), options.format, contenders);
        let plan = options.plan.clone().map_or_else(built_in, Ok)?;
        let case = |spec| Case { spec, n, thread_limit };
        let mut placed = Vec::new();
        for contender in &contenders.0 {
            let lists = Lists::new(options, contender, n)?;
            let planned = lists.planned(&plan)?;
            let (unplanned, hopeless) = lists.unplanned(&plan, !planned.is_empty())?;
            self.hopeless.extend(hopeless.into_iter().map(|(spec, reason)| (case(spec), reason)));
            let first = planned.first().map(|(_, line)| line).or(unplanned.first());
            let stage = first.map_or(Stage::Plan, |line| line.stage);
            let beyond = first.filter(|_| stage == Stage::Further);
            self.beyond.extend(beyond.map(|line| case(line.spec.clone())));
            // In each round the plan gives as many lines as there are methods, and each other list one.
            for list in [unplanned, lists.inline_lengths(stage)?] {
                placed.extend((0..).step_by(contenders.0.len()).zip(list));
            }
            placed.extend(planned);
            if options.has_budget {
                placed.extend((plan.lines.len()..).zip(lists.further()));
            }
        }
        placed.retain(|(_, line)| options.has_budget || line.stage != Stage::Further);
        // The author of an outside program came for its settings.
        let is_built_in = |line: &Line| phfbench_competitors::find(&line.spec.method).is_some();
        placed.sort_by_cached_key(|(place, line)| (line.stage, is_built_in(line), *place));
        let lines = placed.into_iter().flat_map(|(_, line)| line.after_its_safe_twin());
        let lines = lines.unique_by(|line| line.spec.clone());
        let mut items = dealt(lines.map(|line| Item::new(line, n, thread_limit)), options.shard);

        let sample = grid::sample_size(n).filter(|_| options.samples);
        let offered = items.len();
        let record = SweepRecord { n, thread_limit, sample, offered, ..SweepRecord::default() };
        self.records.push(SweepRecord { plan: Some(plan.name), ..record });
        if let Some((size, contender)) = sample.zip(contenders.get(Grid::METHOD).ok()) {
            let item = |line| Item { sample_of: Some(n), ..Item::new(line, size, thread_limit) };
            let lines = Lists::new(options, contender, size)?.sample();
            items.extend(dealt(lines.into_iter().map(item), options.shard));
        }
        Ok(items)
    }

    /// Without those on a sample.
    pub fn settings(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|item| item.sample_of.is_none())
    }

    /// What a finished sweep would have measured, and has no row; and what it was not to reach.
    pub fn lacking(&self, recorder: &Recorder, reason: &str) -> Vec<LeftOut> {
        let mut left_out: Vec<_> =
            self.beyond.iter().map(|case| LeftOut::new(case, LeftOut::BEYOND)).collect();
        for item in self.settings().filter(|item| item.line.stage != Stage::Further) {
            let reason =
                if item.is_out_of_reach(recorder) { LeftOut::OUT_OF_REACH } else { reason };
            let lacks_row = recorder.last_row(&item.case).is_none();
            left_out.extend(lacks_row.then(|| LeftOut::new(&item.case, reason)));
        }
        left_out
    }
}

/// A shard's part, so that shards need nothing from each other.
fn dealt<T>(all: impl IntoIterator<Item = T>, shard: Option<Shard>) -> Vec<T> {
    let Shard { index, count } = shard.unwrap_or(Shard { index: 1, count: 1 });
    all.into_iter().skip(usize::from(index) - 1).step_by(count.into()).collect()
}
