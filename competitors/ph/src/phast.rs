use crate::function;
use crate::seeded::{
    self, BUCKET_SIZE, REMAP, Remap, SEED_BITS, SLICE, minimal_ladder, non_minimal_ladder,
};
use ph::phast::compressed_array::CompactFast;
use ph::phast::{DefaultCompressedArray as EliasFano, SeedOnly};
use ph::seeds::{Bits8, BitsFast};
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

    phfbench_method::builds!(always_prehashing);

    fn refuses_absent_keys(&self, _: &Config) -> Option<&'static str> {
        Some(seeded::NO_CHECKED_CALL)
    }

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        seeded::export(None, false, wanted)
    }
}

impl Phast {
    /// Has an arm for each form that is compiled.
    fn build_on<E: Entry<Given: Supplied>>(
        &self,
        config: &Config,
        keys: &[Given<'_, E>],
        threads: usize,
    ) -> Result<Built<'static>, Error> {
        use function::phast::Phast;
        let seed_bits = config.get("seed_bits");
        let bytes = &seeded::params(Bits8, config);
        let packed = &seeded::params(BitsFast(seed_bits), config);
        Ok(match (seed_bits, Remap::of(config)) {
            (8, None) => seeded::sparse::<E>(keys, bytes, SeedOnly, threads)?,
            (_, None) => seeded::sparse::<E>(keys, packed, SeedOnly, threads)?,
            (8, Some(Remap::Packed)) => {
                built!(E::Given, Phast::<E, _, CompactFast>::new(keys, bytes, threads)?)
            }
            (8, Some(_)) => built!(E::Given, Phast::<E, _, EliasFano>::new(keys, bytes, threads)?),
            (_, Some(_)) => built!(E::Given, Phast::<E, _, EliasFano>::new(keys, packed, threads)?),
        })
    }
}
