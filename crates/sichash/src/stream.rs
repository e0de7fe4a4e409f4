//! Construction in external memory, from keys that can be read only once.
//!
//! Two hashes of each key go to a log. One of them is distributed to files of consecutive
//! segments, which are then built one file at a time. The other tells duplicates from collisions,
//! and is the second seed to try. No file has a name, so none outlives the process.

use crate::construction::{Construction, Failure};
use crate::{Builder, Error, InvalidParameter, Key, KeyError, MAX_KEYS, SicHash};
use phf_blocks::mix::scale;
use phf_blocks::partition::{SEGMENT_KEYS, Segment, bin};
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;

/// Stays well below the usual limit on open files.
const MAX_FILES: usize = 200;
const BUFFER_BYTES: usize = 1 << 16;

impl Builder {
    /// Builds from a stream of distinct keys in about `budget` bytes of memory, and 24 bytes per
    /// key of temporary files in `directory`. The result equals that of [`build`](Self::build).
    ///
    /// The budget must cover [`stream_budget`](Self::stream_budget): about 2 bytes per key, and 10 MB
    /// per thread. That is checked first for the stream's `size_hint`, and again for its real length
    /// once it has been read. Only two seeds can be tried. Hashes
    /// collide with both once in a million builds of 200 million keys, and in one of six builds of
    /// [`MAX_KEYS`]; choose another [`seed`](Self::seed) then.
    ///
    /// ```
    /// use std::io::BufRead;
    ///
    /// let lines = "ant\nbee\ncat\n".as_bytes().lines();
    /// let function = sichash::Builder::new().build_from_stream(lines, 64 << 20, std::env::temp_dir())?;
    /// assert_eq!(function.len(), 3);
    /// # Ok::<(), sichash::Error>(())
    /// ```
    pub fn build_from_stream<K: Key>(
        &self,
        keys: impl IntoIterator<Item = io::Result<K>>,
        budget: usize,
        directory: impl AsRef<Path>,
    ) -> Result<SicHash, Error> {
        let keys = keys.into_iter();
        self.spare_bytes(keys.size_hint().0, budget)?;
        let directory = directory.as_ref();
        let seeds = [self.seed, self.seed.wrapping_add(1)];
        let mut log = Spill::new(directory)?;
        let mut count = 0;
        for key in keys {
            let key = key?;
            seeds.iter().try_for_each(|&seed| log.push(key.hash64(seed)))?;
            count += 1;
            InvalidParameter::check("the number of keys", count, 0..=MAX_KEYS)?;
        }
        let spare = self.spare_bytes(count, budget)?;
        for (column, seed) in seeds.into_iter().enumerate() {
            let construction = Construction::new(self, count, seed)?;
            match build_from_log(construction, &mut log, column, count, spare, directory) {
                Ok(function) => return Ok(function),
                Err(failure) => {
                    if let Some(hash) = failure.into_suspect_hash()? {
                        reject_duplicate(&mut log, column, hash)?;
                    }
                }
            }
        }
        Err(KeyError::HashesCollide.into())
    }

    /// The least budget with which [`build_from_stream`](Self::build_from_stream) takes so many keys.
    pub fn stream_budget(&self, keys: usize) -> Result<usize, InvalidParameter> {
        self.validate()?;
        InvalidParameter::check("the number of keys", keys, 0..=MAX_KEYS)?;
        Ok(self.fixed_bytes(keys) + 9 * (self.largest_segment() + keys / MAX_FILES))
    }

    /// What the budget leaves for the hashes of one file.
    fn spare_bytes(&self, keys: usize, budget: usize) -> Result<usize, Error> {
        let needed = self.stream_budget(keys)?;
        if budget < needed {
            return Err(Error::BudgetTooSmall { budget, needed });
        }
        Ok(budget - self.fixed_bytes(keys))
    }

    fn largest_segment(&self) -> usize {
        3 * SEGMENT_KEYS.max(self.bucket_size) / 2
    }

