use crate::SpecError;
use crate::export::{Dependency, Export, Parts, Wanted};
use crate::key::{Bytes, Key};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};
use dsi_progress_logger::no_logs;
use mem_dbg::{MemSize, SizeFlags};
use sux::bits::BitFieldVec;
use sux::func::phastr::{LevelParams, SeedStore};
use sux::func::{PHastR, PHastRBuilder};
use sux::traits::TryIntoUnaligned;
use value_traits::slices::SliceByValue;

pub struct PhastR;

/// Keys whose seeds are prefetched together.
const BATCH: usize = 32;

const PARAMETERS: &[Parameter] = &[
    Parameter::new("seed_bits", "8", Domain::Integer(4, 16), "bits per bucket"),
    Parameter::new("bucket_size", "4.25", Domain::Real(1.0, 16.0), "expected keys per bucket"),
    Parameter::new("log2_slice_len", "10", Domain::Integer(7, 16), "log2 of the slice length"),
    Parameter::new("log2_layouts", "2", Domain::Integer(0, 2), "log2 of the number of layouts"),
];

impl Method for PhastR {
    fn info(&self) -> Info {
        Info {
            name: "phastr",
            label: "PHast-R",
            citation: "Vigna, the sux crate, 2026",
            library: "sux",
            version: "0.15.4",
            parameters: PARAMETERS,
            style: Style::solid(0x000000, Marker::Star),
            ..Info::USUAL
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        // Seed bits, log2 of the slice length, and the best bucket size with them.
        let forms = [
            (6, 9, 3.25),
            (7, 10, 3.75),
            (8, 9, 4.5),
            (8, 10, 4.5),
            (9, 11, 5.25),
            (10, 11, 5.75),
            (11, 12, 6.5),
            (12, 12, 7.0),
            (13, 13, 7.75),
            (14, 13, 8.5),
        ];
        let ladder = |(bits, slice, size): (u8, u8, f64), layouts: u8| {
            let prefix = format!(
                "seed_bits={bits},log2_slice_len={slice},log2_layouts={layouts},bucket_size="
            );
            // Larger buckets build faster here, as more keys are bumped.
            Ladder::stepping(1.0, &prefix, size + 1.0, size - 1.0, 0.125)
        };
        let fewer_layouts = [0, 1].map(|layouts| ladder((8, 10, 4.5), layouts));
        forms.map(|form| ladder(form, 2)).into_iter().chain(fewer_layouts).collect()
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        build(config, Bytes::wrap(keys))
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn build_from_integers<'keys>(
        &self,
        config: &Config,
        keys: &'keys [u64],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        build(config, keys)
    }

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let key = if wanted.integers { "u64" } else { "Bytes<'static>" };
        let (inner, imports, new) = match wanted.config.text("seed_bits") {
            "8" => (
                format!("PHastR<{key}>"),
                "",
                "let inner = Inner::try_par_new_with_builder(keys, builder, no_logs![])?;",
            ),
            _ => (
                format!(
                    "Unaligned<Packed>;\ntype Packed = PHastR<{key}, sux::bits::BitFieldVec<Box<[usize]>>>"
                ),
                "use sux::traits::{TryIntoUnaligned, Unaligned};",
                "let inner = Packed::try_par_new_with_builder(keys, builder, no_logs![])?.try_into_unaligned()?;",
            ),
        };
        let [bytes, wrap, get] =
            if wanted.integers { ["", "", "self.inner.get(key)"] } else { EXPORTED_FOR_BYTES };
        let parts = Parts {
            dependencies: vec![
                Dependency::Pinned("dsi-progress-logger", "0.8.11", ""),
                Dependency::Pinned("mem_dbg", "0.4.4", ""),
                Dependency::Pinned(
                    "sux",
                    self.info().version,
                    r#"default-features = false, features = ["rayon", "serde"]"#,
                ),
            ],
            imports: &format!("{EXPORTED_IMPORTS}\n{imports}"),
            items: &format!("type Inner = {inner};\n{bytes}"),
            build: &format!("{wrap}{EXPORTED_BUILDER}\n{new}"),
            get,
            size: Some("self.inner.mem_size(SizeFlags::default())"),
            ..Parts::usual()
        };
        parts.saved_by_serde().assemble(wanted)
    }
}

fn build<K: Key>(config: &Config, keys: &[K]) -> anyhow::Result<Built<'static>> {
    let builder = PHastRBuilder::default()
        .seed_bits(config.get("seed_bits"))
        .bucket_size(config.get("bucket_size"))
        .log2_slice_len(config.get("log2_slice_len"))
        .log2_layouts(config.get("log2_layouts"));
    // Bytes are the fastest seeds; other widths are packed, and read unaligned.
    Ok(if config.text("seed_bits") == "8" {
        let function = <PHastR<K>>::try_par_new_with_builder(keys, builder, no_logs![])?;
        built(keys.len(), function.mem_size(SizeFlags::default()), function)
    } else {
        type Packed<K> = PHastR<K, BitFieldVec<Box<[usize]>>>;
        let function = Packed::<K>::try_par_new_with_builder(keys, builder, no_logs![])?
            .try_into_unaligned()?;
        built(keys.len(), function.mem_size(SizeFlags::default()), function)
    })
}

fn built<K: Key, D: SeedStore + 'static, R: SliceByValue<Value = usize> + 'static>(
    range: usize,
    bytes: usize,
    function: PHastR<K, D, Box<[LevelParams]>, R>,
) -> Built<'static> {
    Built::batched(
        range,
        Some(bytes),
        function,
        #[inline(always)]
        |function, key: K| function.get(key) as u64,
        |function, keys, values| {
            let (batches, rest) = keys.as_chunks::<BATCH>();
            let (places, last_places) = values.as_chunks_mut::<BATCH>();
            for (batch, places) in batches.iter().zip(places) {
                *places = function.get_batch(batch.each_ref()).map(|value| value as u64);
            }
            for (key, place) in rest.iter().zip(last_places) {
                *place = function.get(key) as u64;
            }
        },
    )
}

const EXPORTED_IMPORTS: &str = "
use dsi_progress_logger::no_logs;
use mem_dbg::{MemSize, SizeFlags};
use sux::func::{PHastR, PHastRBuilder};";

const EXPORTED_BUILDER: &str = "
let builder = PHastRBuilder::default()
    .seed_bits($seed_bits)
    .bucket_size($bucket_size)
    .log2_slice_len($log2_slice_len)
    .log2_layouts($log2_layouts);";

const EXPORTED_FOR_BYTES: [&str; 3] = [
    "
/// A key whose hash is inlined into the query, unlike that of `[u8]`.
#[repr(transparent)]
struct Bytes<'a>(&'a [u8]);

impl sux::utils::ToSig<[u64; 1]> for Bytes<'_> {
    #[inline(always)]
    fn to_sig(key: impl std::borrow::Borrow<Self>, seed: u64) -> [u64; 1] {
        [xxh3_64_with_seed(key.borrow().0, seed)]
    }
}",
    "
// SAFETY: `Bytes` is laid out as a slice. The function keeps no key; only its type names their
// lifetime.
let keys = unsafe { std::mem::transmute::<&[&[u8]], &[Bytes<'static>]>(keys) };",
    "self.inner.get(Bytes(key))",
];
