//! What all adapters would otherwise spell out.

use crate::{Domain, Parameter};

/// The parameter of a library that would read each key several times.
pub const PREHASH: Parameter = Parameter::new(
    "prehash",
    "",
    Domain::FLAG,
    "hash each key once with XXH3, and give the library that: true, but integers need none",
)
.stored_without("false");

/// The functions of [`Method`](crate::Method) that build, from an inherent one that is generic over
/// the kind of keys:
/// `fn build_on<K>(&self, &Config, &[K::Key<'_>], usize) -> Result<Built<'static>, Error>`.
///
/// With `prehashing`, `K` is the [`Entry`](crate::keys::Entry) that [`PREHASH`] chooses. With
/// `always_prehashing`, the library is not compiled for keys of bytes.
#[macro_export]
macro_rules! builds {
    () => {
        $crate::builds!(@with $crate::keys::Bytes, $crate::keys::Bytes);
    };
    (prehashing) => {
        $crate::builds!(@with $crate::keys::Prehashed, $crate::keys::Bytes);
    };
    (always_prehashing) => {
        $crate::builds!(@with $crate::keys::Prehashed, $crate::keys::Prehashed);
    };
    (@with $prehashed:ty, $direct:ty) => {
        fn build<'keys>(
            &self,
            config: &$crate::Config,
            keys: &'keys [&'keys [u8]],
            threads: usize,
        ) -> $crate::anyhow::Result<$crate::Built<'keys>> {
            let built = match config.prehashes() {
                true => self.build_on::<$prehashed>(config, keys, threads),
                false => self.build_on::<$direct>(config, keys, threads),
            };
            built.map_err($crate::anyhow::Error::from_boxed)
        }

        fn takes_integers(&self) -> bool {
            true
        }

        fn build_from_integers<'keys>(
            &self,
            config: &$crate::Config,
            keys: &'keys [u64],
            threads: usize,
        ) -> $crate::anyhow::Result<$crate::Built<'keys>> {
            let built = self.build_on::<$crate::keys::Integers>(config, keys, threads);
            built.map_err($crate::anyhow::Error::from_boxed)
        }
    };
}

/// A [`Built`](crate::Built) around a function on keys of this kind, which has `get`, `range` and
/// `size_in_bytes`. `get` may give an `Option`.
#[macro_export]
macro_rules! built {
    ($kind:ty, $function:expr) => {{
        let function = $function;
        $crate::Built::of::<$kind>(
            function.range(),
            Some(function.size_in_bytes()),
            #[inline(always)]
            move |key| {
                Option::<usize>::from(function.get(key)).map_or(u64::MAX, |value| value as u64)
            },
        )
    }};
}
