use super::ph_export::{self, Form};
use super::ph_hasher::Xxh3;
use super::ph_library::{self, BUCKET_SIZE, REMAP, SEED_BITS, SLICE};
use super::ph_library::{minimal_ladder, non_minimal_ladder};
use crate::export::{Export, Wanted};
use crate::key::LibraryKey;
use crate::prehash::{self, Entry, Library, PREHASH};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter};
use crate::{Request, SpecError, Style};
use ph::GetSize;
use ph::phast::compressed_array::CompactFast;
use ph::phast::{CompressedArray, DefaultCompressedArray, Function2, Params, SeedChooser};
use ph::phast::{ShiftOnly, ShiftOnlyWrapped, ShiftSeedWrapped};
use ph::seeds::{Bits8, BitsFast, SeedSize};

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
            ..ph_library::INFO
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
        ph_library::settle_phast(config)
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

    prehash::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let (shift_bits, wrap): (u8, u8) =
            (wanted.config.get("shift_bits"), wanted.config.get("wrap"));
        let chooser = match (shift_bits, wrap) {
            (0, 0) => "ShiftOnly".into(),
            (0, _) => format!("ShiftOnlyWrapped::<{wrap}>"),
            _ => format!("ShiftSeedWrapped::<{wrap}>({shift_bits})"),
        };
        let least_keys = if wrap == 0 { 1 << wanted.config.get::<u8>("seed_bits") } else { 0 };
        let form = Form {
            minimal: "Function2",
            chooser: &chooser,
            packs_seeds: shift_bits > 0,
            least_keys,
        };
        ph_export::phast(wanted, form)
    }
}

impl Library for PhastPlus {
    fn build_on<K: LibraryKey>(
        &self,
        config: &Config,
        keys: &[K],
        threads: usize,
        entry: impl Entry<K>,
    ) -> anyhow::Result<Built<'static>> {
        let (seed_bits, wrap): (u8, u8) = (config.get("seed_bits"), config.get("wrap"));
        // With fewer keys the library's count of slices underflows, and it panics or hangs.
        let least = 1 << seed_bits;
        anyhow::ensure!(
            wrap > 0 || keys.len() >= least,
            "wrap=0 needs at least {least} keys with these seed_bits; take wrap=1"
        );
        let job = Job { config, keys, threads, entry };
        Ok(match (config.get("shift_bits"), wrap) {
            (0, _) if seed_bits == 8 => job.shifting(Bits8),
            (0, _) => job.shifting(BitsFast(seed_bits)),
            (bits, 1) => job.plain(BitsFast(seed_bits), ShiftSeedWrapped::<1>(bits)),
            (bits, 2) => job.plain(BitsFast(seed_bits), ShiftSeedWrapped::<2>(bits)),
            (bits, _) => job.plain(BitsFast(seed_bits), ShiftSeedWrapped::<3>(bits)),
        })
    }
}

/// The library takes its settings as types. Each method here turns one more of them into a type.
struct Job<'a, K, E> {
    config: &'a Config,
    keys: &'a [K],
    threads: usize,
    entry: E,
}

impl<K: LibraryKey, E: Entry<K>> Job<'_, K, E> {
    fn shifting(&self, seeds: impl SeedSize + 'static) -> Built<'static> {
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
    ) -> Built<'static> {
        if self.config.get("minimal") {
            return self.minimal::<DefaultCompressedArray, _, _>(seeds, chooser);
        }
        let params = ph_library::params(seeds, self.config);
        ph_library::perfect(self.keys, &params, self.threads, chooser, self.entry)
    }

    fn minimal<R, S, C>(&self, seeds: S, chooser: C) -> Built<'static>
    where
        R: CompressedArray + GetSize + 'static,
        S: SeedSize + 'static,
        C: SeedChooser + Sync + 'static,
    {
        let params: Params<S> = ph_library::params(seeds, self.config);
        let function: Function2<S, C, R, Xxh3<K>> = Function2::with_slice_p_threads_hash_sc(
            self.keys,
            &params,
            self.threads,
            Xxh3::NEW,
            chooser,
        );
        let bytes = Some(function.size_bytes());
        self.entry.built(
            self.keys.len(),
            bytes,
            #[inline(always)]
            move |key| function.get(&key) as u64,
        )
    }
}
