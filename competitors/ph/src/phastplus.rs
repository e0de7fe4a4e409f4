use crate::seeded::{
    self, BUCKET_SIZE, REMAP, SEED_BITS, SLICE, minimal_ladder, non_minimal_ladder,
};
use phfbench_method::export::Export;
use phfbench_method::{Config, Info, Ladder, Marker, Method, PREHASH, Request};
use phfbench_method::{Domain, Parameter, SpecError, Style, forms, modules};
#[cfg(feature = "library")]
use {
    crate::function::perfect::Sparse,
    crate::function::phast_plus::Minimal,
    crate::function::seeds::{ByteSeeds, CompactFast, EliasFano, PackedSeeds},
    crate::function::seeds::{ShiftOnly, ShiftOnlyWrapped, ShiftSeedWrapped},
    phfbench_method::keys::{Entry, Supplied},
};

pub struct PhastPlus;

const PARAMETERS: &[Parameter] = &[
    SEED_BITS,
    BUCKET_SIZE,
    Parameter::new(
        "wrap",
        "1",
        Domain::Integer(0, 3),
        "multiplier of wrapped shifts; 0 wraps none",
    ),
    Parameter::minimal("true"),
    SLICE,
    REMAP,
    Parameter::new(
        "shift_bits",
        "0",
        Domain::Integer(0, 11),
        "the bits of a seed that shift, while the others hash anew; 0 for all",
    ),
    PREHASH,
];

