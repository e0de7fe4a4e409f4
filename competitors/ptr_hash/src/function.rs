use super::hasher::{Hasher, Hashing};
use phfbench_method::keys::{Error, KeyKind};
use phfbench_method::library::{Form, Key, Settings};
use ptr_hash::PtrHashParams;
use ptr_hash::bucket_fn::BucketFn;
use ptr_hash::pack::MutPacked;

pub use cacheline_ef::CachelineEfVec as CacheLines;
pub use ptr_hash::bucket_fn::{CubicEps as Cubic, Linear};
pub use ptr_hash::pack::EliasFano;

const SEED: u64 = 1;

/// The library takes its settings as types: the hasher, the buckets and the remapping.
pub enum PtrHash<H: Hashing, B: Buckets, R: MutPacked, const PARTS: bool, const MINIMAL: bool> {
    One(Table<H, B, R, true, MINIMAL>),
    /// Only with `PARTS`.
    Many(Table<H, B, R, false, MINIMAL>),
}

pub type Minimal<H, B, R, const PARTS: bool> = PtrHash<H, B, R, PARTS, true>;
pub type Sparse<H, B, const PARTS: bool> = PtrHash<H, B, Vec<u32>, PARTS, false>;

pub type Table<H, B, R, const ONE_PART: bool, const MINIMAL: bool> = ptr_hash::PtrHash<
    <<H as Hashing>::Keys as KeyKind>::Key<'static>,
    B,
    R,
    Hasher<H>,
    Vec<u8>,
    ONE_PART,
    MINIMAL,
>;

/// A way to spread keys over buckets.
pub trait Buckets: BucketFn + 'static {
    /// The library's preset that has it.
    fn preset() -> PtrHashParams<Self>;
}

impl Buckets for Linear {
    fn preset() -> PtrHashParams<Self> {
        PtrHashParams::default_fast()
    }
}

impl Buckets for Cubic {
    fn preset() -> PtrHashParams<Self> {
        PtrHashParams::default_compact()
    }
}

macro_rules! on_table {
    ($function:expr, |$table:ident| $work:expr) => {
        match $function {
            Self::One($table) => $work,
            Self::Many($table) if PARTS => $work,
            Self::Many(_) => unreachable!("it was built in one part"),
        }
    };
}

impl<H: Hashing, B: Buckets, R: MutPacked + 'static, const PARTS: bool, const MINIMAL: bool> Form
    for PtrHash<H, B, R, PARTS, MINIMAL>
{
    type Keys = H::Keys;
    type Value = usize;
    const HAS_BATCH: bool = true;

    fn new(keys: &[Key<'_, Self>], settings: &Settings) -> Result<Self, Error> {
        let alpha = settings.get("alpha");
        let parameters = PtrHashParams { alpha, lambda: settings.get("lambda"), ..B::preset() };
        // SAFETY: the library only hashes the keys.
        let keys = unsafe { H::Keys::lend(keys) };
        // The library's number of parts is x / ln x / 2, which has a pole just where it should be 1.
        let x = keys.len() as f64 * ((1.0 - alpha) / 2.0).powi(2) / 2.0;
        // The library draws its evictions from this thread's generator.
        let earlier_seed = fastrand::get_seed();
        fastrand::seed(SEED);
        let function = match PARTS && !(0.999..1.5).contains(&x) {
            true => Table::<H, B, R, false, MINIMAL>::try_new(keys, parameters).map(Self::Many),
            false => Table::<H, B, R, true, MINIMAL>::try_new(keys, parameters).map(Self::One),
        };
        fastrand::seed(earlier_seed);
        Ok(function
            .ok_or("no seed worked: lambda is too large, or the hasher too weak for these keys")?)
    }

    #[inline(always)]
    fn get(&self, key: Key<'_, Self>) -> usize {
        // SAFETY: the library only hashes the key.
        let key = unsafe { H::Keys::lend(&[key])[0] };
        on_table!(self, |table| table.index(&key))
    }

    /// It prefetches 32 keys ahead, as the library advises.
    fn get_batch(&self, keys: &[Key<'_, Self>], values: &mut [u64]) {
        // SAFETY: the library only hashes the keys.
        let keys = unsafe { H::Keys::lend(keys) };
        let step = |place: usize, value: usize| {
            values[place] = value as u64;
            place + 1
        };
        // The stream has `fold`, but no `next`.
        on_table!(self, |table| table.index_stream::<32, _>(keys).fold(0, step));
    }

    fn range(&self) -> usize {
        on_table!(self, |table| table.max_index())
    }

    fn size_in_bytes(&self) -> Option<usize> {
        on_table!(self, |table| {
            let (pilots, remap) = table.bits_per_element();
            Some(((pilots + remap) * table.n() as f64 / 8.0).round() as usize + size_of_val(table))
        })
    }
}
