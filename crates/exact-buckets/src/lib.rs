#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

use phf_blocks::Key;
use phf_blocks::codec::{FormatError, Reader, Writer, require};
use phf_blocks::container::Stored;
use phf_blocks::cpu::Instructions;
use phf_blocks::mix::{remix, scale};
use phf_blocks::parallel;
use phf_blocks::partition::{Groups, Layout, SEGMENT_KEYS, Segment, move_to_front, partition};
use phf_blocks::sequence::EliasFano;
use recsplit::RecSplit;

/// These three are in standard deviations of a bucket's size. A bucket is sent this many keys too
/// many, so that it is seldom left with holes.
const SURPLUS: f64 = 2.5;

/// Thresholds lie evenly between these distances from the expected one. Needing a lower one empties
/// a bucket, which costs more than needing a higher one.
const BELOW: f64 = 4.5;
const ABOVE: f64 = 3.0;

/// Where a key was dealt to.
pub enum Place {
    /// With a fresh hash, for placing it within the bucket.
    Bucket(usize, u64),
    /// The rank among the remainder.
    Remainder(usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Layer {
    first_bucket: u32,
    buckets: u32,
    /// The priorities at which thresholds begin, and between two of them.
    lowest: u32,
    step: u32,
}

impl Layer {
    fn new(first_bucket: usize, buckets: usize, keys: usize, bucket_size: usize) -> Self {
        let (size, sent) = (bucket_size as f64, keys as f64 / buckets as f64);
        let priority = |deviations: f64| {
            ((size + deviations * size.sqrt()) / sent).clamp(0.0, 1.0) * 2f64.powi(32)
        };
        let step = ((priority(ABOVE) - priority(-BELOW)) / 255.0) as u32 + 1;
        let (first_bucket, buckets) = (first_bucket as u32, buckets as u32);
        Self { first_bucket, buckets, lowest: priority(-BELOW) as u32, step }
    }

    #[inline(always)]
    fn keeps(&self, threshold: u8, hash: u64) -> bool {
        let limit = u64::from(self.lowest) + u64::from(threshold) * u64::from(self.step);
        (threshold > 0) & (u64::from(hash as u32) < limit)
    }

    /// The highest that keeps at most `room` of the hashes.
    #[inline(always)]
    fn threshold(&self, hashes: &[u64], room: usize) -> u8 {
        let mut threshold = 0;
        for bit in (0..u8::BITS).rev() {
            let higher = threshold | 1 << bit;
            let kept = hashes.iter().filter(|&&hash| self.keeps(higher, hash)).count();
            threshold |= u8::from(kept <= room) << bit;
        }
        threshold
    }
}

/// Gives each key its bucket.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Buckets {
    layers: Box<[Layer]>,
    thresholds: Box<[u8]>,
    /// Ranks the keys that no layer kept.
    rest: RecSplit,
    /// The bucket of each hole, for the first of those ranks.
    holes: EliasFano,
}

impl Buckets {
    /// `hash` is that of a key under the seed that it was dealt with.
    #[inline(always)]
    pub fn place(&self, mut hash: u64) -> Place {
        for layer in &self.layers {
            let bucket = layer.first_bucket as usize + scale(hash, layer.buckets.into()) as usize;
            if layer.keeps(self.thresholds[bucket], hash) {
                return Place::Bucket(bucket, within_bucket(hash));
            }
            hash = hash.hash64(layer.first_bucket.into());
        }
        self.place_of_rest(hash)
    }

    #[cold]
    fn place_of_rest(&self, hash: u64) -> Place {
        let rank = self.rest.get(&hash);
        match rank.checked_sub(self.holes.len()) {
            Some(rank) => Place::Remainder(rank),
            None => Place::Bucket(self.holes.get(rank) as usize, within_bucket(hash)),
        }
    }

    /// Saves it.
    pub fn write(&self, out: &mut Writer) {
        let numbers = |layer: &Layer| [layer.first_bucket, layer.buckets, layer.lowest, layer.step];
        out.numbers(&Vec::from_iter(self.layers.iter().flat_map(numbers)));
        out.numbers(&self.thresholds);
        out.word(RecSplit::VERSION);
        self.rest.write(out);
        self.holes.write(out);
    }

    /// Loads it. No place of the result has a bucket beyond `all_buckets`, whatever was read.
    pub fn read(input: &mut Reader, all_buckets: usize) -> Result<Self, FormatError> {
        let mut layers = Vec::new();
        for &[first_bucket, buckets, lowest, step] in input.numbers::<u32>()?.as_chunks().0 {
            let end = u64::from(first_bucket) + u64::from(buckets);
            require(buckets > 0 && end <= all_buckets as u64, "a layer")?;
            layers.push(Layer { first_bucket, buckets, lowest, step });
        }
        let thresholds = input.numbers()?;
        require(thresholds.len() == all_buckets, "the thresholds")?;
        require(input.word()? == RecSplit::VERSION, "the version of its RecSplit")?;
        let (rest, holes): (_, EliasFano) = (RecSplit::read(input)?, EliasFano::read(input)?);
        require((0..holes.len()).all(|hole| holes.get(hole) < all_buckets as u64), "the holes")?;
        Ok(Self { layers: layers.into(), thresholds, rest, holes })
    }

