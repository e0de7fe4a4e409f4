//! Building a function segment by segment.
//!
//! Buckets and ribbon start slots both grow with the hash, so one segment of hashes holds whole
//! tables and whole ribbon segments. It goes through every step while it is in the cache.

use crate::hashing::{CLASSES, ClassBounds};
use crate::metadata::Tables;
use crate::placement::{Bucket, MAX_SEGMENT_KEYS, Placer};
use crate::{Builder, Error, InvalidParameter, MAX_KEYS, SicHash, remap};
use bumped_ribbon::{Plan, Retrieval, SolvedSegment, Solver};
use phf_blocks::bits::BitWriter;
use phf_blocks::parallel;
use phf_blocks::partition::{Groups, Layout, Segment};
use phf_blocks::seeds::repeated;
use std::time::{Duration, Instant};

/// A table is given up after about this many placements of a key. That takes about a second, or
/// over ten with matching or the largest buckets.
const PLACEMENTS_PER_TABLE: usize = 40_000_000;

/// Where construction spent its time, summed over the threads.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Timings {
    /// Hashing the keys and sorting them into buckets. The hashing counts by wall time.
    pub partition: Duration,
    /// Solving the cuckoo tables.
    pub placement: Duration,
    /// Building the retrieval structures. Their layers after the first count by wall time.
    pub retrieval: Duration,
}

pub(crate) enum Failure {
    /// Another seed may help. Holds a hash that occurs twice, if one is known.
    Hashes(Option<u64>),
    Final(Error),
}

impl Failure {
    pub fn into_suspect_hash(self) -> Result<Option<u64>, Error> {
        match self {
            Self::Hashes(hash) => Ok(hash),
            Self::Final(error) => Err(error),
        }
    }
}

impl From<bumped_ribbon::Error> for Failure {
    fn from(error: bumped_ribbon::Error) -> Self {
        match error {
            // Equal hashes get different cells, hence different choices: they always end up here.
            bumped_ribbon::Error::Conflict(hash) => Self::Hashes(Some(hash)),
            bumped_ribbon::Error::InvalidParameter(error) => Self::Final(error.into()),
            _ => Self::Hashes(None),
        }
    }
}

#[derive(Default)]
struct Scratch {
    groups: Groups,
    placer: Placer,
    solver: Solver,
}

/// The finished parts of one or more consecutive segments.
#[derive(Default)]
struct Parts {
    sizes: Vec<u32>,
    seeds: Vec<u16>,
    /// One bit per cell, for minimal functions only.
    occupied: BitWriter,
    ribbons: [Vec<SolvedSegment>; CLASSES],
    timings: Timings,
}

pub(crate) struct Construction<'a> {
    settings: &'a Builder,
    keys: usize,
    seed: u64,
    layout: Layout,
    classes: ClassBounds,
    parts: Parts,
}

impl<'a> Construction<'a> {
    pub fn new(settings: &'a Builder, keys: usize, seed: u64) -> Result<Self, Error> {
        InvalidParameter::check("the number of keys", keys, 0..=MAX_KEYS)?;
        let layout = Layout::new(keys, settings.bucket_size);
        let classes = ClassBounds::new(settings.mix);
        Ok(Self { settings, keys, seed, layout, classes, parts: Parts::default() })
    }

    pub fn segments(&self) -> usize {
        self.layout.segments
    }

