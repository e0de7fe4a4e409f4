use phfbench_method::keys::{Error, KeyKind};
use pthash::hashing::hash64;
use pthash::{BuildConfiguration, Encoder, Hashable, Minimality, PartitionedPhf, Phf, SinglePhf};
use std::marker::PhantomData;
use std::path::Path;
use xxhash_rust::xxh3::xxh3_64_with_seed;

/// Without one the library draws a random seed, and its space would vary from run to run.
const SEED: u64 = 1_234_567_890;

/// With `PARTS`, a saved function ends in a byte that tells whether it has partitions.
pub struct PtHash<K, M: Minimality, E: Encoder, const PARTS: bool>(Table<M, E>, PhantomData<K>);

enum Table<M: Minimality, E: Encoder> {
    One(SinglePhf<M, Xxh3, E>),
    Many(PartitionedPhf<M, Xxh3, E>),
}

macro_rules! on_table {
    ($function:expr, |$table:ident| $work:expr) => {
        match $function {
            Table::One($table) => $work,
            Table::Many($table) => $work,
        }
    };
}

impl<K: KeyKind, M: Minimality, E: Encoder, const PARTS: bool> PtHash<K, M, E, PARTS>
where
    for<'a> K::Key<'a>: Hashable,
{
    /// `partition` is the number of keys in each, or 0 for one piece.
    pub fn new(
        keys: &[K::Key<'_>],
        alpha: f64,
        c: f64,
        partition: usize,
        threads: u64,
    ) -> Result<Self, Error> {
        // It divides by log2 of their number.
        if keys.len() < 2 {
            return Err("PTHash needs at least two keys".into());
        }
        // The folder is only used for construction in external memory.
        let mut settings = BuildConfiguration::new(std::env::temp_dir());
        (settings.alpha, settings.c, settings.seed) = (alpha, c, SEED);
        (settings.num_threads, settings.verbose_output) = (threads, false);
        settings.num_partitions = keys.len().checked_div(partition).unwrap_or(1) as u64;
        let mut table = match PARTS && settings.num_partitions > 1 {
            true => Table::Many(PartitionedPhf::new()),
            false => Table::One(SinglePhf::new()),
        };
        on_table!(&mut table, |table| table
            .par_build_in_internal_memory_from_bytes(|| keys, &settings))?;
        Ok(Self(table, PhantomData))
    }

    #[inline(always)]
    pub fn get(&self, key: K::Key<'_>) -> usize {
        on_table!(&self.0, |table| table.hash(key)) as usize
    }

    pub fn range(&self) -> usize {
        let is_minimal = SinglePhf::<M, Xxh3, E>::MINIMAL;
        on_table!(&self.0, |table| if is_minimal { table.num_keys() } else { table.table_size() })
            as usize
    }

    pub fn size_in_bytes(&self) -> usize {
        on_table!(&self.0, |table| table.num_bits()).div_ceil(8)
    }

    pub fn save(&mut self, path: &Path) -> Result<(), Error> {
        on_table!(&mut self.0, |table| table.save(path))?;
        if PARTS {
            // The library ignores what follows its data.
            let mut file = std::fs::File::options().append(true).open(path)?;
            std::io::Write::write_all(&mut file, &[matches!(self.0, Table::Many(_)).into()])?;
        }
        Ok(())
    }

    /// The library does not check the file, so it must be one that `save` wrote.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let table = match PARTS && std::fs::read(path)?.last() == Some(&1) {
            true => Table::Many(Phf::load(path)?),
            false => Table::One(Phf::load(path)?),
        };
        Ok(Self(table, PhantomData))
    }
}

struct Xxh3;

impl pthash::Hasher for Xxh3 {
    type Hash = hash64;

    #[inline(always)]
    fn hash(key: impl Hashable, seed: u64) -> hash64 {
        xxh3_64_with_seed(key.as_bytes().as_ref(), seed).into()
    }
}
