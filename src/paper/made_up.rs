//! Rows with known truth, for the tests of the claims.

use super::claim::Verdict;
use super::{Data, Experiment};
use crate::analysis::{self, Group, Objective, simulation};
use crate::results::{Row, Times};

/// One configuration's true figures.
#[derive(Clone)]
pub struct Truth {
    pub spec: String,
    pub n: u64,
    pub load_factor: f64,
    pub bits: f64,
    pub build: f64,
    pub query: f64,
    /// The share of construction that is placement. The rest is retrieval.
    pub placement: f64,
}

impl Truth {
    pub fn of(spec: &str) -> Self {
        let spec = spec.into();
        let n = Data::default().scale.n;
        Self { spec, n, load_factor: 1.0, bits: 2.0, build: 100.0, query: 10.0, placement: 0.5 }
    }

    fn row(&self, repetition: u32, noise: f64) -> Row {
        let (method, config) = self.spec.split_once(':').unwrap_or((&self.spec, ""));
        let config =
            phfbench_competitors::find(method).map(|known| known.config(config, false).unwrap());
        let spec =
            format!("{method}:{}", config.map_or(String::new(), |config| config.to_string()));
        let mut row = simulation::row(&spec, self.load_factor, self.bits, self.build * noise);
        let measurement = row.outcome.as_mut().unwrap();
        measurement.times.get_mut(&Objective::Query.of_function()).unwrap().wall_ns =
            self.query * noise;
        let phases = [("placement", self.placement), ("retrieval", 1.0 - self.placement)];
        measurement.phases =
            phases.map(|(name, share)| (name.into(), share * self.build * noise)).into();
        Row { n: self.n, repetition, ..row }
    }
}

/// Three repetitions of each: the truth, and that divided and multiplied by `noise`.
pub fn data(truths: &[Truth], noise: f64) -> Data<'static> {
    let repeated = |truth: &Truth| {
        [(1, 1.0 / noise), (2, 1.0), (3, noise)].map(|(at, noise)| truth.row(at, noise))
    };
    let rows: Vec<_> = truths.iter().flat_map(repeated).collect();
    let points = analysis::points(&rows, Times::Raw);
    let group = Group { n: truths[0].n, points: points.clone(), ..Group::default() };
    Data { rows, points, groups: vec![group], ..Data::default() }
}

pub fn verdicts(experiment: &Experiment, data: &Data) -> Vec<Verdict> {
    let claims = (experiment.claims)(data).into_iter();
    claims.map(|claim| claim.outcome.expect(claim.claim).1).collect()
}

pub const QUIET: f64 = 1.002;
pub const NOISY: f64 = 3.0;
