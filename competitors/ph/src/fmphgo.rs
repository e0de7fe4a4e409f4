use crate::LEVEL_SIZE;
use phfbench_method::export::{Export, SOME_VALUE_OR_NONE};
use phfbench_method::{Config, Info, Ladder, Marker, Method, PREHASH, Request};
use phfbench_method::{Domain, Parameter, SpecError, Style, forms, modules};
#[cfg(feature = "library")]
use {
    crate::function::fmphgo::{self, Bits8, Log2},
    phfbench_method::keys::{Entry, Supplied},
};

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

    fn export(&self, config: &Config) -> Option<Export> {
        Some(Export {
            form: self.form(config),
            modules: modules!("function": "fmphgo", "hasher", "wrapper"),
            foreign_key: SOME_VALUE_OR_NONE,
            ..crate::export(false)
        })
    }
}

forms! {
    impl FmphGo where feature = "library", for K: [Entry<Given: Supplied>], by |_, config| config.text("seed_bits");
    "1" => fmphgo::FmphGo<K, Log2<0>, Log2<3>>,
    "2" => fmphgo::FmphGo<K, Log2<1>, Log2<4>>,
    "4" => fmphgo::FmphGo<K, Log2<2>, Log2<4>>,
    _ => fmphgo::FmphGo<K, Bits8, Log2<5>>,
}
