use super::ph_library::{self, BUCKET_SIZE, SEED_BITS, Xxh3};
use crate::{Built, Config, Info, Ladder, Marker, Method, Parameter, Request, SpecError, Style};
use ph::GetSize;
use ph::phast::{Function, SeedOnly};
use ph::seeds::{Bits8, BitsFast, SeedSize};

pub struct Phast;

const PARAMETERS: &[Parameter] = &[SEED_BITS, BUCKET_SIZE, Parameter::minimal("true")];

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
        ph_library::settle_bucket_size(config)
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let mut ladders = vec![
            Ladder::minimal("seed_bits=", [(2, 5), (1, 6), (2, 7), (0, 8), (3, 9), (3, 10)]),
            Ladder::minimal("bucket_size=", [(3, 4.0)]),
        ];
        // Without remapping, the load factor is what the bumped keys leave: the larger the
        // buckets, the lower.
        if let Some(least) = request.non_minimal().reduce(f64::min) {
            let sizes = [(1, 6.5), (2, 5.5), (2, 4.5)];
            ladders.push(Ladder::new(least, "minimal=false,bucket_size=", sizes));
            ladders.push(Ladder::new(least, "minimal=false,seed_bits=6,bucket_size=", [(2, 4.5)]));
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
            8 => build(Bits8, config, keys, threads),
            bits => build(BitsFast(bits), config, keys, threads),
        })
    }
}

fn build<'keys, S: SeedSize + 'keys>(
    seed_size: S,
    config: &Config,
    keys: &[&[u8]],
    threads: usize,
) -> Built<'keys> {
    let params = ph_library::params(seed_size, config);
    if !config.get::<bool>("minimal") {
        return ph_library::perfect(keys, &params, threads, SeedOnly);
    }
    let function: Function<S, SeedOnly, ph::phast::DefaultCompressedArray, Xxh3> =
        Function::with_slice_p_threads_hash_sc(keys, &params, threads, Xxh3, SeedOnly);
    Built::new(keys.len(), Some(function.size_bytes()), move |key| function.get(key) as u64)
}
