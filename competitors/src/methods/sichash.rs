use crate::{Built, Config, Domain, Grid, Info, Ladder, Marker, Method, Parameter};
use crate::{Request, SpecError, Style};
use sichash::{ALPHAS, BUCKET_SIZES, Builder, Metadata, Mix, Placement, Width};

pub struct SicHash;

const SHARE: Domain = Domain::Real(0.0, 1.0);
const ALPHA: Domain = Domain::Real(*ALPHAS.start(), *ALPHAS.end());
const BUCKET_SIZE: Domain = Domain::Integer(*BUCKET_SIZES.start(), *BUCKET_SIZES.end());
const MEBIBYTES: Domain = Domain::Integer(1, 1 << 20);
const PARAMETERS: &[Parameter] = &[
    Parameter::new("alpha", "0.95", ALPHA, "load of the cuckoo tables"),
    Parameter::new("p1", "0.44", SHARE, "share of keys with 2 choices"),
    Parameter::new("p2", "0.41", SHARE, "share of keys with 4 choices; the rest has 8"),
    Parameter::new("beta", "", Domain::Real(1.0, 3.0), "instead of p1 and p2: bits per key stored"),
    Parameter::new("x", "", SHARE, "with beta: 0 (default) favours 4 choices, 1 avoids them"),
    Parameter::new("b", "5000", BUCKET_SIZE, "expected keys per table"),
    Parameter::new("w", "64", Domain::OneOf(&["64", "32"]), "ribbon width of the retrieval"),
    Parameter::minimal("false"),
    Parameter::new("metadata", "plain", Domain::OneOf(&["plain", "compact"]), "offsets and seeds"),
    Parameter::new("placement", "rattle", Domain::OneOf(&["rattle", "matching"]), "table solver"),
    Parameter::new("memory", "", MEBIBYTES, "build from a stream in this many MiB, with files"),
];

/// The tables' usual load in a minimal function, as in the paper's appendix.
const MINIMAL_ALPHA: f64 = 0.97;

/// Rungs as (pass, margin). The margin is how far a mix's threshold lies above alpha, as a share
/// of the free cells.
const EASY: [(u8, f64); 4] = [(1, 0.8), (1, 0.6), (0, 0.3), (1, 0.2)];

/// Time rises steeply towards a margin of 0, so the steps shrink. Below it tables are overloaded.
const HARD: [f64; 9] = [0.12, 0.06, 0.03, 0.008, -0.01, -0.03, -0.048, -0.066, -0.084];

/// Up to this load the keys with two choices set the threshold. That limit is soft, so tables can
/// be overloaded much further: these rungs put the threshold this far below alpha.
const TWO_CHOICE_LIMIT: f64 = 0.86;
const TWO_CHOICE_OVERLOADS: [f64; 9] =
    [-0.008, 0.018, 0.031, 0.039, 0.045, 0.05, 0.056, 0.062, 0.068];

