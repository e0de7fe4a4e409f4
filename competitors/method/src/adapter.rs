//! What all adapters would otherwise spell out.

use crate::{Config, Domain, Ladder, Parameter, SpecError};

pub const PREHASH: Parameter = Parameter::new(
    "prehash",
    "false",
    Domain::FLAG,
    "hash each key once with XXH3, and give the library that",
);

/// The functions of [`Method`](crate::Method) that build, from an inherent one that is generic over
/// the kind of keys:
/// `fn build_on<K>(&self, &Config, &[K::Key<'_>], usize) -> Result<Built<'static>, Error>`.
///
/// With `prehashing`, `K` is the [`Entry`](crate::keys::Entry) that [`PREHASH`] chooses.
#[macro_export]
macro_rules! builds {
    () => {
        $crate::builds!(@with $crate::keys::Bytes);
    };
    (prehashing) => {
        $crate::builds!(@with $crate::keys::Prehashed);

        fn ladders_for_integers(&self, request: &$crate::Request) -> Vec<$crate::Ladder> {
            $crate::without_prehash(self.ladders(request))
        }
    };
    (@with $prehashed:ty) => {
        fn build<'keys>(
            &self,
            config: &$crate::Config,
            keys: &'keys [&'keys [u8]],
            threads: usize,
        ) -> $crate::anyhow::Result<$crate::Built<'keys>> {
            let built = match config.prehashes() {
                true => self.build_on::<$prehashed>(config, keys, threads),
                false => self.build_on::<$crate::keys::Bytes>(config, keys, threads),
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
            $crate::refuse_prehash(config)?;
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
            move |key| Option::<usize>::from(function.get(key)).map_or(u64::MAX, |it| it as u64),
        )
    }};
}

/// Integers need no hash to be short.
pub fn refuse_prehash(config: &Config) -> Result<(), SpecError> {
    match config.prehashes() {
        true => Err(SpecError("prehash=true is for keys that are not integers".into())),
        false => Ok(()),
    }
}

pub fn without_prehash(mut ladders: Vec<Ladder>) -> Vec<Ladder> {
    for rung in ladders.iter_mut().flat_map(|ladder| &mut ladder.rungs) {
        *rung = rung.replace("prehash=true", "prehash=false");
    }
    ladders
}
