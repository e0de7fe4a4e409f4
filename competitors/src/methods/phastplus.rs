use super::ph_library::{self, BUCKET_SIZE, SEED_BITS, Xxh3};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter};
use crate::{Request, SpecError, Style};
use ph::GetSize;
use ph::phast::{
    DefaultCompressedArray, Function2, Params, SeedChooser, ShiftOnly, ShiftOnlyWrapped,
};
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
        ph_library::settle_bucket_size(config)
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let mut ladders = vec![
            Ladder::minimal("wrap=0,bucket_size=", [(0, 5.25), (2, 4.15)]),
            Ladder::minimal("wrap=1,bucket_size=", [(2, 5.35), (1, 4.5)]),
            Ladder::minimal("wrap=2,bucket_size=", [(2, 5.0)]),
            Ladder::minimal("wrap=3,bucket_size=", [(0, 5.0), (2, 4.35)]),
            Ladder::minimal("wrap=1,seed_bits=", [(1, 10), (2, 11), (3, 12)]),
        ];
        if let Some(least) = request.non_minimal().reduce(f64::min) {
            let sizes = [(0, 6.0), (2, 5.25), (1, 4.5), (2, 4.0)];
            ladders.push(Ladder::new(least, "minimal=false,wrap=1,bucket_size=", sizes));
            ladders.push(Ladder::new(least, "minimal=false,wrap=3,bucket_size=", sizes).delayed(1));
        }
        ladders
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        Ok(match config.get("seed_bits") {
            8 => build(&ph_library::params(Bits8, config), config, keys, threads),
            bits => build(&ph_library::params(BitsFast(bits), config), config, keys, threads),
        })
    }
}

fn build<'keys>(
    params: &Params<impl SeedSize + 'keys>,
    config: &Config,
    keys: &[&[u8]],
    threads: usize,
) -> Built<'keys> {
    match (config.get::<u8>("wrap"), config.get("minimal")) {
        (0, _) => minimal(keys, params, threads, ShiftOnly),
        (1, true) => minimal(keys, params, threads, ShiftOnlyWrapped::<1>),
        (2, true) => minimal(keys, params, threads, ShiftOnlyWrapped::<2>),
        (_, true) => minimal(keys, params, threads, ShiftOnlyWrapped::<3>),
        (1, false) => ph_library::perfect(keys, params, threads, ShiftOnlyWrapped::<1>),
        (2, false) => ph_library::perfect(keys, params, threads, ShiftOnlyWrapped::<2>),
        (_, false) => ph_library::perfect(keys, params, threads, ShiftOnlyWrapped::<3>),
    }
}

fn minimal<'keys, S: SeedSize + 'keys, C: SeedChooser + Sync + 'keys>(
    keys: &[&[u8]],
    params: &Params<S>,
    threads: usize,
    chooser: C,
) -> Built<'keys> {
    let function: Function2<S, C, DefaultCompressedArray, Xxh3> =
        Function2::with_slice_p_threads_hash_sc(keys, params, threads, Xxh3, chooser);
    Built::new(keys.len(), Some(function.size_bytes()), move |key| function.get(key) as u64)
}
