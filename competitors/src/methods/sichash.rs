use super::sichash_ladders;
use crate::export::{Export, Parts, Wanted};
use crate::key::{Bytes, Key};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter};
use crate::{Request, SpecError, Style};
use sichash::{ALPHAS, BUCKET_SIZES, Builder, Metadata, Mix, Solver, Width};

pub struct SicHash;

const SHARE: Domain = Domain::Real(0.0, 1.0);
const ALPHA: Domain = Domain::Real(*ALPHAS.start(), *ALPHAS.end());
const BUCKET_SIZE: Domain = Domain::Integer(*BUCKET_SIZES.start(), *BUCKET_SIZES.end());
const MEBIBYTES: Domain = Domain::Integer(1, 1 << 20);
const PLACEMENT: Domain = Domain::OneOf(&["rattle", "matching", "paper", "greedy"]);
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
    Parameter::new(
        "placement",
        "rattle",
        PLACEMENT,
        "table solver; `paper` is the paper's rattle kicking",
    ),
    Parameter::new("memory", "", MEBIBYTES, "build from a stream in this many MiB, with files"),
];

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
        sichash_ladders::ladders(request)
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        build(config, Bytes::wrap(keys), threads)
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn build_from_integers<'keys>(
        &self,
        config: &Config,
        keys: &'keys [u64],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        build(config, keys, threads)
    }

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let config = wanted.config;
        let finish = if config.is_set("memory") {
            EXPORTED_FROM_STREAM
        } else {
            "let inner = builder.build_typed(keys)?;"
        };
        let values = vec![
            ("tables", format!("{:?}", metadata(config))),
            ("solver", format!("{:?}", solver(config))),
        ];
        let imports = "use sichash::{Builder, Metadata, Mix, Solver, Typed, Width};";
        let build = &format!("{EXPORTED_BUILDER}\n{finish}");
        Parts { imports, build, values, ..Parts::ours("sichash", wanted) }.assemble(wanted)
    }
}

fn build<K: Key>(config: &Config, keys: &[K], threads: usize) -> anyhow::Result<Built<'static>> {
    let builder = Builder::new()
        .alpha(config.get("alpha"))
        .mix(mix(config)?)
        .bucket_size(config.get("b"))
        .width(if config.text("w") == "32" { Width::W32 } else { Width::W64 })
        .remap(config.get("minimal"))
        .metadata(metadata(config))
        .solver(solver(config))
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
    let (range, bytes) = (function.range(), Some(function.size_in_bytes()));
    let mut built = Built::batched(
        range,
        bytes,
        function,
        #[inline(always)]
        |function, key: K| function.get(&key) as u64,
        |function, keys, values| {
            let mut narrow = [0; 256];
            for (keys, values) in keys.chunks(narrow.len()).zip(values.chunks_mut(narrow.len())) {
                function.get_batch(keys, &mut narrow[..keys.len()]);
                values.iter_mut().zip(&narrow).for_each(|(value, &narrow)| *value = narrow as u64);
            }
        },
    );
    built.phases = phases;
    Ok(built)
}

fn mix(config: &Config) -> Result<Mix, sichash::InvalidParameter> {
    Mix::new(config.get("p1"), config.get("p2"))
}

fn metadata(config: &Config) -> Metadata {
    if config.text("metadata") == "compact" { Metadata::Compact } else { Metadata::Plain }
}

fn solver(config: &Config) -> Solver {
    match config.text("placement") {
        "matching" => Solver::HopcroftKarp,
        "paper" => Solver::Chains,
        "greedy" => Solver::AugmentingPaths,
        _ => Solver::Rounds,
    }
}

const EXPORTED_BUILDER: &str = "
let builder = Builder::new()
    .alpha($alpha)
    .mix(Mix::new($p1, $p2)?)
    .bucket_size($b)
    .width(Width::W$w)
    .remap($minimal)
    .metadata(Metadata::$tables)
    .solver(Solver::$solver)
    .threads($threads);";

const EXPORTED_FROM_STREAM: &str = "let (stream, budget) = (keys.iter().map(Ok), $memory << 20);
let inner = Inner::from_untyped(builder.build_from_stream(stream, budget, std::env::temp_dir())?);";
