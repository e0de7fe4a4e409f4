use crate::{LEVEL_SIZE, function};
use ph::fmph::{Bits8, TwoToPowerBitsStatic as Log2};
use phfbench_method::export::{Export, Wanted};
use phfbench_method::keys::{Entry, Given, Supplied};
use phfbench_method::{Built, Config, Error, Info, Ladder, Marker, Method, PREHASH, Request};
use phfbench_method::{Domain, Parameter, SpecError, Style, built};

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
            // The library's default, biggest, bigger and smallest ones.
            presets: &["seed_bits=4", "seed_bits=1", "seed_bits=2", "seed_bits=8"],
            style: Style::hollow(0x882255, Marker::Square),
            ..crate::INFO
        }
    }

    fn move_to_compiled_form(&self, config: &mut Config) -> Result<(), SpecError> {
        crate::prehash_bytes(config)
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        let ladder = |bits| {
            let prefix = format!("seed_bits={bits},level_size=");
            Ladder::of(1.0, &prefix, [300, 250, 200, 175, 150, 125, 100])
        };
        [1, 2, 4, 8].map(ladder).into()
    }

    phfbench_method::builds!(always_prehashing);

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let log2 = |bits: u8| format!("ph::fmph::TwoToPowerBitsStatic<{bits}>");
        let (seeds, group) = match wanted.config.text("seed_bits") {
            "1" => (log2(0), log2(3)),
            "2" => (log2(1), log2(4)),
            "4" => (log2(2), log2(4)),
            _ => ("ph::fmph::Bits8".into(), log2(5)),
        };
        let form = format!("FmphGo<$kind, {seeds}, {group}>");
        crate::export_fingerprinting(include_str!("function/fmphgo.rs"), &form, wanted)
    }
}

impl FmphGo {
    fn build_on<E: Entry<Given: Supplied>>(
        &self,
        config: &Config,
        keys: &[Given<'_, E>],
        threads: usize,
    ) -> Result<Built<'static>, Error> {
        use function::fmphgo::FmphGo as Go;
        let size = config.get("level_size");
        Ok(match config.text("seed_bits") {
            "1" => built!(E::Given, Go::<E, Log2<0>, Log2<3>>::new(keys, size, threads)?),
            "2" => built!(E::Given, Go::<E, Log2<1>, Log2<4>>::new(keys, size, threads)?),
            "4" => built!(E::Given, Go::<E, Log2<2>, Log2<4>>::new(keys, size, threads)?),
            _ => built!(E::Given, Go::<E, Bits8, Log2<5>>::new(keys, size, threads)?),
        })
    }
}
