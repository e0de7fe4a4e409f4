//! PHast-R, from the `sux` crate.

pub mod function;

use function::{Signed, with_byte_seeds, with_packed_seeds};
use phfbench_method::export::{Dependency, Export, POSTCARD, Parts, Wanted};
use phfbench_method::keys::Supplied;
use phfbench_method::{Built, Config, Domain, Error, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style};
use sux::func::PHastRBuilder;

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

    phfbench_method::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let (form, build) = match wanted.config.text("seed_bits") {
            "8" => ("ByteSeeds<$kind>", "with_byte_seeds"),
            _ => ("PackedSeeds<$kind>", "with_packed_seeds"),
        };
        let features = r#"default-features = false, features = ["rayon", "serde"]"#;
        let parts = Parts {
            files: &[include_str!("function.rs")],
            form,
            build: &format!("{BUILDER}\n{build}::<$kind>(keys, builder)"),
            dependencies: &[
                Dependency::Pinned("dsi-progress-logger", "0.8.11", ""),
                Dependency::Pinned("mem_dbg", "0.4.4", ""),
                POSTCARD,
                Dependency::Pinned("serde", "1.0.230", ""),
                Dependency::Pinned("sux", self.info().version, features),
                Dependency::Pinned("value-traits", "0.3.1", "default-features = false"),
            ],
            ..Parts::USUAL
        };
        parts.assemble(wanted)
    }
}

const BUILDER: &str = "let builder = PHastRBuilder::default()
    .seed_bits($seed_bits)
    .bucket_size($bucket_size)
    .log2_slice_len($log2_slice_len)
    .log2_layouts($log2_layouts);";

impl PhastR {
    fn build_on<K: Supplied + Signed>(
        &self,
        config: &Config,
        keys: &[K::Key<'_>],
        _threads: usize,
    ) -> Result<Built<'static>, Error> {
        let builder = PHastRBuilder::default()
            .seed_bits(config.get("seed_bits"))
            .bucket_size(config.get("bucket_size"))
            .log2_slice_len(config.get("log2_slice_len"))
            .log2_layouts(config.get("log2_layouts"));
        macro_rules! batched {
            ($function:expr) => {{
                let function = $function;
                Built::batched::<K, _>(
                    function.range(),
                    Some(function.size_in_bytes()),
                    function,
                    #[inline(always)]
                    |function, key| function.get(key) as u64,
                    |function, keys, values| {
                        let (batches, rest) = keys.as_chunks::<BATCH>();
                        let (places, last_places) = values.as_chunks_mut::<BATCH>();
                        for (batch, places) in batches.iter().zip(places) {
                            *places = function.get_batch(batch).map(|value| value as u64);
                        }
                        for (&key, place) in rest.iter().zip(last_places) {
                            *place = function.get(key) as u64;
                        }
                    },
                )
            }};
        }
        Ok(match config.text("seed_bits") {
            "8" => batched!(with_byte_seeds::<K>(keys, builder)?),
            _ => batched!(with_packed_seeds::<K>(keys, builder)?),
        })
    }
}
