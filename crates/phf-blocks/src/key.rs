use crate::mix::GOLDEN;
use std::borrow::Cow;
use xxhash_rust::xxh3::xxh3_64_with_seed;

/// A key of a perfect hash function: a string, bytes, an integer, a `char`, a sequence of integers, a
/// tuple of keys or a type of your own.
///
/// Unlike [`std::hash::Hash`], the result is the same on every platform and in every release, so
/// a saved function stays valid. A string hashes as its bytes. An integer hashes as its
/// little-endian bytes, so query with the integer type that you built with: a
/// [`Typed`](crate::Typed) function makes sure of that.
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
keys_of_bytes!([u8], str, String);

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
keys_of_integers!(i8 => i8, i16 => i16, i32 => i32, i64 => i64, i128 => i128, isize => i64, char => u32);

/// Longer sequences are hashed in pieces of this many integers, each seeding the next.
const PIECE: usize = 32;

macro_rules! keys_of_sequences {
    ($($type:ty => $stored:ty),*) => {$(
        impl Key for [$type] {
            #[inline]
            fn hash64(&self, seed: u64) -> u64 {
                // Literals such as `[1, 2]` count as `i32`, and must hash as the bytes that they may mean.
                if self.iter().all(|&number| u8::try_from(number).is_ok()) {
                    return hash_as_bytes(self.iter().map(|&number| number as u8), seed);
                }
                let mut hash = seed ^ GOLDEN;
                for piece in self.chunks(PIECE) {
                    let mut stored = [[0; size_of::<$stored>()]; PIECE];
                    for (bytes, &number) in stored.iter_mut().zip(piece) {
                        *bytes = (number as $stored).to_le_bytes();
                    }
                    hash = stored[..piece.len()].as_flattened().hash64(hash);
                }
                hash
            }
        }
    )*};
}
keys_of_sequences!(u16 => u16, u32 => u32, u64 => u64, u128 => u128, usize => u64);
keys_of_sequences!(i8 => i8, i16 => i16, i32 => i32, i64 => i64, i128 => i128, isize => i64);

#[inline]
fn hash_as_bytes(bytes: impl ExactSizeIterator<Item = u8>, seed: u64) -> u64 {
    let (mut short, length) = ([0; 256], bytes.len());
    if length > short.len() {
        return Vec::from_iter(bytes).hash64(seed);
    }
    short.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
    short[..length].hash64(seed)
}

impl<T: Eq, const N: usize> Key for [T; N]
where
    [T]: Key,
{
    #[inline(always)]
    fn hash64(&self, seed: u64) -> u64 {
        self.as_slice().hash64(seed)
    }
}

impl<T: Eq> Key for Vec<T>
where
    [T]: Key,
{
    #[inline(always)]
    fn hash64(&self, seed: u64) -> u64 {
        self.as_slice().hash64(seed)
    }
}

/// Each part's hash is the seed of the next, so `("ab", "c")` and `("a", "bc")` differ.
macro_rules! keys_of_tuples {
    ($(($($part:ident $index:tt),*))*) => {$(
        impl<$($part: Key),*> Key for ($($part,)*) {
            #[inline(always)]
            fn hash64(&self, mut seed: u64) -> u64 {
                $(seed = self.$index.hash64(seed);)*
                seed
            }
        }
    )*};
}
keys_of_tuples!((A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4) (A 0, B 1, C 2, D 3, E 4, F 5));

impl<K: Key + ToOwned + ?Sized> Key for Cow<'_, K> {
    #[inline(always)]
    fn hash64(&self, seed: u64) -> u64 {
        (**self).hash64(seed)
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
keys_of_pointers!(&K, Box<K>, std::rc::Rc<K>, std::sync::Arc<K>);
