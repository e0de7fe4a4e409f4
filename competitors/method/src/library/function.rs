//! A function that is safe to call in any way, which few libraries' are.

use super::{BuildError, Exported, Form, Key, pool};
use crate::keys::{AsKey, Error, KeyKind};
use std::collections::HashSet;
use std::panic::{self, AssertUnwindSafe};

/// Gives each key of one set a value of its own.
pub struct Function<X: Exported> {
    /// `None` if there are no keys, which most libraries can't take.
    pub(super) form: Option<X::Form>,
}

impl<X: Exported> Function<X> {
    /// Builds a function and verifies it. Two equal keys give an error.
    pub fn new(keys: &[Key<'_, X::Form>]) -> Result<Self, BuildError> {
        if keys.is_empty() {
            return Ok(Self { form: None });
        }
        ensure_distinct::<<X::Form as Form>::Keys>(keys)?;
        let build = || {
            let build = AssertUnwindSafe(|| X::Form::new(keys, &X::SETTINGS));
            let outcome = panic::catch_unwind(build);
            let form = outcome.map_err(|_| "the library failed on these keys")??;
            verify(&form, keys).map(|()| form)
        };
        let form = pool::within(X::SETTINGS.threads, build).flatten();
        Ok(Self { form: Some(form.map_err(BuildError::Method)?) })
    }

    /// The value of `key`. That of a key of the set lies below [`range`](Self::range).
    #[inline(always)]
    pub fn get(&self, key: impl AsKey<<X::Form as Form>::Keys>) -> <X::Form as Form>::Value {
        match &self.form {
            Some(form) => form.get(key.as_key()),
            None => Default::default(),
        }
    }

    /// Writes the values of as many keys as `values` has room for, with `u64::MAX` for `None`.
    /// Some libraries prefetch, and so are faster this way.
    pub fn get_batch(&self, keys: &[Key<'_, X::Form>], values: &mut [u64]) {
        let count = keys.len().min(values.len());
        match &self.form {
            Some(form) => form.get_batch(&keys[..count], &mut values[..count]),
            None => values[..count].fill(u64::MAX),
        }
    }

    /// The number of possible values: the length of an array to index with them.
    pub fn range(&self) -> usize {
        self.form.as_ref().map_or(0, Form::range)
    }

    /// All the memory that a query needs, if the library tells.
    pub fn size_in_bytes(&self) -> Option<usize> {
        self.form.as_ref().map_or(Some(0), Form::size_in_bytes)
    }
}

/// Equal keys make several libraries search for ever.
pub fn ensure_distinct<K: KeyKind>(keys: &[K::Key<'_>]) -> Result<(), BuildError> {
    let mut hashes = K::hash_all(keys, 0, 1);
    hashes.sort_unstable();
    let repeated = hashes.windows(2).filter(|pair| pair[0] == pair[1]);
    let repeated: HashSet<u64> = repeated.map(|pair| pair[0]).collect();
    if repeated.is_empty() {
        return Ok(());
    }
    let mut seen = HashSet::new();
    for (index, key) in keys.iter().enumerate() {
        if repeated.contains(&K::hash(*key, 0)) && !seen.insert(K::bytes(key)) {
            return Err(BuildError::EqualKeys { index });
        }
    }
    Ok(())
}

fn verify<F: Form>(form: &F, keys: &[Key<'_, F>]) -> Result<(), Error> {
    let range = form.range();
    let mut taken = vec![0u64; range.div_ceil(64)];
    for &key in keys {
        match form.get(key).into() {
            Some(value) if value < range && taken[value / 64] >> (value % 64) & 1 == 0 => {
                taken[value / 64] |= 1 << (value % 64);
            }
            _ => return Err("the library built a function that is not perfect".into()),
        }
    }
    Ok(())
}
