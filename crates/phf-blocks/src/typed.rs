//! Functions that know the type of their keys.

use crate::codec::{FormatError, Reader, Writer, require};
use crate::container::Stored;
use crate::{Key, KeyOf, KeyType};
use std::marker::PhantomData;

/// A perfect hash function that takes any [`Key`].
pub trait Function {
    /// The key's value.
    fn value<K: Key + ?Sized>(&self, key: &K) -> usize;

    /// Writes each key's value to `values`. Panics if the slices differ in length.
    fn values<K: Key>(&self, keys: &[K], values: &mut [usize]) {
        assert_eq!(keys.len(), values.len(), "each key needs one place for its value");
        for (value, key) in values.iter_mut().zip(keys) {
            *value = self.value(key);
        }
    }

    /// The number of keys.
    fn key_count(&self) -> usize;

    /// The number of possible values.
    fn value_count(&self) -> usize;

    /// All the memory that it takes.
    fn byte_count(&self) -> usize;
}

/// A function `F` on keys of type `K`, which takes no others. It is as small and as fast as `F`.
///
/// The type is saved with it, and loading it as another is an error.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Typed<K, F> {
    function: F,
    keys: PhantomData<fn(K)>,
}

impl<K, F: Function> Typed<K, F> {
    /// Declares that `function` was built from keys of type `K`.
    pub fn from_untyped(function: F) -> Self {
        Self { function, keys: PhantomData }
    }

    /// The same function, which takes any key.
    pub fn into_untyped(self) -> F {
        self.function
    }

    /// The key's value, below [`range`](Self::range).
    ///
    /// The keys that the function was built from have distinct values. Any other key has some
    /// value in the range too; 0 if the function is empty.
    #[inline(always)]
    pub fn get<Q: KeyOf<K> + ?Sized>(&self, key: &Q) -> usize {
        self.function.value(key)
    }

    /// Writes each key's value to `values`, with prefetching if `F` has it.
    ///
    /// Panics if the slices differ in length.
    pub fn get_batch<Q: KeyOf<K>>(&self, keys: &[Q], values: &mut [usize]) {
        self.function.values(keys, values);
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.function.key_count()
    }

    /// Whether it has no keys.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of possible values: the size of the array to index with them.
    pub fn range(&self) -> usize {
        self.function.value_count()
    }

    /// All the memory that the function takes.
    pub fn size_in_bytes(&self) -> usize {
        self.function.byte_count()
    }
}

impl<K: KeyType, F: Stored> Typed<K, F> {
    crate::saving_methods!();
}

// SAFETY: only `F` reads arrays, and it is moved out only of a value that is owned.
unsafe impl<K: KeyType, F: Stored> Stored for Typed<K, F> {
    const MAGIC: &'static [u8; 8] = b"Typed\0\0\0";
    const VERSION: u64 = 1;

    /// The magic bytes and version of `F`, the XXH3 of the type's name, and the words of `F`.
    fn write(&self, out: &mut Writer) {
        for word in [u64::from_le_bytes(*F::MAGIC), F::VERSION, K::name().hash64(0)] {
            out.word(word);
        }
        self.function.write(out);
    }

    fn read(input: &mut Reader) -> Result<Self, FormatError> {
        if input.word()?.to_le_bytes() != *F::MAGIC {
            return Err(FormatError::WrongKind);
        }
        let version = input.word()?;
        if version != F::VERSION {
            return Err(FormatError::UnknownVersion(version));
        }
        require(input.word()? == K::name().hash64(0), "it was saved for another type of key")?;
        Ok(Self { function: F::read(input)?, keys: PhantomData })
    }
}

/// Implements [`Function`] and a brief `Debug` by a type's own `get`, `len`, `range` and
/// `size_in_bytes`, and by its method for batches if one is named.
#[macro_export]
macro_rules! function_traits {
    ($type:ident $(, $batch:ident)?) => {
        impl $crate::Function for $type {
            #[inline(always)]
            fn value<K: $crate::Key + ?Sized>(&self, key: &K) -> usize {
                self.get(key)
            }

            $(fn values<K: $crate::Key>(&self, keys: &[K], values: &mut [usize]) {
                self.$batch(keys, values);
            })?

            fn key_count(&self) -> usize {
                self.len()
            }

            fn value_count(&self) -> usize {
                self.range()
            }

            fn byte_count(&self) -> usize {
                self.size_in_bytes()
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
                let mut fields = out.debug_struct(stringify!($type));
                fields.field("keys", &self.len()).field("range", &self.range());
                fields.field("bytes", &self.size_in_bytes()).finish_non_exhaustive()
            }
        }
    };
}