impl Method for PhastPlus {
    fn info(&self) -> Info {
        Info {
            name: "phastplus",
            label: "PHast+",
            citation: "Beling and Sanders, ALENEX 2026",
            parameters: PARAMETERS,
            style: Style::solid(0x0072B2, Marker::Plus),
            ..crate::INFO
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        if config.text("wrap") == "0" && !config.get::<bool>("minimal") {
            return Err(SpecError("wrap=0 needs minimal=true; else wrap is 1, 2 or 3".into()));
        }
        let shift_bits: u8 = config.get("shift_bits");
        if shift_bits > 0 && (config.text("wrap") == "0" || config.text("remap") == "fast") {
            return Err(SpecError("shift_bits needs remap=ef, and a wrap of 1, 2 or 3".into()));
        }
        if shift_bits >= config.get::<u8>("seed_bits") {
            return Err(SpecError("shift_bits must be less than seed_bits".into()));
        }
        seeded::settle_phast(config)
    }

    fn move_to_compiled_form(&self, config: &mut Config) -> Result<(), SpecError> {
        let has_byte_seeds = config.text("seed_bits") == "8";
        if !has_byte_seeds || matches!(config.text("wrap"), "1" | "2") {
            config.set("remap", "ef")?;
        }
        if config.text("shift_bits") != "0" && config.text("wrap") == "1" {
            config.set("wrap", 2)?;
        }
        crate::prehash_bytes(config)
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let wrapped = [
            ("wrap=1,", 6..=12),
            ("wrap=2,", 8..=11),
            ("wrap=3,", 6..=11),
            ("wrap=1,slice=512,", 8..=8),
            ("wrap=1,slice=2048,", 12..=12),
            ("wrap=3,slice=4096,", 10..=10),
            ("wrap=3,shift_bits=6,", 8..=8),
            ("wrap=2,shift_bits=8,", 10..=10),
        ];
        let only_minimal =
            [("wrap=0,", 8..=12), ("wrap=0,remap=fast,", 8..=8), ("wrap=3,remap=fast,", 8..=8)];
        let mut ladders = Vec::new();
        for (form, seed_bits) in wrapped {
            for bits in seed_bits {
                ladders.push(minimal_ladder(form, bits));
                ladders.extend(non_minimal_ladder(request, form, bits));
            }
        }
        for (form, seed_bits) in only_minimal {
            ladders.extend(seed_bits.map(|bits| minimal_ladder(form, bits)));
        }
        ladders
    }

    phfbench_method::builds!(always_prehashing, seeded::noting_waste);

    fn export(&self, config: &Config) -> Option<Export> {
        Some(Export {
            form: self.form(config),
            modules: modules!("function": "hasher", "perfect", "phast_plus", "seeds", "wrapper"),
            saves: config.get("minimal"),
            ..crate::export(seeded::remap(config) == "ef")
        })
    }
}

/// What a seed is.
enum Seed {
    Byte,
    Packed,
    /// Packed, with some bits that shift and others that hash anew.
    Split,
}

fn seed(config: &Config) -> Seed {
    match (config.text("shift_bits"), config.text("seed_bits")) {
        ("0", "8") => Seed::Byte,
        ("0", _) => Seed::Packed,
        _ => Seed::Split,
    }
}

forms! {
    impl PhastPlus where feature = "library", for K: [Entry<Given: Supplied>],
    by |_, config| (seed(config), config.get::<u8>("wrap"), seeded::remap(config));
    (Seed::Byte, 0, "fast") => Minimal<K, ByteSeeds, ShiftOnly, CompactFast>,
    (Seed::Byte, 0, _) => Minimal<K, ByteSeeds, ShiftOnly, EliasFano>,
    (Seed::Byte, 1, "none") => Sparse<K, ByteSeeds, ShiftOnlyWrapped<1>>,
    (Seed::Byte, 1, "fast") => Minimal<K, ByteSeeds, ShiftOnlyWrapped<1>, CompactFast> where false,
    (Seed::Byte, 1, _) => Minimal<K, ByteSeeds, ShiftOnlyWrapped<1>, EliasFano>,
    (Seed::Byte, 2, "none") => Sparse<K, ByteSeeds, ShiftOnlyWrapped<2>>,
    (Seed::Byte, 2, "fast") => Minimal<K, ByteSeeds, ShiftOnlyWrapped<2>, CompactFast> where false,
    (Seed::Byte, 2, _) => Minimal<K, ByteSeeds, ShiftOnlyWrapped<2>, EliasFano>,
    (Seed::Byte, _, "none") => Sparse<K, ByteSeeds, ShiftOnlyWrapped<3>>,
    (Seed::Byte, _, "fast") => Minimal<K, ByteSeeds, ShiftOnlyWrapped<3>, CompactFast>,
    (Seed::Byte, _, _) => Minimal<K, ByteSeeds, ShiftOnlyWrapped<3>, EliasFano>,
    (Seed::Packed, 0, "fast") => Minimal<K, PackedSeeds, ShiftOnly, CompactFast> where false,
    (Seed::Packed, 0, _) => Minimal<K, PackedSeeds, ShiftOnly, EliasFano>,
    (Seed::Packed, 1, "none") => Sparse<K, PackedSeeds, ShiftOnlyWrapped<1>>,
    (Seed::Packed, 1, "fast") => Minimal<K, PackedSeeds, ShiftOnlyWrapped<1>, CompactFast> where false,
    (Seed::Packed, 1, _) => Minimal<K, PackedSeeds, ShiftOnlyWrapped<1>, EliasFano>,
    (Seed::Packed, 2, "none") => Sparse<K, PackedSeeds, ShiftOnlyWrapped<2>>,
    (Seed::Packed, 2, "fast") => Minimal<K, PackedSeeds, ShiftOnlyWrapped<2>, CompactFast> where false,
    (Seed::Packed, 2, _) => Minimal<K, PackedSeeds, ShiftOnlyWrapped<2>, EliasFano>,
    (Seed::Packed, _, "none") => Sparse<K, PackedSeeds, ShiftOnlyWrapped<3>>,
    (Seed::Packed, _, "fast") => Minimal<K, PackedSeeds, ShiftOnlyWrapped<3>, CompactFast> where false,
    (Seed::Packed, _, _) => Minimal<K, PackedSeeds, ShiftOnlyWrapped<3>, EliasFano>,
    (Seed::Split, 1, "none") => Sparse<K, PackedSeeds, ShiftSeedWrapped<1>> where false,
    (Seed::Split, 1, _) => Minimal<K, PackedSeeds, ShiftSeedWrapped<1>, EliasFano> where false,
    (Seed::Split, 2, "none") => Sparse<K, PackedSeeds, ShiftSeedWrapped<2>>,
    (Seed::Split, 2, _) => Minimal<K, PackedSeeds, ShiftSeedWrapped<2>, EliasFano>,
    (Seed::Split, _, "none") => Sparse<K, PackedSeeds, ShiftSeedWrapped<3>>,
    (Seed::Split, _, _) => Minimal<K, PackedSeeds, ShiftSeedWrapped<3>, EliasFano>,
}
