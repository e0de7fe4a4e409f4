use crate::seeded::{
    self, BUCKET_SIZE, REMAP, SEED_BITS, SLICE, minimal_ladder, non_minimal_ladder,
};
use phfbench_method::export::Export;
use phfbench_method::{Config, Info, Ladder, Marker, Method, PREHASH, Request};
use phfbench_method::{Parameter, SpecError, Style, forms, modules};
#[cfg(feature = "library")]
use {
    crate::function::perfect::Sparse,
    crate::function::phast,
    crate::function::seeds::{ByteSeeds, CompactFast, EliasFano, PackedSeeds, SeedOnly},
    phfbench_method::keys::{Entry, Supplied},
};

pub struct Phast;

const PARAMETERS: &[Parameter] =
    &[SEED_BITS, BUCKET_SIZE, Parameter::minimal("true"), SLICE, REMAP, PREHASH];

impl Method for Phast {
    fn info(&self) -> Info {
        Info {
            name: "phast",
            label: "PHast",
            citation: "Beling and Sanders, ALENEX 2026",
            parameters: PARAMETERS,
            style: Style::hollow(0x8877DD, Marker::Circle),
            ..crate::INFO
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        seeded::settle_phast(config)
    }

    fn move_to_compiled_form(&self, config: &mut Config) -> Result<(), SpecError> {
        if config.text("seed_bits") != "8" {
            config.set("remap", "ef")?;
        }
        crate::prehash_bytes(config)
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let mut ladders: Vec<_> = (4..=12).map(|bits| minimal_ladder("", bits)).collect();
        ladders.extend([minimal_ladder("remap=fast,", 8), minimal_ladder("slice=512,", 8)]);
        ladders.extend((4..=10).filter_map(|bits| non_minimal_ladder(request, "", bits)));
        ladders.extend(non_minimal_ladder(request, "slice=512,", 8));
        ladders
    }

    phfbench_method::builds!(always_prehashing, seeded::noting_waste);

    fn export(&self, config: &Config) -> Option<Export> {
        Some(Export {
            form: self.form(config),
            modules: modules!("function": "hasher", "perfect", "phast", "seeds", "wrapper"),
            saves: config.get("minimal"),
            ..crate::export(seeded::remap(config) == "ef")
        })
    }
}

forms! {
    impl Phast where feature = "library", for K: [Entry<Given: Supplied>],
    by |_, config| (config.text("seed_bits"), seeded::remap(config));
    ("8", "none") => Sparse<K, ByteSeeds, SeedOnly>,
    ("8", "ef") => phast::Phast<K, ByteSeeds, EliasFano>,
    ("8", _) => phast::Phast<K, ByteSeeds, CompactFast>,
    (_, "none") => Sparse<K, PackedSeeds, SeedOnly>,
    (_, "ef") => phast::Phast<K, PackedSeeds, EliasFano>,
    (_, _) => phast::Phast<K, PackedSeeds, CompactFast> where false,
}
