//! PtrHash, PHast-R, PHast+ and FMPH on integers, called as a program would call them, with nothing of the
//! harness. It speaks the protocol of outside programs, so one run can hold both ways.

use anyhow::{Context, Result, bail, ensure};
use dsi_progress_logger::no_logs;
use mem_dbg::{MemSize, SizeFlags};
use ph::phast::{DefaultCompressedArray, Function2, Params, ShiftOnlyWrapped};
use ph::seeds::Bits8;
use ph::{BuildSeededHasher, GetSize, fmph};
use ptr_hash::bucket_fn::Linear;
use ptr_hash::hash::FastIntHash;
use ptr_hash::{PtrHash, PtrHashParams};
use std::hint::black_box;
use std::io::Write;
use std::time::Instant;
use sux::func::{PHastR, PHastRBuilder};

const BATCH: usize = 32;
const BLOCK: usize = 2048;

struct Job {
    keys: Vec<u64>,
    queries: Vec<u64>,
    values: String,
}

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["list"] => println!("# keys integers\n# queries turns\nptrhash\nphastr\nphastplus\nfmph"),
        ["run", config, keys, queries, values, threads] => {
            ensure!(std::env::var("PHFBENCH_KEY_FORMAT")? == "u64", "it needs --key-format u64");
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.parse()?);
            pool.use_current_thread().build_global()?;
            let job =
                Job { keys: read(keys)?, queries: read(queries)?, values: values.to_string() };
            match *config {
                "ptrhash" => ptrhash(&job)?,
                "phastr" => phastr(&job)?,
                "phastplus" => phastplus(&job)?,
                "fmph" => fmph(&job)?,
                _ => bail!("no configuration `{config}`"),
            }
        }
        _ => bail!("run it through phfbench's --external"),
    }
    Ok(())
}

fn read(path: &str) -> Result<Vec<u64>> {
    let bytes = std::fs::read(path)?;
    let (records, _) = bytes.get(8..).context("the file has no count")?.as_chunks::<12>();
    Ok(records.iter().map(|[_, _, _, _, key @ ..]| u64::from_le_bytes(*key)).collect())
}

fn ptrhash(job: &Job) -> Result<()> {
    type Function = PtrHash<u64, Linear, Vec<u32>, FastIntHash, Vec<u8>, true, true>;
    let start = Instant::now();
    let function =
        Function::try_new(&job.keys, PtrHashParams::default_fast()).context("no seed")?;
    println!("build_ns {}", start.elapsed().as_nanos());
    let (pilots, remap) = function.bits_per_element();
    println!("size_bits {}", (pilots + remap) * job.keys.len() as f64);
    serve(
        job,
        #[inline(always)]
        |key| function.index(&key),
        |keys| function.index_stream::<BATCH, _>(keys).sum(),
    )
}

fn phastr(job: &Job) -> Result<()> {
    let start = Instant::now();
    let builder = PHastRBuilder::default();
    let function = <PHastR<u64>>::try_par_new_with_builder(&job.keys, builder, no_logs![])?;
    println!("build_ns {}", start.elapsed().as_nanos());
    println!("size_bits {}", 8 * function.mem_size(SizeFlags::default()));
    serve(
        job,
        #[inline(always)]
        |key| function.get(key),
        |keys| {
            let batches = keys.as_chunks::<BATCH>().0.iter();
            batches.map(|batch| function.get_batch(batch.each_ref()).iter().sum::<usize>()).sum()
        },
    )
}

/// The hash that the harness gives `ph`, as the library's own is slower.
#[derive(Clone, Copy)]
struct Xxh3(u64);

impl BuildSeededHasher for Xxh3 {
    type Hasher = Self;

    #[inline(always)]
    fn build_hasher(&self, seed: u64) -> Self {
        Self(seed)
    }
}

impl std::hash::Hasher for Xxh3 {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        self.0 = xxhash_rust::xxh3::xxh3_64_with_seed(bytes, self.0);
    }

    #[inline(always)]
    fn write_u64(&mut self, key: u64) {
        self.write(&key.to_ne_bytes());
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0
    }
}

fn phastplus(job: &Job) -> Result<()> {
    type Function = Function2<Bits8, ShiftOnlyWrapped<1>, DefaultCompressedArray, Xxh3>;
    let params = Params::new(Bits8, 525);
    let start = Instant::now();
    let function =
        Function::with_slice_p_threads_hash_sc(&job.keys, &params, 1, Xxh3(0), ShiftOnlyWrapped);
    println!("build_ns {}", start.elapsed().as_nanos());
    println!("size_bits {}", 8 * function.size_bytes());
    serve(
        job,
        #[inline(always)]
        |key| function.get(&key),
        |keys| keys.iter().map(|key| function.get(key)).sum(),
    )
}

fn fmph(job: &Job) -> Result<()> {
    let settings = fmph::BuildConf::hash_lsize_mt(Xxh3(0), 100, false);
    let start = Instant::now();
    let function = fmph::Function::from_slice_with_conf(&job.keys, settings);
    println!("build_ns {}", start.elapsed().as_nanos());
    println!("size_bits {}", 8 * function.size_bytes());
    serve(
        job,
        #[inline(always)]
        |key| function.get(&key).unwrap_or(0) as usize,
        |keys| keys.iter().map(|key| function.get(key).unwrap_or(0) as usize).sum(),
    )
}

/// `get` has three callers here. It must be inlined all the same, as it would be for a program's one.
fn serve(job: &Job, get: impl Fn(u64) -> usize, batch: impl Fn(&[u64]) -> usize) -> Result<()> {
    let mut values = std::io::BufWriter::new(std::fs::File::create(&job.values)?);
    for &key in &job.keys {
        values.write_all(&(get(key) as u64).to_le_bytes())?;
    }
    values.flush()?;
    let independent = |keys: &[u64]| {
        let mut sum = 0;
        for &key in keys {
            sum += get(key);
        }
        sum
    };
    let dependent = |keys: &[u64]| {
        let zero = black_box(0);
        (0..keys.len()).fold(0, |answer, place| get(keys[place + (answer & zero)]))
    };
    let mut blocks = job.queries.chunks_exact(BLOCK).cycle();
    let mut time = |mode: &str, count: usize| {
        let pass: &dyn Fn(&[u64]) -> usize = match mode {
            "latency" => &dependent,
            "batch" => &batch,
            _ => &independent,
        };
        // As in the harness, fetching the keys is not timed, and the median block counts.
        let mut times = Vec::new();
        for block in blocks.by_ref().take(count.div_ceil(BLOCK).max(1)) {
            black_box(block.iter().max());
            let start = Instant::now();
            black_box(black_box(pass)(block));
            times.push(start.elapsed());
        }
        times.sort();
        times[times.len() / 2].as_nanos() as f64 / BLOCK as f64
    };
    for (name, mode) in
        [("query_ns", "throughput"), ("latency_ns", "latency"), ("batch_ns", "batch")]
    {
        println!("{name} {}", time(mode, job.queries.len()));
    }
    println!("range {}\nready", job.keys.len());
    for line in std::io::stdin().lines() {
        let line = line?;
        let ["turn", mode, warming, timed] = line.split(' ').collect::<Vec<_>>()[..] else {
            bail!("can't read `{line}`");
        };
        time(mode, warming.parse()?);
        println!("turn_ns {}", time(mode, timed.parse()?));
    }
    Ok(())
}
