use super::ph_library::{self, LEVEL_SIZE, Xxh3};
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

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![
            Ladder::minimal("seed_bits=", [(1, 1), (1, 2), (0, 4), (3, 8)]),
            Ladder::minimal("level_size=150,seed_bits=", [(2, 1), (2, 2), (2, 4)]),
            Ladder::minimal("level_size=200,seed_bits=", [(2, 1), (3, 4)]),
        ]
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        macro_rules! built {
            ($seed_bits:expr, $group_bits:expr) => {{
                let mut settings =
                    GOBuildConf::new(GOConf::hash_bps_bpg(Xxh3, $seed_bits, $group_bits));
                settings.relative_level_size = config.get("level_size");
                settings.use_multiple_threads = threads > 1;
                let function = GOFunction::from_slice_with_conf(keys, settings);
                let bytes = function.size_bytes();
                Built::new(keys.len(), Some(bytes), move |key| {
                    function.get(key).unwrap_or(u64::MAX)
                })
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
