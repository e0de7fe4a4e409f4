//! Arrays of 64-bit words that a function owns, or reads in place from saved bytes.

use std::fmt;
use std::ops::Deref;
use std::ptr::NonNull;

/// A word in little-endian order, at any address.
pub type StoredWord = [u8; 8];

mod sealed {
    pub trait Sealed {}
    impl Sealed for u64 {}
    impl Sealed for super::StoredWord {}
}

/// A `u64` or a [`StoredWord`].
pub trait Word: Copy + sealed::Sealed {
    /// Its value.
    fn value(self) -> u64;
}

impl Word for u64 {
    #[inline(always)]
    fn value(self) -> u64 {
        self
    }
}

impl Word for StoredWord {
    #[inline(always)]
    fn value(self) -> u64 {
        u64::from_le_bytes(self)
    }
}

/// No array of words is so long that its length has this bit.
const BORROWED: usize = 1 << (usize::BITS - 1);

/// An immutable array, as large as a boxed slice and read in the same way whoever owns it.
///
/// Borrowed ones exist only inside a [`View`](crate::container::View), which holds their lifetime.
/// A clone always owns its words.
pub struct Words {
    first: NonNull<StoredWord>,
    tagged_len: usize,
}

// SAFETY: it stands for a `Box<[u64]>` or a `&[StoredWord]`, and both may be sent.
unsafe impl Send for Words {}
// SAFETY: likewise, both may be shared.
unsafe impl Sync for Words {}

impl Words {
    /// # Safety
    ///
    /// The result must not be read once the borrow of `words` has ended.
    pub(crate) unsafe fn borrowing(words: &[StoredWord]) -> Self {
        Self { first: NonNull::from(words).cast(), tagged_len: words.len() | BORROWED }
    }

    pub(crate) fn copy_of(words: &[StoredWord]) -> Self {
        words.iter().map(|word| word.value()).collect()
    }
}

impl From<Box<[u64]>> for Words {
    fn from(mut words: Box<[u64]>) -> Self {
        words.iter_mut().for_each(|word| *word = word.to_le());
        Self { tagged_len: words.len(), first: NonNull::from(Box::leak(words)).cast() }
    }
}

impl FromIterator<u64> for Words {
    fn from_iter<I: IntoIterator<Item = u64>>(words: I) -> Self {
        Box::from_iter(words).into()
    }
}

impl Deref for Words {
    type Target = [StoredWord];

    #[inline(always)]
    fn deref(&self) -> &[StoredWord] {
        // SAFETY: these are the parts of a slice that is owned, or whose borrow has not ended.
        unsafe { std::slice::from_raw_parts(self.first.as_ptr(), self.tagged_len & !BORROWED) }
    }
}

impl Drop for Words {
    fn drop(&mut self) {
        if self.tagged_len & BORROWED == 0 {
            let words = NonNull::slice_from_raw_parts(self.first.cast::<u64>(), self.tagged_len);
            // SAFETY: this is the box that `from` leaked, and nothing else owns it.
            drop(unsafe { Box::from_raw(words.as_ptr()) });
        }
    }
}

impl Clone for Words {
    fn clone(&self) -> Self {
        Self::copy_of(self)
    }
}

impl PartialEq for Words {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Words {}

impl fmt::Debug for Words {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "[{} words]", self.len())
    }
}
