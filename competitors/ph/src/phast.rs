use crate::function;
use crate::seeded::{
    self, BUCKET_SIZE, REMAP, SEED_BITS, SLICE, minimal_ladder, non_minimal_ladder,
};
use ph::phast::compressed_array::CompactFast;
use ph::phast::{DefaultCompressedArray, SeedOnly};
use ph::seeds::{Bits8, BitsFast, SeedSize};
use phfbench_method::export::{Export, Wanted};
use phfbench_method::keys::{Entry, Given, Supplied};
use phfbench_method::{Built, Config, Error, Info, Ladder, Marker, Method, PREHASH, Request};
use phfbench_method::{Parameter, SpecError, Style, built};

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

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let mut ladders = Vec::from_iter((4..=12).map(|bits| minimal_ladder("", bits)));
        ladders.extend([minimal_ladder("remap=fast,", 8), minimal_ladder("slice=512,", 8)]);
        ladders.extend((4..=10).filter_map(|bits| non_minimal_ladder(request, "", bits)));
        ladders.extend(non_minimal_ladder(request, "slice=512,", 8));
        ladders
    }

    phfbench_method::builds!(prehashing);

    fn refuses_absent_keys(&self, _: &Config) -> Option<&'static str> {
        Some(seeded::NO_CHECKED_CALL)
    }

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        seeded::export(None, false, wanted)
    }
}

impl Phast {
    fn build_on<E: Entry<Given: Supplied>>(
        &self,
        config: &Config,
        keys: &[Given<'_, E>],
        threads: usize,
    ) -> Result<Built<'static>, Error> {
        match config.get("seed_bits") {
            8 => build::<E, _>(Bits8, config, keys, threads),
            bits => build::<E, _>(BitsFast(bits), config, keys, threads),
        }
    }
}

fn build<E: Entry<Given: Supplied>, S: SeedSize + 'static>(
    seed_size: S,
    config: &Config,
    keys: &[Given<'_, E>],
    threads: usize,
) -> Result<Built<'static>, Error> {
    use function::phast::Phast;
    let params = &seeded::params(seed_size, config);
    Ok(match (config.get("minimal"), config.text("remap")) {
        (false, _) => seeded::sparse::<E>(keys, params, SeedOnly, threads)?,
        (true, "fast") => built!(E::Given, Phast::<E, S, CompactFast>::new(keys, params, threads)?),
        (true, _) => {
            built!(E::Given, Phast::<E, S, DefaultCompressedArray>::new(keys, params, threads)?)
        }
    })
}
