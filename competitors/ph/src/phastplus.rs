use crate::function;
use crate::seeded::{
    self, BUCKET_SIZE, REMAP, Remap, SEED_BITS, SLICE, minimal_ladder, non_minimal_ladder,
};
use ph::phast::DefaultCompressedArray as EliasFano;
use ph::phast::compressed_array::CompactFast;
use ph::phast::{ShiftOnly, ShiftOnlyWrapped, ShiftSeedWrapped};
use ph::seeds::{Bits8, BitsFast};
use phfbench_method::export::{Export, Wanted};
use phfbench_method::keys::{Entry, Given, Supplied};
use phfbench_method::{Built, Config, Error, Info, Ladder, Marker, Method, PREHASH, Request};
use phfbench_method::{Domain, Parameter, SpecError, Style, built};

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

    phfbench_method::builds!(always_prehashing);

    fn refuses_absent_keys(&self, config: &Config) -> Option<&'static str> {
        (!config.get::<bool>("minimal")).then_some(seeded::NO_CHECKED_CALL)
    }

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let shift_bits: u8 = wanted.config.get("shift_bits");
        let chooser = match (shift_bits, wanted.config.text("wrap")) {
            (0, "0") => "ShiftOnly",
            (0, _) => "ShiftOnlyWrapped::<$wrap>",
            _ => "ShiftSeedWrapped::<$wrap>($shift_bits)",
        };
        seeded::export(Some(chooser), shift_bits > 0, wanted)
    }
}

impl PhastPlus {
    /// Has an arm for each form that is compiled. The library takes its settings as types.
    fn build_on<E: Entry<Given: Supplied>>(
        &self,
        config: &Config,
        keys: &[Given<'_, E>],
        threads: usize,
    ) -> Result<Built<'static>, Error> {
        let seed_bits = config.get("seed_bits");
        let bytes = &seeded::params(Bits8, config);
        let packed = &seeded::params(BitsFast(seed_bits), config);
        macro_rules! minimal {
            ($params:ident, $chooser:expr, $remap:ty) => {{
                use function::phast_plus::PhastPlus;
                built!(
                    E::Given,
                    PhastPlus::<E, _, _, $remap>::new(keys, $params, $chooser, threads)?
                )
            }};
        }
        macro_rules! minimal_or_not {
            ($params:ident, $chooser:expr) => {
                match config.get("minimal") {
                    true => minimal!($params, $chooser, EliasFano),
                    false => seeded::sparse::<E>(keys, $params, $chooser, threads)?,
                }
            };
        }
        let shift_bits = config.get("shift_bits");
        Ok(match (shift_bits, seed_bits, config.get::<u8>("wrap"), Remap::of(config)) {
            (0, 8, 0, Some(Remap::Packed)) => minimal!(bytes, ShiftOnly, CompactFast),
            (0, 8, 3, Some(Remap::Packed)) => minimal!(bytes, ShiftOnlyWrapped::<3>, CompactFast),
            (0, 8, 0, _) => minimal!(bytes, ShiftOnly, EliasFano),
            (0, 8, 1, _) => minimal_or_not!(bytes, ShiftOnlyWrapped::<1>),
            (0, 8, 2, _) => minimal_or_not!(bytes, ShiftOnlyWrapped::<2>),
            (0, 8, _, _) => minimal_or_not!(bytes, ShiftOnlyWrapped::<3>),
            (0, _, 0, _) => minimal!(packed, ShiftOnly, EliasFano),
            (0, _, 1, _) => minimal_or_not!(packed, ShiftOnlyWrapped::<1>),
            (0, _, 2, _) => minimal_or_not!(packed, ShiftOnlyWrapped::<2>),
            (0, _, _, _) => minimal_or_not!(packed, ShiftOnlyWrapped::<3>),
            (_, _, 2, _) => minimal_or_not!(packed, ShiftSeedWrapped::<2>(shift_bits)),
            (_, _, _, _) => minimal_or_not!(packed, ShiftSeedWrapped::<3>(shift_bits)),
        })
    }
}
