//! For libraries that may get each key's hash in place of the key.

use super::{Error, KeyKind};

/// The way from the keys that are given to those that a library holds. A [`KeyKind`] is the direct one.
pub trait Entry: Copy + Send + Sync + 'static {
    type Given: KeyKind;
    type Held: KeyKind;
    const HASHES: bool;

    fn hold(self, key: Given<'_, Self>) -> Held<'_, Self>;

    fn build<'a, F>(
        keys: &[Given<'a, Self>],
        threads: usize,
        build: impl Fn(&[Held<'a, Self>]) -> Result<F, Error>,
    ) -> Result<(Self, F), Error>;

    /// The first word of a saved function.
    fn header(self, range: usize) -> u64;

    fn from_header(header: u64) -> (Self, usize);
}

pub type Given<'a, E> = <<E as Entry>::Given as KeyKind>::Key<'a>;
pub type Held<'a, E> = <<E as Entry>::Held as KeyKind>::Key<'a>;

impl<K: KeyKind> Entry for K {
    type Given = K;
    type Held = K;
    const HASHES: bool = false;

    #[inline(always)]
    fn hold(self, key: Given<'_, K>) -> Held<'_, K> {
        key
    }

    fn build<'a, F>(
        keys: &[Given<'a, K>],
        _threads: usize,
        build: impl Fn(&[Held<'a, K>]) -> Result<F, Error>,
    ) -> Result<(K, F), Error> {
        Ok((K::default(), build(keys)?))
    }

    fn header(self, range: usize) -> u64 {
        range as u64
    }

    fn from_header(header: u64) -> (K, usize) {
        (K::default(), header as usize)
    }
}
