use xxhash_rust::xxh3::xxh3_64_with_seed;

/// A key of a perfect hash function: a string, bytes, an integer or a type of your own.
///
/// Unlike [`std::hash::Hash`], the result is the same on every platform and in every release, so
/// a saved function stays valid. A string hashes as its bytes. An integer hashes as its
/// little-endian bytes, so query with the integer type that you built with.
pub trait Key: Eq {
    /// Equal keys give equal hashes. Different seeds must give unrelated hashes.
    fn hash64(&self, seed: u64) -> u64;
}

macro_rules! keys_of_bytes {
    ($($type:ty),*) => {$(
        impl Key for $type {
            #[inline(always)]
            fn hash64(&self, seed: u64) -> u64 {
                xxh3_64_with_seed(self.as_ref(), seed)
            }
        }
    )*};
}
keys_of_bytes!([u8], Vec<u8>, str, String);

macro_rules! keys_of_integers {
    ($($type:ty => $stored:ty),*) => {$(
        impl Key for $type {
            #[inline(always)]
            fn hash64(&self, seed: u64) -> u64 {
                (*self as $stored).to_le_bytes().hash64(seed)
            }
        }
    )*};
}
keys_of_integers!(u8 => u8, u16 => u16, u32 => u32, u64 => u64, u128 => u128, usize => u64);
keys_of_integers!(i8 => i8, i16 => i16, i32 => i32, i64 => i64, i128 => i128, isize => i64);

impl<const N: usize> Key for [u8; N] {
    #[inline(always)]
    fn hash64(&self, seed: u64) -> u64 {
        self.as_slice().hash64(seed)
    }
}

macro_rules! keys_of_pointers {
    ($($type:ty),*) => {$(
        impl<K: Key + ?Sized> Key for $type {
            #[inline(always)]
            fn hash64(&self, seed: u64) -> u64 {
                (**self).hash64(seed)
            }
        }
    )*};
}
keys_of_pointers!(&K, Box<K>, std::sync::Arc<K>);