    /// Builds the next segments, which must come in order.
    pub fn add(&mut self, segments: Vec<Segment>) -> Result<(), Failure> {
        let plans = [self.plan(0)?, self.plan(1)?, self.plan(2)?];
        let built = parallel::try_map(segments, self.settings.threads, |scratch, _, segment| {
            self.build_segment(scratch, &plans, segment)
        })?;
        let all = &mut self.parts;
        for parts in built {
            all.sizes.extend(parts.sizes);
            all.seeds.extend(parts.seeds);
            all.occupied.append(&parts.occupied);
            all.ribbons.iter_mut().zip(parts.ribbons).for_each(|(all, new)| all.extend(new));
            all.timings.partition += parts.timings.partition;
            all.timings.placement += parts.timings.placement;
            all.timings.retrieval += parts.timings.retrieval;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<(SicHash, Timings), Failure> {
        let start = Instant::now();
        let choices = [self.retrieval(0)?, self.retrieval(1)?, self.retrieval(2)?];
        let Parts { sizes, seeds, occupied, mut timings, .. } = self.parts;
        timings.retrieval += start.elapsed();
        let cells = sizes.iter().map(|&size| size as usize).sum();
        let function = SicHash {
            seed: self.seed,
            keys: self.keys,
            range: if self.settings.minimal { self.keys } else { cells },
            classes: self.classes,
            choices,
            tables: Tables::new(self.settings.metadata, &sizes, &seeds, self.keys),
            remap: self.settings.minimal.then(|| remap::build(occupied, self.keys)),
        };
        Ok((function, timings))
    }

    fn ribbon(&self, class: usize) -> Result<bumped_ribbon::Builder, Failure> {
        let Builder { width, overload, threads, instructions, .. } = *self.settings;
        let builder = bumped_ribbon::Builder::new(class as u32 + 1, width)?;
        let builder = overload.map_or(builder, |overload| builder.overload(overload));
        Ok(builder.threads(threads).instructions(instructions))
    }

    /// `None` for a class that no key can have.
    fn plan(&self, class: usize) -> Result<Option<Plan>, Failure> {
        let share = self.classes.share(class);
        let plan =
            self.ribbon(class)?.plan((share * self.keys as f64) as usize, self.segments())?;
        Ok((share > 0.0).then_some(plan))
    }

    fn retrieval(&mut self, class: usize) -> Result<Retrieval, Failure> {
        Ok(match self.plan(class)? {
            Some(plan) => plan.finish(std::mem::take(&mut self.parts.ribbons[class]))?,
            None => self.ribbon(class)?.build(&[], &[])?,
        })
    }

    fn build_segment(
        &self,
        scratch: &mut Scratch,
        plans: &[Option<Plan>; CLASSES],
        segment: Segment,
    ) -> Result<Parts, Failure> {
        let Scratch { groups, placer, solver } = scratch;
        let (layout, classes) = (self.layout, self.classes);
        let buckets = layout.buckets_per_segment;
        let mut parts = Parts::default();

        let start = Instant::now();
        // By class first: a bucket is then three ranges, and each ribbon's input is one.
        self.settings.instructions.run(
            #[inline(always)]
            || {
                let group = |hash| classes.class(hash) * buckets + layout.local_bucket(hash);
                segment.sort_into(groups, CLASSES * buckets, group);
            },
        );
        drop(segment);
        if groups.sorted.len() > MAX_SEGMENT_KEYS {
            return Err(Failure::Hashes(repeated(groups.sorted.clone())));
        }
        parts.timings.partition = start.elapsed();

        let start = Instant::now();
        self.place_tables(groups, placer, &mut parts)?;
        parts.timings.placement = start.elapsed();

        let start = Instant::now();
        for (class, plan) in plans.iter().enumerate() {
            let Some(plan) = plan else { continue };
            let keys = groups.bounds[class * buckets]..groups.bounds[(class + 1) * buckets];
            let solved =
                solver.solve(plan, &groups.sorted[keys.clone()], &placer.choices()[keys])?;
            parts.ribbons[class].push(solved);
        }
        parts.timings.retrieval = start.elapsed();
        Ok(parts)
    }

    fn place_tables(
        &self,
        groups: &Groups,
        placer: &mut Placer,
        parts: &mut Parts,
    ) -> Result<(), Failure> {
        let buckets = self.layout.buckets_per_segment;
        placer.start_segment(groups.sorted.len());
        // Rounding the running total, not each table, keeps small tables at the asked load.
        let cells_for = |keys: usize| (keys as f64 / self.settings.alpha) as usize;
        let mut keys_before = 0;
        for index in 0..buckets {
            let group = |class| class * buckets + index;
            let range = |class| groups.bounds[group(class)]..groups.bounds[group(class) + 1];
            let bucket = Bucket { hashes: &groups.sorted, classes: std::array::from_fn(range) };
            let cells = cells_for(keys_before + bucket.len()) - cells_for(keys_before);
            keys_before += bucket.len();
            parts.seeds.push(self.find_seed(placer, &bucket, cells as u32)?);
            parts.sizes.push(cells as u32);
            placer.record_choices(self.settings.instructions);
            if self.settings.minimal {
                placer.record_occupied(&mut parts.occupied);
            }
        }
        Ok(())
    }

    fn find_seed(&self, placer: &mut Placer, bucket: &Bucket, cells: u32) -> Result<u16, Failure> {
        let Builder { alpha, mix, placement, instructions, .. } = *self.settings;
        let keys = bucket.len();
        let attempts = (PLACEMENTS_PER_TABLE / keys.max(1)).clamp(32, 1 << u16::BITS);
        for seed in 0..attempts {
            if placer.place(placement, instructions, bucket, cells, seed as u16) {
                return Ok(seed as u16);
            }
            // Copies of a key fail with every seed. By now the check costs little in comparison.
            if seed == 15
                && let Some(hash) = repeated(bucket.hashes().collect())
            {
                return Err(Failure::Hashes(Some(hash)));
            }
        }
        let threshold = mix.load_threshold();
        Err(Failure::Final(Error::Overloaded { keys, attempts, alpha, threshold }))
    }
}
