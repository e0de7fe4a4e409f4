use crate::crates;
use crate::sichash_ladders;
use phfbench_method::export::{Dependency, Export};
use phfbench_method::{Config, Domain, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style, forms, modules};
use sichash::{ALPHAS, BUCKET_SIZES, Mix, OVERLOADS};
#[cfg(feature = "sichash")]
use {
    crate::function::ours::Named, crate::function::sichash::Function,
    phfbench_method::keys::Supplied,
};

pub struct SicHash;

const SHARE: Domain = Domain::Real(0.0, 1.0);
const ALPHA: Domain = Domain::Real(*ALPHAS.start(), *ALPHAS.end());
const BUCKET_SIZE: Domain = Domain::Integer(*BUCKET_SIZES.start(), *BUCKET_SIZES.end());
const OVERLOAD: Domain = Domain::Real(*OVERLOADS.start(), *OVERLOADS.end());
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
    Parameter::new("overload", "", OVERLOAD, "of the retrieval: 1.06, or 1.1 with w=32"),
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
            presets: &["alpha=0.97,p1=0.45,p2=0.31,minimal=true", ""],
            style: Style::solid(0x009E73, Marker::Circle),
            ours: true,
            missing_feature: if cfg!(feature = "sichash") { None } else { Some("sichash") },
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
        let alpha = config.get::<f64>("alpha");
        let threshold = mix(config).ok()?.load_threshold();
        // The load that a table reaches varies by about 4 (1 - threshold) / sqrt(b).
        let reach = threshold + 24.0 * (1.0 - threshold) / config.get::<f64>("b").sqrt();
        (alpha > reach).then(|| format!("alpha {alpha} is far past the threshold {threshold:.4}"))
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        sichash_ladders::ladders(request)
    }

    phfbench_method::builds!();

    fn export(&self, config: &Config) -> Option<Export> {
        static DEPENDENCIES: [Dependency; 2] =
            [Dependency::Ours(&crates::BLOCKS), Dependency::Ours(&crates::SICHASH)];
        Some(Export {
            form: self.form(config),
            modules: modules!("function": "ours", "sichash"),
            dependencies: &DEPENDENCIES,
            other_sections: match config.text("memory") {
                "" => "[features]\nstream = [\"sichash/stream\"]\n",
                _ => "[features]\ndefault = [\"stream\"]\nstream = [\"sichash/stream\"]\n",
            },
            crates: if config.text("memory").is_empty() { 14 } else { 23 },
            ..Export::USUAL
        })
    }
}

forms! {
    impl SicHash where feature = "sichash", for K: [Supplied + Named], by |_, _| ();
    () => Function<K>,
}

fn mix(config: &Config) -> Result<Mix, sichash::InvalidParameter> {
    Mix::new(config.get("p1"), config.get("p2"))
}
