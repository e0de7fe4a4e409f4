//! The appendix's table of configurations, with the paper's figures beside ours.

use super::claim::Verdict;
use super::{Claim, Data, Experiment, Work};
use crate::figures::Exhibit;
use crate::table::Table;
use crate::units;

/// The configuration of the paper's text that reaches the threshold of four choices.
const AT_THRESHOLD: &str = "sichash:alpha=0.9768,p1=0.49,p2=0.22";

/// The load factor, the SPEC, and the paper's bits and nanoseconds per key.
const TABLE: [(&str, &str, &str, &str); 17] = [
    ("1", "recsplit:leaf=5,b=100", "2.01", "350"),
    ("1", "pthash:alpha=0.95,c=3,minimal=true", "2.06", "3333"),
    ("1", "sichash:alpha=0.97,p1=0.45,p2=0.31,minimal=true", "2.04", "340"),
    ("1", "recsplit:leaf=3,b=50", "2.50", "259"),
    ("1", "pthash:alpha=0.95,c=6,minimal=true", "2.51", "327"),
    ("1", "sichash:alpha=0.9,p1=0.21,p2=0.78,minimal=true", "2.50", "204"),
    ("0.9768", AT_THRESHOLD, "1.84", ""),
    ("0.95", "recsplit:leaf=8,b=250", "1.78", "1316"),
    ("0.95", "pthash:alpha=0.95,c=3", "1.76", "1639"),
    ("0.95", "sichash:alpha=0.95,p1=0.44,p2=0.41", "1.75", "305"),
    ("0.95", "recsplit:leaf=5,b=50", "2.09", "315"),
    ("0.95", "pthash:alpha=0.95,c=5.8", "2.06", "375"),
    ("0.95", "sichash:alpha=0.95,p1=0.43,p2=0.18", "2.04", "220"),
    ("0.85", "pthash:alpha=0.85,c=4.6", "1.61", "351"),
    ("0.85", "sichash:alpha=0.85,p1=0.48,p2=0.51", "1.61", "211"),
    ("0.85", "pthash:alpha=0.85,c=7.4", "1.91", "235"),
    ("0.85", "sichash:alpha=0.85,p1=0.45,p2=0.31", "1.89", "189"),
];

pub const EXPERIMENT: Experiment = Experiment {
    name: "parameters",
    title: "Selected configurations",
    work: |scale| {
        let specs = TABLE.iter().map(|row| row.1.into()).collect();
        vec![Work::Fixed { specs, sizes: vec![scale.table_n], repetitions: scale.repetitions }]
    },
    exhibits,
    claims: |data| {
        let outcome = data.of(AT_THRESHOLD).first().map(|point| {
            (
                format!("{:.3} bits", point.bits),
                Verdict::exactly((point.bits / 1.84 - 1.0).abs() <= 0.01),
            )
        });
        vec![Claim {
            claim: "load 0.9768 takes 1.84 bits",
            paper: "1.84 bits",
            criterion: "within 1%",
            outcome,
        }]
    },
    findings: |_| Vec::new(),
};

fn exhibits(data: &Data) -> Vec<Exhibit> {
    let rows = TABLE.map(|(load_factor, spec, paper_bits, paper_build)| {
        let [_, bits, build, query] =
            data.of(spec).first().map(|point| point.figures()).unwrap_or_default();
        [load_factor.into(), spec.into(), paper_bits.into(), bits, paper_build.into(), build, query]
    });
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
    let caption = "The paper measured on a Xeon E5-2670 v3 at 2.3 GHz, so compare times only within a column. It does \
                   not give SicHash's ribbon width or PTHash's encoder; these are 64 and Elias-Fano.";
    vec![Exhibit::table(EXPERIMENT.name, title, caption, Table::new(header, rows))]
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