    fn fixed_bytes(&self, keys: usize) -> usize {
        let segment = self.largest_segment();
        let scratch = self.threads * segment * (48 + (8.0 / self.alpha) as usize);
        // The function twice while it is joined, bumped entries, and each table's metadata.
        let bumped = if self.width == crate::Width::W64 { 1.0 } else { 1.7 };
        let bumped =
            self.overload.map_or(bumped, |overload| f64::max(bumped, 17.0 * (overload - 1.0)));
        let remap = if self.minimal { 0.7 / self.alpha } else { 0.0 };
        let per_key = 0.75 + bumped + remap + 24.0 / self.bucket_size as f64;
        scratch + (per_key * keys as f64) as usize + (keys / 64).min(MAX_FILES * BUFFER_BYTES)
    }
}

fn build_from_log(
    mut construction: Construction,
    log: &mut Spill,
    column: usize,
    keys: usize,
    spare: usize,
    directory: &Path,
) -> Result<SicHash, Failure> {
    let segments = construction.segments();
    let segment_keys = keys / segments + 1;
    // Half of what is spare, as the allocator does not return all that each file freed.
    let per_file = (spare / (18 * segment_keys)).max(segments.div_ceil(MAX_FILES));
    let segment_of = |hash: u64| scale(hash, segments as u64) as usize;
    let files = (0..segments.div_ceil(per_file)).map(|_| Spill::new(directory));
    let mut files = files.collect::<io::Result<Vec<_>>>()?;
    log.for_each(|hashes: [u64; 2]| {
        files[segment_of(hashes[column]) / per_file].push(hashes[column])
    })?;
    for (mut file, first) in files.into_iter().zip((0..).step_by(per_file)) {
        let count = per_file.min(segments - first);
        let mut bins: Vec<Vec<u64>> = (0..count).map(|_| bin(segment_keys)).collect();
        // Only copies of keys fill a segment this far, and what is kept already shows them.
        let most = 2 * segment_keys + 1000;
        let mut overfull = None;
        file.for_each(|[hash]| {
            let index = segment_of(hash) - first;
            if bins[index].len() < most {
                bins[index].push(hash);
            } else {
                overfull = Some(index);
            }
            Ok(())
        })?;
        if let Some(index) = overfull {
            return Err(Failure::Hashes(phf_blocks::seeds::repeated(bins.swap_remove(index))));
        }
        construction.add(bins.into_iter().map(Segment::from).collect())?;
    }
    Ok(construction.finish()?.0)
}

/// Keys count as equal when both of their hashes are.
fn reject_duplicate(log: &mut Spill, column: usize, hash: u64) -> Result<(), Error> {
    let (mut position, mut first, mut second) = (0, None, None);
    log.for_each(|hashes: [u64; 2]| {
        match first {
            None if hashes[column] == hash => first = Some((position, hashes)),
            Some((_, known)) if known == hashes => second = second.or(Some(position)),
            _ => {}
        }
        position += 1;
        Ok(())
    })?;
    match first.zip(second) {
        Some(((first, _), second)) => Err(KeyError::Duplicate { first, second }.into()),
        None => Ok(()),
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Final(error.into())
    }
}

/// A nameless file of words, first written and then read.
struct Spill {
    file: BufWriter<File>,
    words: u64,
}

impl Spill {
    fn new(directory: &Path) -> io::Result<Self> {
        let file = BufWriter::with_capacity(BUFFER_BYTES, tempfile::tempfile_in(directory)?);
        Ok(Self { file, words: 0 })
    }

    fn push(&mut self, word: u64) -> io::Result<()> {
        self.words += 1;
        self.file.write_all(&word.to_le_bytes())
    }

    /// Visits the words from the start, `N` at a time.
    fn for_each<const N: usize>(
        &mut self,
        mut visit: impl FnMut([u64; N]) -> io::Result<()>,
    ) -> io::Result<()> {
        self.file.rewind()?;
        let mut buffer = vec![0; N * BUFFER_BYTES];
        let mut left = 8 * self.words;
        while left > 0 {
            let block = &mut buffer[..left.min((N * BUFFER_BYTES) as u64) as usize];
            self.file.get_mut().read_exact(block)?;
            left -= block.len() as u64;
            for record in block.as_chunks::<8>().0.as_chunks::<N>().0 {
                visit(record.map(u64::from_le_bytes))?;
            }
        }
        Ok(())
    }
}
