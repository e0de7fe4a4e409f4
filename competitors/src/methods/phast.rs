use super::ph_export::{self, Form};
use super::ph_hasher::Xxh3;
use super::ph_library::{self, BUCKET_SIZE, REMAP, SEED_BITS, SLICE};
use super::ph_library::{minimal_ladder, non_minimal_ladder};
use crate::export::{Export, Wanted};
use crate::key::LibraryKey;
use crate::prehash::{self, Entry, Library, PREHASH};
use crate::{Built, Config, Info, Ladder, Marker, Method, Parameter, Request, SpecError, Style};
use ph::GetSize;
use ph::phast::compressed_array::CompactFast;
use ph::phast::{CompressedArray, DefaultCompressedArray, Function, Params, SeedOnly};
use ph::seeds::{Bits8, BitsFast, SeedSize};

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
            ..ph_library::INFO
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        ph_library::settle_phast(config)
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let mut ladders = Vec::from_iter((4..=12).map(|bits| minimal_ladder("", bits)));
        ladders.extend([minimal_ladder("remap=fast,", 8), minimal_ladder("slice=512,", 8)]);
        ladders.extend((4..=10).filter_map(|bits| non_minimal_ladder(request, "", bits)));
        ladders.extend(non_minimal_ladder(request, "slice=512,", 8));
        ladders
    }

    prehash::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let form =
            Form { minimal: "Function", chooser: "SeedOnly", packs_seeds: false, least_keys: 0 };
        ph_export::phast(wanted, form)
    }
}

impl Library for Phast {
    fn build_on<K: LibraryKey>(
        &self,
        config: &Config,
        keys: &[K],
        threads: usize,
        entry: impl Entry<K>,
    ) -> anyhow::Result<Built<'static>> {
        Ok(match config.get("seed_bits") {
            8 => build(Bits8, config, keys, threads, entry),
            bits => build(BitsFast(bits), config, keys, threads, entry),
        })
    }
}

fn build<K: LibraryKey, S: SeedSize + 'static>(
    seed_size: S,
    config: &Config,
    keys: &[K],
    threads: usize,
    entry: impl Entry<K>,
) -> Built<'static> {
    let params = ph_library::params(seed_size, config);
    match (config.get("minimal"), config.text("remap")) {
        (false, _) => ph_library::perfect(keys, &params, threads, SeedOnly, entry),
        (true, "fast") => minimal::<_, _, CompactFast>(keys, &params, threads, entry),
        (true, _) => minimal::<_, _, DefaultCompressedArray>(keys, &params, threads, entry),
    }
}

fn minimal<K: LibraryKey, S: SeedSize + 'static, R: CompressedArray + GetSize + 'static>(
    keys: &[K],
    params: &Params<S>,
    threads: usize,
    entry: impl Entry<K>,
) -> Built<'static> {
    let function: Function<S, SeedOnly, R, Xxh3<K>> =
        Function::with_slice_p_threads_hash_sc(keys, params, threads, Xxh3::NEW, SeedOnly);
    let bytes = Some(function.size_bytes());
    entry.built(
        keys.len(),
        bytes,
        #[inline(always)]
        move |key| function.get(&key) as u64,
    )
}