    /// The memory that it takes beyond its own size.
    pub fn heap_bytes(&self) -> usize {
        let rest = self.rest.size_in_bytes() - size_of::<RecSplit>();
        size_of_val(&*self.layers) + self.thresholds.len() + rest + self.holes.heap_bytes()
    }
}

/// The hashes of one bucket are alike in their high bits.
#[inline(always)]
fn within_bucket(hash: u64) -> u64 {
    remix(hash, 0)
}

/// The settings of [`Buckets`]. The result does not depend on threads or instructions.
pub struct Dealer {
    /// From 1 to 32768.
    pub bucket_size: usize,
    /// At least 1.
    pub threads: usize,
    /// Those that it may use.
    pub instructions: Instructions,
}

/// What dealing to some consecutive buckets gave.
#[derive(Default)]
struct Dealt {
    thresholds: Vec<u8>,
    /// Places among those of all buckets.
    holes: Vec<usize>,
    passed: Vec<u64>,
}

impl Dealer {
    /// Also gives the fresh hashes, bucket by bucket. `None` if equal hashes stopped it.
    pub fn deal<K: Key + Sync>(&self, keys: &[K], seed: u64) -> Option<(Buckets, Vec<u64>)> {
        let buckets = keys.len() / self.bucket_size;
        let mut places = vec![0; buckets * self.bucket_size];
        let (mut layers, mut dealt) = (Vec::new(), Dealt::default());
        if buckets > 0 {
            layers.push(self.add_layer(keys, seed, &mut places, &mut dealt));
        }
        while dealt.thresholds.len() < buckets {
            let (passed, seed) = (std::mem::take(&mut dealt.passed), layers.last()?.first_bucket);
            layers.push(self.add_layer(&passed, seed.into(), &mut places, &mut dealt));
        }
        let rest = match layers.last() {
            Some(last) => hashes(&dealt.passed, last.first_bucket.into()),
            None => hashes(keys, seed),
        };
        let ranks = recsplit::Builder::new().instructions(self.instructions).build(&rest).ok()?;
        for hash in rest {
            if let Some(&hole) = dealt.holes.get(ranks.get(&hash)) {
                places[hole] = within_bucket(hash);
            }
        }
        let holes = dealt.holes.iter().map(|hole| (hole / self.bucket_size) as u64);
        let holes = EliasFano::new(holes.len(), buckets as u64, holes);
        let (layers, thresholds) = (layers.into(), dealt.thresholds.into());
        Some((Buckets { layers, thresholds, rest: ranks, holes }, places))
    }

    fn add_layer<K: Key + Sync>(
        &self,
        keys: &[K],
        seed: u64,
        places: &mut [u64],
        dealt: &mut Dealt,
    ) -> Layer {
        let (size, first) = (self.bucket_size, dealt.thresholds.len());
        let layout = self.layout(keys.len(), places.len() / size - first);
        let layer = Layer::new(first, layout.buckets(), keys.len(), size);
        let segments = partition(keys, seed, layout.segments, self.threads);
        let share = layout.buckets_per_segment * size;
        let work =
            Vec::from_iter(segments.into_iter().zip(places[first * size..].chunks_mut(share)));
        let Ok(parts) =
            parallel::try_map(work, self.threads, |groups, index, (segment, places)| {
                let start = first * size + index * share;
                Ok::<_, std::convert::Infallible>(self.instructions.run(
                    #[inline(always)]
                    || self.fill(layer, layout, segment, groups, places, start),
                ))
            });
        dealt.passed.reserve(parts.iter().map(|part| part.passed.len()).sum());
        for part in parts {
            dealt.thresholds.extend(part.thresholds);
            dealt.holes.extend(part.holes);
            dealt.passed.extend(part.passed);
        }
        layer
    }

    /// As many of the `unused` buckets as `keys` overfill, but at least one.
    fn layout(&self, keys: usize, unused: usize) -> Layout {
        let sent = self.bucket_size + (SURPLUS * (self.bucket_size as f64).sqrt()) as usize;
        let buckets = (keys / sent).clamp(1, unused);
        let buckets_per_segment = buckets.min(SEGMENT_KEYS / sent);
        Layout { segments: buckets / buckets_per_segment, buckets_per_segment }
    }

    /// Deals a segment to its `places`, which begin at `start` among all.
    #[inline(always)]
    fn fill(
        &self,
        layer: Layer,
        layout: Layout,
        segment: Segment,
        groups: &mut Groups,
        places: &mut [u64],
        mut start: usize,
    ) -> Dealt {
        segment.sort_into(groups, layout.buckets_per_segment, |hash| layout.local_bucket(hash));
        let (mut dealt, size) = (Dealt::default(), self.bucket_size);
        for (hashes, places) in groups.iter_mut().zip(places.chunks_mut(size)) {
            let threshold = layer.threshold(hashes, size);
            let kept = move_to_front(hashes, |hash| layer.keeps(threshold, hash));
            for (place, &hash) in places.iter_mut().zip(&hashes[..kept]) {
                *place = within_bucket(hash);
            }
            dealt.thresholds.push(threshold);
            dealt.holes.extend(start + kept..start + size);
            dealt.passed.extend(&hashes[kept..]);
            start += size;
        }
        dealt
    }
}

fn hashes<K: Key>(keys: &[K], seed: u64) -> Vec<u64> {
    keys.iter().map(|key| key.hash64(seed)).collect()
}

/// This crate's folder `src`.
#[cfg(feature = "source")]
pub static SOURCE: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
