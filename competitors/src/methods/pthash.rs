use crate::SpecError;
use crate::export::{Export, Wanted};
use crate::key::Bytes;
#[cfg(not(feature = "pthash"))]
use crate::key::Key;
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};

pub struct PtHash;

/// Without one the library draws a random seed, and its space would vary from run to run.
pub const SEED: u64 = 1_234_567_890;

const PARAMETERS: &[Parameter] = &[
    Parameter::new("alpha", "0.94", Domain::Real(0.05, 1.0), "load of the table"),
    Parameter::new("c", "7", Domain::Real(1.45, 100.0), "there are c n / log2 n buckets"),
    Parameter::new(
        "encoder",
        "ef",
        Domain::OneOf(&["ef", "dd", "pc"]),
        "pilots in Elias-Fano, two dictionaries, or partitioned compact form",
    ),
    Parameter::minimal("false"),
    Parameter::new("partition", "0", Domain::Integer(0, 1 << 32), "keys per partition; 0 for one"),
];

impl Method for PtHash {
    fn info(&self) -> Info {
        Info {
            name: "pthash",
            label: "PTHash",
            citation: "Pibiri and Trani, SIGIR 2021",
            library: "pthash",
            version: "0.4.0",
            parameters: PARAMETERS,
            style: Style::solid(0x5D3A9B, Marker::TriangleUp),
            rust_heap: false,
            missing_feature: if cfg!(feature = "pthash") { None } else { Some("pthash") },
            ..Info::USUAL
        }
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let mut tables = Vec::from_iter(request.non_minimal().map(|alpha| (alpha, alpha, false)));
        tables.extend([0.99, 0.97, 0.94].map(|alpha| (1.0, alpha, true)));
        let mut ladders = Vec::new();
        for (load_factor, alpha, minimal) in tables {
            // Partitions build faster, and one piece is faster to query.
            for form in ["partition=100000,", "", "encoder=pc,", "encoder=dd,"] {
                let prefix = format!("alpha={alpha},minimal={minimal},{form}c=");
                let values = (0..45).map(|step| format!("{:.2}", 7.0 * 0.96f64.powi(step - 11)));
                ladders.push(Ladder::of(load_factor, &prefix, values));
            }
        }
        // The authors' recommended settings.
        for setting in ["0.88,c=11,encoder=dd", "0.94,c=7,encoder=dd", "0.99,c=6,encoder=ef"] {
            ladders.push(Ladder::of(1.0, "minimal=true,alpha=", [setting]));
        }
        ladders
    }

    /// Buckets have log2(n) / c keys, and their size is what decides space and time.
    fn scale_to_sample(&self, config: &mut Config, n: u64, sample: u64) {
        let c = config.get::<f64>("c") * (sample as f64).log2() / (n as f64).log2();
        // Below its domain, c stays as it is.
        let _ = config.set("c", format!("{c:.3}"));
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
        super::pthash_export::export(self.info(), wanted)
    }
}

#[cfg(feature = "pthash")]
use library::build;

#[cfg(not(feature = "pthash"))]
fn build<K: Key>(_: &Config, _: &[K], _: usize) -> anyhow::Result<Built<'static>> {
    anyhow::bail!("this build lacks the feature pthash")
}

#[cfg(feature = "pthash")]
mod library {
    use crate::key::{Bytes, Key, LibraryKey};
    use crate::{Built, Config};
    use pthash::{BuildConfiguration, DictionaryDictionary, EliasFano, Encoder, Hashable};
    use pthash::{Minimal, Minimality, Nonminimal, PartitionedCompact, PartitionedPhf};
    use pthash::{Phf, SinglePhf, hashing::hash64};

    struct Xxh3;

    impl pthash::Hasher for Xxh3 {
        type Hash = hash64;

        #[inline(always)]
        fn hash(key: impl Hashable, seed: u64) -> hash64 {
            xxhash_rust::xxh3::xxh3_64_with_seed(key.as_bytes().as_ref(), seed).into()
        }
    }

    impl Hashable for Bytes {
        type Bytes<'a> = &'a [u8];

        #[inline(always)]
        fn as_bytes(&self) -> &[u8] {
            self.bytes()
        }
    }

    type Outcome = anyhow::Result<Built<'static>>;

    pub fn build<K: Key + Hashable>(config: &Config, keys: &[K], threads: usize) -> Outcome {
        // It divides by log2 of their number.
        anyhow::ensure!(keys.len() > 1, "PTHash needs at least two keys");
        // The folder is only used for construction in external memory.
        let mut settings = BuildConfiguration::new(std::env::temp_dir());
        settings.alpha = config.get("alpha");
        settings.c = config.get("c");
        settings.num_partitions =
            keys.len().checked_div(config.get("partition")).unwrap_or(1) as u64;
        settings.num_threads = threads as u64;
        settings.seed = super::SEED;
        settings.verbose_output = false;
        let build = match (config.text("encoder"), config.get("minimal")) {
            ("ef", true) => encoded::<K, Minimal, EliasFano>,
            ("ef", false) => encoded::<K, Nonminimal, EliasFano>,
            ("dd", true) => encoded::<K, Minimal, DictionaryDictionary>,
            ("dd", false) => encoded::<K, Nonminimal, DictionaryDictionary>,
            (_, true) => encoded::<K, Minimal, PartitionedCompact>,
            (_, false) => encoded::<K, Nonminimal, PartitionedCompact>,
        };
        build(&settings, keys)
    }

    fn encoded<K: Key + Hashable, M: Minimality + 'static, E: Encoder + 'static>(
        settings: &BuildConfiguration,
        keys: &[K],
    ) -> Outcome {
        if settings.num_partitions > 1 {
            fill(PartitionedPhf::<M, Xxh3, E>::new(), settings, keys)
        } else {
            fill(SinglePhf::<M, Xxh3, E>::new(), settings, keys)
        }
    }

    fn fill<K: Key + Hashable, F: Phf + 'static>(
        mut function: F,
        settings: &BuildConfiguration,
        keys: &[K],
    ) -> Outcome {
        function.par_build_in_internal_memory_from_bytes(|| keys, settings)?;
        let range = if F::MINIMAL { keys.len() } else { function.table_size() as usize };
        let bytes = function.num_bits().div_ceil(8);
        Ok(Built::of(
            range,
            Some(bytes),
            #[inline(always)]
            move |key: K| function.hash(key),
        ))
    }
}