impl Method for SicHash {
    fn info(&self) -> Info {
        Info {
            name: "sichash",
            label: "SicHash",
            citation: "Lehmann, Sanders and Walzer, ALENEX 2023",
            library: "sichash",
            version: env!("CARGO_PKG_VERSION"),
            parameters: PARAMETERS,
            style: Style::solid(0x009E73, Marker::Circle),
            ours: true,
            ..Info::USUAL
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        let refuse = |error: sichash::InvalidParameter| SpecError(error.to_string());
        match (config.take("beta"), config.take("x")) {
            (None, None) => {}
            (Some(beta), x) if !config.is_set("p1") && !config.is_set("p2") => {
                let mix = Mix::from_budget(beta, x.unwrap_or(0.0)).map_err(refuse)?;
                config.set("p1", mix.p1())?;
                config.set("p2", mix.p2().min(1.0 - config.get::<f64>("p1")))?;
            }
            _ => return Err(SpecError("give either p1 and p2, or beta and x".into())),
        }
        mix(config).map(drop).map_err(refuse)
    }

    fn hopeless(&self, config: &Config) -> Option<String> {
        let (alpha, threshold) = (config.get::<f64>("alpha"), mix(config).ok()?.load_threshold());
        // The load that a table reaches varies by about 4 (1 - threshold) / sqrt(b).
        let reach = threshold + 24.0 * (1.0 - threshold) / config.get::<f64>("b").sqrt();
        (alpha > reach).then(|| format!("alpha {alpha} is far past the threshold {threshold:.4}"))
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        if request.grid != Grid::default() {
            return grid(request);
        }
        let mut ladders = Vec::new();
        for alpha in request.non_minimal() {
            ladders.extend(search(alpha, alpha));
        }
        if request.wants_minimal() {
            ladders.extend(search(1.0, MINIMAL_ALPHA));
            let rungs = [(0, 0.5), (1, 0.25), (2, 0.1)];
            ladders.extend([0.9, 0.95, 0.98].map(|alpha| ladder(1.0, alpha, None, "", &rungs)));
        }
        ladders
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        let compact = config.text("metadata") == "compact";
        let matching = config.text("placement") == "matching";
        let builder = Builder::new()
            .alpha(config.get("alpha"))
            .mix(mix(config)?)
            .bucket_size(config.get("b"))
            .width(if config.text("w") == "32" { Width::W32 } else { Width::W64 })
            .remap(config.get("minimal"))
            .metadata(if compact { Metadata::Compact } else { Metadata::Plain })
            .placement(if matching { Placement::Matching } else { Placement::Rattle })
            .threads(threads);
        let (function, phases) = if config.is_set("memory") {
            let (stream, budget) = (keys.iter().map(Ok), config.get::<usize>("memory") << 20);
            (builder.build_from_stream(stream, budget, std::env::temp_dir())?, Vec::new())
        } else {
            let (function, timings) = builder.build_timed(keys)?;
            let phases = vec![
                ("partition", timings.partition),
                ("placement", timings.placement),
                ("retrieval", timings.retrieval),
            ];
            (function, phases)
        };
        let (range, bytes) = (function.range(), function.size_in_bytes());
        let mut built = Built::new(range, Some(bytes), move |key| function.get(key) as u64);
        built.phases = phases;
        Ok(built)
    }
}

fn mix(config: &Config) -> Result<Mix, sichash::InvalidParameter> {
    Mix::new(config.get("p1"), config.get("p2"))
}

/// One main ladder to and past the threshold, and side ladders that vary w, b and x.
fn search(load_factor: f64, alpha: f64) -> [Ladder; 5] {
    let ladder = |x, rest, rungs: &[(u8, f64)]| ladder(load_factor, alpha, x, rest, rungs);
    let overloads = TWO_CHOICE_OVERLOADS.map(|overload| -overload / (1.0 - alpha));
    let hard = if alpha <= TWO_CHOICE_LIMIT { overloads } else { HARD };
    // The last rung is costly. High loads need it, as no higher ones add to their fronts.
    let pass = |rung: usize| u8::from(rung == hard.len() - 1 && load_factor < 0.97);
    let hard: [_; HARD.len()] = std::array::from_fn(|rung| (pass(rung), hard[rung]));
    [
        ladder(None, "", &[&EASY[..], &hard].concat()),
        ladder(None, "w=32,", &[(0, 0.6), (2, 0.3)]),
        ladder(None, "b=2000,metadata=compact,", &[(0, 0.2), (2, 0.05), (3, -0.05)]),
        ladder(None, "b=20000,", &[(2, 0.3), (3, 0.1)]),
        ladder(Some(0.9), "", &[(2, 0.4), (3, 0.14)]),
    ]
}

/// Without `x`, each rung takes the x that needs the fewest bits.
fn ladder(load_factor: f64, alpha: f64, x: Option<f64>, rest: &str, rungs: &[(u8, f64)]) -> Ladder {
    let prefix = format!("alpha={alpha},minimal={},{rest}", load_factor == 1.0);
    let rungs = rungs.iter().filter_map(|&(pass, margin)| {
        let threshold = alpha + margin * (1.0 - alpha);
        let mix = match x {
            Some(x) => Mix::for_threshold(threshold, x),
            None => Mix::smallest_for_threshold(threshold),
        }?;
        let p1 = (mix.p1() * 1000.0).round() / 1000.0;
        Some((pass, format!("p1={p1},p2={:.3}", mix.p2().min(1.0 - p1))))
    });
    Ladder::new(load_factor, &prefix, rungs)
}

/// Every point is a ladder of its own, so that none hides another.
fn grid(Request { load_factors, grid }: &Request) -> Vec<Ladder> {
    fn settings<V: std::fmt::Display>(name: &str, values: &[V]) -> Vec<String> {
        let given = values.iter().map(|value| format!(",{name}={value}"));
        given.chain(values.is_empty().then(String::new)).collect()
    }
    let mut ladders = Vec::new();
    for &load_factor in load_factors {
        let minimal = load_factor == 1.0;
        let alpha = if minimal { MINIMAL_ALPHA } else { load_factor };
        for b in settings("b", &grid.bucket_sizes) {
            for p1 in settings("p1", &grid.p1) {
                for p2 in settings("p2", &grid.p2) {
                    let config = format!("alpha={alpha},minimal={minimal}{b}{p1}{p2}");
                    ladders.push(Ladder::new(load_factor, "", [(0, config)]));
                }
            }
        }
    }
    ladders
}
