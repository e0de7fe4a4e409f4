//! The appendix's table of configurations, with the paper's figures beside ours.

use super::claim::{Topic, Verdict};
use super::published::TABLE;
use super::{Claim, Data, Experiment, Rivals, Work};
use crate::report::figures::Exhibit;
use crate::text::{Sheet, units};

/// The configuration of the paper's text that reaches the threshold of four choices.
const AT_THRESHOLD: &str = "sichash:alpha=0.9768,p1=0.49,p2=0.22";

pub const EXPERIMENT: Experiment = Experiment {
    name: "parameters",
    title: "Selected configurations",
    draws_from: None,
    work: |scale| vec![Work::Fixed { specs, sizes: vec![scale.table_n] }],
    exhibits,
    claims: |data| {
        let outcome = data.of(&data.papers.spell(AT_THRESHOLD)).first().map(|point| {
            (
                format!("{:.3} bits", point.bits),
                Verdict::exactly((point.bits / 1.84 - 1.0).abs() <= 0.01),
            )
        });
        vec![Claim {
            claim: "load 0.9768 takes 1.84 bits",
            paper: "1.84 bits",
            criterion: "within 1%",
            topic: Topic::Space,
            figure: EXPERIMENT.name.into(),
            outcome,
        }]
    },
    findings: |_| Vec::new(),
};

fn specs(_: u64) -> Vec<String> {
    let all = TABLE.iter().map(|row| row.1).chain([AT_THRESHOLD]);
    all.map(|spec| Rivals::Paper.spell(spec)).collect()
}

fn exhibits(data: &Data) -> Vec<Exhibit> {
    let row = |load_factor: f64, spec: &str, paper_bits: f64, paper_build: String| {
        let spec = data.papers.spell(spec);
        let [_, bits, build, query] =
            data.of(&spec).first().map(|point| point.figures()).unwrap_or_default();
        let paper_bits = format!("{paper_bits:.2}");
        [load_factor.to_string(), spec, paper_bits, bits, paper_build, build, query]
    };
    let mut rows =
        Vec::from(TABLE.map(|(load, spec, bits, build)| row(load, spec, bits, build.to_string())));
    rows.push(row(0.9768, AT_THRESHOLD, 1.84, String::new()));
    let header = [
        "load factor",
        "configuration",
        "paper bits/key",
        "bits/key",
        "paper build ns/key",
        "build ns/key",
        "query ns",
    ];
    // A stored run may have another size than its scale has now.
    let n = data.points.first().map_or(data.scale.table_n, |point| point.n);
    let title = format!("The paper's configurations: n = {}", units::count(n));
    let caption = "SicHash and RecSplit are phfbench's own implementations. The paper measured on a Xeon E5-2670 v3 at 2.3 GHz, so compare times only within a column. It does \
                   not give SicHash's ribbon width or PTHash's encoder; these are 64 and Elias-Fano.";
    vec![Exhibit::table(EXPERIMENT.name, title, caption, Sheet::new(header, rows))]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::made_up::{NOISY, Truth, data, verdicts};

    #[test]
    fn the_space_is_judged_whatever_the_noise() {
        for (bits, verdict) in [(1.83, Verdict::Holds), (1.87, Verdict::Differs)] {
            let truth = Truth { bits, ..Truth::of(AT_THRESHOLD) };
            assert_eq!(verdicts(&EXPERIMENT, &data(&[truth], NOISY)), [verdict]);
        }
    }
}
