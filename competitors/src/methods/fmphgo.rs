use super::ph_hasher::Xxh3;
use super::ph_library::{self, LEVEL_SIZE};
use crate::SpecError;
use crate::export::{Export, Wanted};
use crate::key::LibraryKey;
use crate::prehash::{self, Entry, Library, PREHASH};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};
use ph::GetSize;
use ph::fmph::{Bits8, GOBuildConf, GOConf, GOFunction, TwoToPowerBitsStatic as Log2};

pub struct FmphGo;

const PARAMETERS: &[Parameter] = &[
    Parameter::new(
        "seed_bits",
        "4",
        Domain::OneOf(&["1", "2", "4", "8"]),
        "bits per seed, with the library's groups of 8, 16, 16 and 32 bits",
    ),
    LEVEL_SIZE,
    PREHASH,
];

impl Method for FmphGo {
    fn info(&self) -> Info {
        Info {
            name: "fmphgo",
            label: "FMPHGO",
            citation: "Beling, ACM JEA 2023",
            parameters: PARAMETERS,
            style: Style::hollow(0x882255, Marker::Square),
            ..ph_library::INFO
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["prehash"]);
        Ok(())
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        let ladder = |bits| {
            let prefix = format!("prehash=true,seed_bits={bits},level_size=");
            Ladder::of(1.0, &prefix, [300, 250, 200, 175, 150, 125, 100])
        };
        [1, 2, 4, 8].map(ladder).into()
    }

    prehash::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let (seeds, group) = match wanted.config.text("seed_bits") {
            "1" => ("Log2::<0>", "Log2::<3>"),
            "2" => ("Log2::<1>", "Log2::<4>"),
            "4" => ("Log2::<2>", "Log2::<4>"),
            _ => ("fmph::Bits8", "Log2::<5>"),
        };
        let imports = "use ph::fmph::{self, GOBuildConf, GOConf, TwoToPowerBitsStatic as Log2};";
        let inner = format!("fmph::GOFunction<{group}, {seeds}, Xxh3>").replace("::<", "<");
        let build = format!(
            "let mut settings = GOBuildConf::new(GOConf::hash_bps_bpg(Xxh3, {seeds}, {group}));\n\
            settings.relative_level_size = $level_size;\n\
            settings.use_multiple_threads = $parallel;\n\
            let inner = Inner::from_slice_with_conf(keys, settings);"
        );
        super::ph_export::fingerprinting(wanted, imports, &inner, &build)
    }
}

impl Library for FmphGo {
    fn build_on<K: LibraryKey>(
        &self,
        config: &Config,
        keys: &[K],
        threads: usize,
        entry: impl Entry<K>,
    ) -> anyhow::Result<Built<'static>> {
        macro_rules! built {
            ($seed_bits:expr, $group_bits:expr) => {{
                let mut settings =
                    GOBuildConf::new(GOConf::hash_bps_bpg(Xxh3::<K>::NEW, $seed_bits, $group_bits));
                settings.relative_level_size = config.get("level_size");
                settings.use_multiple_threads = threads > 1;
                let function = GOFunction::from_slice_with_conf(keys, settings);
                let bytes = function.size_bytes();
                entry.built(
                    keys.len(),
                    Some(bytes),
                    #[inline(always)]
                    move |key| function.get(&key).unwrap_or(u64::MAX),
                )
            }};
        }
        Ok(match config.text("seed_bits") {
            "1" => built!(Log2::<0>, Log2::<3>),
            "2" => built!(Log2::<1>, Log2::<4>),
            "4" => built!(Log2::<2>, Log2::<4>),
            _ => built!(Bits8, Log2::<5>),
        })
    }
}
