use phfbench_method::keys::{Error, KeyKind};
use ptr_hash::PtrHashParams;
use ptr_hash::bucket_fn::BucketFn;
use ptr_hash::hash::KeyHasher;
use ptr_hash::pack::MutPacked;

/// The library takes its settings as types: the buckets, the remapping and the hasher.
pub enum PtrHash<
    K: KeyKind,
    B: BucketFn,
    R: MutPacked,
    H: KeyHasher<K::Key<'static>>,
    const PARTS: bool,
    const MINIMAL: bool,
> {
    One(Table<K, B, R, H, true, MINIMAL>),
    /// Only with `PARTS`.
    Many(Table<K, B, R, H, false, MINIMAL>),
}

pub type Table<K, B, R, H, const ONE_PART: bool, const MINIMAL: bool> =
    ptr_hash::PtrHash<<K as KeyKind>::Key<'static>, B, R, H, Vec<u8>, ONE_PART, MINIMAL>;

macro_rules! on_table {
    ($function:expr, |$table:ident| $work:expr) => {
        match $function {
            Self::One($table) => $work,
            Self::Many($table) if PARTS => $work,
            Self::Many(_) => unreachable!("it was built in one part"),
        }
    };
}

impl<
    K: KeyKind,
    B: BucketFn,
    R: MutPacked,
    H: KeyHasher<K::Key<'static>>,
    const PARTS: bool,
    const MINIMAL: bool,
> PtrHash<K, B, R, H, PARTS, MINIMAL>
{
    pub fn new(keys: &[K::Key<'_>], parameters: PtrHashParams<B>) -> Result<Self, Error> {
        // SAFETY: the library only hashes the keys.
        let keys = unsafe { K::lend(keys) };
        // The library's number of parts is x / ln x / 2, which has a pole just where it should be 1.
        let x = keys.len() as f64 * ((1.0 - parameters.alpha) / 2.0).powi(2) / 2.0;
        let function = match PARTS && !(0.999..1.5).contains(&x) {
            true => Table::<K, B, R, H, false, MINIMAL>::try_new(keys, parameters).map(Self::Many),
            false => Table::<K, B, R, H, true, MINIMAL>::try_new(keys, parameters).map(Self::One),
        };
        Ok(function
            .ok_or("no seed worked: lambda is too large, or the hasher too weak for these keys")?)
    }

    #[inline(always)]
    pub fn get(&self, key: K::Key<'_>) -> usize {
        // SAFETY: the library only hashes the key.
        let key = unsafe { K::lend(&[key])[0] };
        on_table!(self, |table| table.index(&key))
    }

    /// Hands over each key's place and value. It prefetches 32 keys ahead, as the library advises.
    pub fn get_batch(&self, keys: &[K::Key<'_>], mut take: impl FnMut(usize, usize)) {
        // SAFETY: the library only hashes the keys.
        let keys = unsafe { K::lend(keys) };
        let step = |place, value| {
            take(place, value);
            place + 1
        };
        // The stream has `fold`, but no `next`.
        on_table!(self, |table| table.index_stream::<32, _>(keys).fold(0, step));
    }

    pub fn range(&self) -> usize {
        on_table!(self, |table| table.max_index())
    }

    pub fn size_in_bytes(&self) -> usize {
        on_table!(self, |table| {
            let (pilots, remap) = table.bits_per_element();
            ((pilots + remap) * table.n() as f64 / 8.0).round() as usize + size_of_val(table)
        })
    }
}
