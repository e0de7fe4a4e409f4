use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};
use dsi_progress_logger::no_logs;
use mem_dbg::{MemSize, SizeFlags};
use sux::bits::BitFieldVec;
use sux::func::{PHastR, PHastRBuilder};
use sux::traits::TryIntoUnaligned;

pub struct PhastR;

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
        // Larger buckets build faster here, as more keys are bumped.
        vec![
            Ladder::minimal(
                "bucket_size=",
                [(2, 5.0), (1, 4.75), (0, 4.5), (0, 4.25), (1, 4.0), (2, 3.5)],
            ),
            Ladder::minimal("log2_layouts=1,bucket_size=", [(2, 4.75), (2, 4.25)]),
            Ladder::minimal("seed_bits=9,log2_slice_len=11,bucket_size=", [(2, 5.25), (3, 5.0)]),
            Ladder::minimal("seed_bits=10,log2_slice_len=11,bucket_size=", [(1, 6.0), (0, 5.75)]),
            Ladder::minimal("seed_bits=12,log2_slice_len=12,bucket_size=", [(2, 7.0)]),
        ]
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        let builder = PHastRBuilder::default()
            .seed_bits(config.get("seed_bits"))
            .bucket_size(config.get("bucket_size"))
            .log2_slice_len(config.get("log2_slice_len"))
            .log2_layouts(config.get("log2_layouts"));
        macro_rules! built {
            ($function:expr) => {{
                let function = $function;
                let bytes = function.mem_size(SizeFlags::default());
                Built::new(keys.len(), Some(bytes), move |key| function.get(key) as u64)
            }};
        }
        // Bytes are the fastest seeds; other widths are packed, and read unaligned.
        Ok(if config.text("seed_bits") == "8" {
            built!(<PHastR<[u8]>>::try_par_new_with_builder(keys, builder, no_logs![])?)
        } else {
            type Packed = PHastR<[u8], BitFieldVec<Box<[usize]>>>;
            built!(
                Packed::try_par_new_with_builder(keys, builder, no_logs![])?
                    .try_into_unaligned()?
            )
        })
    }
}
