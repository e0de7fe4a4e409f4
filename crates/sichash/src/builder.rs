use crate::construction::{Construction, Timings};
use crate::{Error, Instructions, InvalidParameter, Key, Metadata, Mix, Placement, SicHash, Width};
use crate::{KeyOf, Typed};
use phf_blocks::parallel::MAX_THREADS;
use phf_blocks::partition::partition;
use phf_blocks::seeds::with_fresh_seeds;
use std::ops::RangeInclusive;
use std::time::Instant;

/// The load factors that a [`Builder`] accepts.
pub const ALPHAS: RangeInclusive<f64> = 0.05..=1.0;

/// The expected bucket sizes that a [`Builder`] accepts.
pub const BUCKET_SIZES: RangeInclusive<usize> = 10..=1_000_000;

/// The settings of a [`SicHash`]. Start from a preset:
///
/// | Preset | Load factor | Bits per key, about |
/// | --- | --- | --- |
/// | [`new`](Self::new) | 0.95 | 1.75 |
/// | [`fast`](Self::fast) | 0.85 | 1.83 |
/// | [`small`](Self::small) | 0.85 | 1.48 |
/// | [`minimal`](Self::minimal) | 1 | 2.05 |
///
/// The same keys in the same order give the same function with any number of threads and on any
/// processor.
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Builder {
    pub(crate) alpha: f64,
    pub(crate) mix: Mix,
    pub(crate) bucket_size: usize,
    pub(crate) width: Width,
    pub(crate) overload: Option<f64>,
    pub(crate) minimal: bool,
    pub(crate) metadata: Metadata,
    pub(crate) placement: Placement,
    pub(crate) seed: u64,
    pub(crate) threads: usize,
    pub(crate) instructions: Instructions,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// A balance of space, load factor and construction time.
    pub fn new() -> Self {
        Self {
            alpha: 0.95,
            mix: Mix { p1: 0.44, p2: 0.41 },
            bucket_size: 5000,
            width: Width::W64,
            overload: None,
            minimal: false,
            metadata: Metadata::Plain,
            placement: Placement::Rounds,
            seed: 0,
            threads: 1,
            instructions: Instructions::Detected,
        }
    }

    /// The quickest to build.
    pub fn fast() -> Self {
        Self::new().alpha(0.85).mix(Mix { p1: 0.45, p2: 0.31 })
    }

    /// The fewest bits per key.
    pub fn small() -> Self {
        Self::new().alpha(0.85).mix(Mix { p1: 0.56, p2: 0.44 })
    }

    /// Maps n keys onto exactly `0..n`.
    pub fn minimal() -> Self {
        Self::new().alpha(0.97).mix(Mix { p1: 0.45, p2: 0.31 }).remap(true)
    }

    /// The load of the cuckoo tables. Construction slows down as it nears
    /// [`Mix::load_threshold`], and only small buckets get noticeably past it.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// The shares of keys with 2, 4 and 8 choices.
    pub fn mix(self, mix: Mix) -> Self {
        Self { mix, ..self }
    }

    /// The expected keys per table. Small tables can be overloaded further, but need more
    /// metadata: use [`Metadata::Compact`] with them.
    pub fn bucket_size(self, bucket_size: usize) -> Self {
        Self { bucket_size, ..self }
    }

    /// The ribbon width of the retrieval.
    pub fn width(self, width: Width) -> Self {
        Self { width, ..self }
    }

    /// The equations that the retrieval is offered for each slot, within [`OVERLOADS`](crate::OVERLOADS):
    /// by default 1.06 at a width of 64, and 1.1 at 32. Fewer are faster to build and to query, and larger.
    pub fn overload(self, overload: f64) -> Self {
        Self { overload: Some(overload), ..self }
    }

    /// Makes the function minimal, by sending the values from n on to unused values below n.
    pub fn remap(self, minimal: bool) -> Self {
        Self { minimal, ..self }
    }

    /// [`Metadata::Plain`] by default.
    pub fn metadata(self, metadata: Metadata) -> Self {
        Self { metadata, ..self }
    }

    /// [`Placement::Rounds`] by default.
    pub fn placement(self, placement: Placement) -> Self {
        Self { placement, ..self }
    }

    /// The first seed to hash the keys with; its successors follow if hashes collide.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The threads to build with; 1 by default. Each needs about 100 000 keys to be of use.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The best that the processor has, by default.
    pub fn instructions(self, instructions: Instructions) -> Self {
        Self { instructions, ..self }
    }

    /// Builds a function for distinct `keys`, which takes only keys of their type.
    pub fn build_typed<K, Q: KeyOf<K> + Sync>(&self, keys: &[Q]) -> Result<Typed<K>, Error> {
        self.build(keys).map(Typed::from_untyped)
    }

    /// Builds a function for distinct `keys`. It takes any [`Key`], and one of another type gives a
    /// wrong value.
    pub fn build<K: Key + Sync>(&self, keys: &[K]) -> Result<SicHash, Error> {
        self.build_timed(keys).map(|(function, _)| function)
    }

    /// [`build`](Self::build), also telling where the time went.
    pub fn build_timed<K: Key + Sync>(&self, keys: &[K]) -> Result<(SicHash, Timings), Error> {
        self.validate()?;
        with_fresh_seeds(keys, self.seed, |seed| {
            let start = Instant::now();
            let mut construction = Construction::new(self, keys.len(), seed)?;
            let segments = partition(keys, seed, construction.segments(), self.threads);
            let hashing = start.elapsed();
            match construction.add(segments).and_then(|()| construction.finish()) {
                Ok((function, timings)) => {
                    let partition = timings.partition + hashing;
                    Ok(Some((function, Timings { partition, ..timings })))
                }
                Err(failure) => failure.into_suspect_hash().map(|_| None),
            }
        })
    }

    pub(crate) fn validate(&self) -> Result<(), InvalidParameter> {
        InvalidParameter::check("alpha", self.alpha, ALPHAS)?;
        InvalidParameter::check("bucket size", self.bucket_size, BUCKET_SIZES)?;
        if let Some(overload) = self.overload {
            InvalidParameter::check("overload", overload, crate::OVERLOADS)?;
        }
        InvalidParameter::check("threads", self.threads, 1..=MAX_THREADS)
    }
}
