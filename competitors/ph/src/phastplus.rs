use crate::function;
use crate::seeded::{
    self, BUCKET_SIZE, REMAP, SEED_BITS, SLICE, minimal_ladder, non_minimal_ladder,
};
use ph::GetSize;
use ph::phast::compressed_array::CompactFast;
use ph::phast::{CompressedArray, DefaultCompressedArray, SeedChooser};
use ph::phast::{ShiftOnly, ShiftOnlyWrapped, ShiftSeedWrapped};
use ph::seeds::{Bits8, BitsFast, SeedSize};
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

    phfbench_method::builds!(prehashing);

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
    fn build_on<E: Entry<Given: Supplied>>(
        &self,
        config: &Config,
        keys: &[Given<'_, E>],
        threads: usize,
    ) -> Result<Built<'static>, Error> {
        let (seed_bits, job) = (config.get("seed_bits"), Job::<E> { config, keys, threads });
        match (config.get("shift_bits"), config.get::<u8>("wrap")) {
            (0, _) if seed_bits == 8 => job.shifting(Bits8),
            (0, _) => job.shifting(BitsFast(seed_bits)),
            (bits, 1) => job.plain(BitsFast(seed_bits), ShiftSeedWrapped::<1>(bits)),
            (bits, 2) => job.plain(BitsFast(seed_bits), ShiftSeedWrapped::<2>(bits)),
            (bits, _) => job.plain(BitsFast(seed_bits), ShiftSeedWrapped::<3>(bits)),
        }
    }
}

/// The library takes its settings as types. Each method here turns one more of them into a type.
struct Job<'a, 'key, E: Entry> {
    config: &'a Config,
    keys: &'a [Given<'key, E>],
    threads: usize,
}

impl<E: Entry<Given: Supplied>> Job<'_, '_, E> {
    fn shifting(&self, seeds: impl SeedSize + 'static) -> Result<Built<'static>, Error> {
        match (self.config.get::<u8>("wrap"), self.config.text("remap")) {
            (0, "fast") => self.minimal::<CompactFast, _, _>(seeds, ShiftOnly),
            (1, "fast") => self.minimal::<CompactFast, _, _>(seeds, ShiftOnlyWrapped::<1>),
            (2, "fast") => self.minimal::<CompactFast, _, _>(seeds, ShiftOnlyWrapped::<2>),
            (_, "fast") => self.minimal::<CompactFast, _, _>(seeds, ShiftOnlyWrapped::<3>),
            (0, _) => self.minimal::<DefaultCompressedArray, _, _>(seeds, ShiftOnly),
            (1, _) => self.plain(seeds, ShiftOnlyWrapped::<1>),
            (2, _) => self.plain(seeds, ShiftOnlyWrapped::<2>),
            (_, _) => self.plain(seeds, ShiftOnlyWrapped::<3>),
        }
    }

    fn plain(
        &self,
        seeds: impl SeedSize + 'static,
        chooser: impl SeedChooser + Sync + 'static,
    ) -> Result<Built<'static>, Error> {
        if self.config.get("minimal") {
            return self.minimal::<DefaultCompressedArray, _, _>(seeds, chooser);
        }
        seeded::sparse::<E>(self.keys, &seeded::params(seeds, self.config), chooser, self.threads)
    }

    fn minimal<R, S, C>(&self, seeds: S, chooser: C) -> Result<Built<'static>, Error>
    where
        R: CompressedArray + GetSize + 'static,
        S: SeedSize + 'static,
        C: SeedChooser + Sync + 'static,
    {
        use function::phast_plus::PhastPlus;
        let params = &seeded::params(seeds, self.config);
        Ok(built!(
            E::Given,
            PhastPlus::<E, S, C, R>::new(self.keys, params, chooser, self.threads)?
        ))
    }
}
