use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};

pub struct PtHash;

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
        let tables = request.non_minimal().map(|alpha| (alpha, alpha, false));
        let mut ladders = Vec::new();
        for (load_factor, alpha, minimal) in tables.chain([(1.0, 0.97, true)]) {
            let ladder = |rest: &str, rungs: &[(u8, f64)]| {
                let prefix = format!("alpha={alpha},minimal={minimal},{rest}c=");
                Ladder::new(load_factor, &prefix, rungs.iter().copied())
            };
            ladders.extend([
                ladder("partition=100000,", &[(1, 10.0), (0, 7.0), (0, 4.2), (1, 3.4), (2, 2.8)]),
                ladder("", &[(3, 7.0), (2, 5.0)]),
                ladder("encoder=pc,", &[(1, 6.0), (3, 4.0)]),
                ladder("encoder=dd,", &[(3, 7.0)]),
            ]);
        }
        // The authors' recommended settings.
        let recommended = ["0.88,c=11,encoder=dd", "0.94,c=7,encoder=dd", "0.99,c=6,encoder=ef"];
        ladders
            .push(Ladder::minimal("minimal=true,alpha=", [2, 0, 2].into_iter().zip(recommended)));
        ladders
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        #[cfg(feature = "pthash")]
        return library::build(config, keys, threads);
        #[cfg(not(feature = "pthash"))]
        {
            let _ = (config, keys, threads);
            anyhow::bail!("this build lacks the feature pthash")
        }
    }
}

#[cfg(feature = "pthash")]
mod library {
    use crate::{Built, Config};
    use pthash::{BuildConfiguration, DictionaryDictionary, EliasFano, Encoder, Hashable};
    use pthash::{Minimal, Minimality, Nonminimal, PartitionedCompact, PartitionedPhf};
    use pthash::{Phf, SinglePhf, hashing::hash64};

    /// Without one the library draws a random seed, and its space would vary from run to run.
    const SEED: u64 = 1_234_567_890;

    struct Xxh3;

    impl pthash::Hasher for Xxh3 {
        type Hash = hash64;

        #[inline(always)]
        fn hash(key: impl Hashable, seed: u64) -> hash64 {
            xxhash_rust::xxh3::xxh3_64_with_seed(key.as_bytes().as_ref(), seed).into()
        }
    }

    type Outcome = anyhow::Result<Built<'static>>;

    pub fn build(config: &Config, keys: &[&[u8]], threads: usize) -> Outcome {
        // The folder is only used for construction in external memory.
        let mut settings = BuildConfiguration::new(std::env::temp_dir());
        settings.alpha = config.get("alpha");
        settings.c = config.get("c");
        settings.num_partitions =
            keys.len().checked_div(config.get("partition")).unwrap_or(1) as u64;
        settings.num_threads = threads as u64;
        settings.seed = SEED;
        settings.verbose_output = false;
        let build = match (config.text("encoder"), config.get("minimal")) {
            ("ef", true) => encoded::<Minimal, EliasFano>,
            ("ef", false) => encoded::<Nonminimal, EliasFano>,
            ("dd", true) => encoded::<Minimal, DictionaryDictionary>,
            ("dd", false) => encoded::<Nonminimal, DictionaryDictionary>,
            (_, true) => encoded::<Minimal, PartitionedCompact>,
            (_, false) => encoded::<Nonminimal, PartitionedCompact>,
        };
        build(&settings, keys)
    }

    fn encoded<M: Minimality + 'static, E: Encoder + 'static>(
        settings: &BuildConfiguration,
        keys: &[&[u8]],
    ) -> Outcome {
        if settings.num_partitions > 1 {
            fill(PartitionedPhf::<M, Xxh3, E>::new(), settings, keys)
        } else {
            fill(SinglePhf::<M, Xxh3, E>::new(), settings, keys)
        }
    }

    fn fill<F: Phf + 'static>(
        mut function: F,
        settings: &BuildConfiguration,
        keys: &[&[u8]],
    ) -> Outcome {
        function.par_build_in_internal_memory_from_bytes(|| keys, settings)?;
        let range = if F::MINIMAL { keys.len() } else { function.table_size() as usize };
        let bytes = function.num_bits().div_ceil(8);
        Ok(Built::new(range, Some(bytes), move |key| function.hash(key)))
    }
}
