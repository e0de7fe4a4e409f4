//! The marks on fragile settings, against what `scripts/dev/run awkward` has found.

use phfbench_competitors::{all, find};
use phfbench_method::{Config, Method};

struct Trial {
    method: &'static dyn Method,
    config: Config,
    is_tiny: bool,
    has_passed: bool,
    n: u64,
}

impl Trial {
    fn is_of(&self, method: &dyn Method, config: &Config) -> bool {
        self.method.info().name == method.info().name
            && self.config.to_string() == config.to_string()
            && self.config.is_for_integers() == config.is_for_integers()
    }
}

fn trials() -> Vec<Trial> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../results/awkward.csv");
    let mut trials = Vec::new();
    for record in csv::Reader::from_path(path).unwrap().records() {
        let record = record.unwrap();
        let [spec, _, version, keys, family, status, n] = Vec::from_iter(&record)[..] else {
            panic!("{record:?}");
        };
        let (name, config) = spec.split_once(':').unwrap();
        let method = find(name).unwrap();
        assert_eq!(version, method.info().version, "{spec} was tried in another version");
        trials.push(Trial {
            method,
            config: method.config(config, keys == "integers").unwrap(),
            is_tiny: family == "tiny sets",
            has_passed: status == "passed",
            n: n.parse().unwrap(),
        });
    }
    trials
}

#[test]
fn what_failed_or_stalled_is_marked_and_nothing_else() {
    let trials = trials();
    for trial @ Trial { method, config, n, .. } in &trials {
        let spec = format!("{}:{config}", method.info().name);
        let is_marked = method.fragility(config, *n).is_some();
        let mut own = trials.iter().filter(|other| other.is_of(*method, config));
        let has_failed = own.any(|other| !other.has_passed && (trial.is_tiny || !other.is_tiny));
        assert!(trial.has_passed || is_marked, "{spec} needs a mark at {n} keys");
        assert!(has_failed || !is_marked, "{spec} needs no mark at {n} keys");
    }
}

#[test]
fn every_preset_was_tried_and_every_safe_twin_passed() {
    let trials = trials();
    let has_passed = |method, config: &Config| {
        let mut own = trials.iter().filter(|trial| trial.is_of(method, config)).peekable();
        assert!(own.peek().is_some(), "{config} was not tried");
        own.all(|trial| trial.has_passed || trial.is_tiny)
    };
    for &method in all().iter().filter(|method| method.info().own_table.is_none()) {
        for preset in method.info().presets {
            let config = method.config(preset, false).unwrap();
            has_passed(method, &config);
            for form in method.forms_for_integers(&config) {
                let form = method.config(&form, true).unwrap();
                if let Some(twin) = method.safe_twin(&form) {
                    assert!(has_passed(method, &method.config(&twin, true).unwrap()), "{twin}");
                }
            }
        }
    }
}
