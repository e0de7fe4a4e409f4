//! What all adapters would otherwise spell out.

use crate::library::Saved;
use crate::{Built, Config, Domain, Error, Parameter};

/// The parameter of a library that would read each key several times.
pub const PREHASH: Parameter = Parameter::new(
    "prehash",
    "",
    Domain::FLAG,
    "hash each key once with XXH3, and give the library that: true, but integers need none",
)
.stored_without("false");

/// The functions of [`Method`](crate::Method) that build, from the `build_on` of
/// [`forms!`](crate::forms).
///
/// With `prehashing`, `K` is the [`Entry`](crate::keys::Entry) that [`PREHASH`] chooses. With
/// `always_prehashing`, the library is not compiled for keys of bytes. A second argument names a
/// function that each build passes through, which gets the configuration and a closure that builds.
#[macro_export]
macro_rules! builds {
    () => {
        $crate::builds!(@with Bytes, Bytes, $crate::just_build);
    };
    (prehashing) => {
        $crate::builds!(@with Prehashed, Bytes, $crate::just_build);
    };
    (always_prehashing) => {
        $crate::builds!(always_prehashing, $crate::just_build);
    };
    (always_prehashing, $around:path) => {
        $crate::builds!(@with Prehashed, Prehashed, $around);
    };
    (@with $prehashed:ident, $direct:ident, $around:path) => {
        fn build<'keys>(
            &self,
            config: &$crate::Config,
            keys: &'keys [&'keys [u8]],
            threads: usize,
        ) -> $crate::anyhow::Result<$crate::Built<'keys>> {
            let keys = $crate::Keys::Bytes(keys);
            $around(config, || match config.prehashes() {
                true => self.build_on::<$crate::keys::$prehashed>(config, keys, threads),
                false => self.build_on::<$crate::keys::$direct>(config, keys, threads),
            })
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
            if !$crate::keys::WITH_INTEGERS {
                $crate::anyhow::bail!("this build takes only strings");
            }
            let keys = $crate::Keys::Integers(keys);
            $around(config, || self.build_on::<$crate::keys::Integers>(config, keys, threads))
        }
    };
}

#[doc(hidden)]
pub fn just_build(
    _: &Config,
    build: impl FnOnce() -> Result<Built<'static>, Error>,
) -> anyhow::Result<Built<'static>> {
    build().map_err(anyhow::Error::from_boxed)
}

/// `MaybeSaved(function).bytes()` takes this method if the form is [`Saved`], and else that of [`Unsaved`].
#[doc(hidden)]
pub struct MaybeSaved<'a, F>(pub &'a F);

impl<F: Saved> MaybeSaved<'_, F> {
    pub fn bytes(&self) -> Option<Vec<u8>> {
        self.0.write().ok()
    }
}

#[doc(hidden)]
pub trait Unsaved {
    fn bytes(&self) -> Option<Vec<u8>> {
        None
    }
}

impl<F> Unsaved for MaybeSaved<'_, F> {}

/// A method's one table of forms: the type that implements [`Form`](crate::library::Form) for each
/// configuration.
///
/// ```ignore
/// forms! {
///     impl Example where feature = "library", for K: [Supplied], by |_, config| config.text("seeds");
///     "bytes" => WithBytes<K>,
///     _ => Packed<K> where false,
/// }
/// ```
///
/// It gives the method `build_on`, which builds the form for keys of the kind `K`, and `form`, which
/// names it for an export. The table, or a row, with `where` is compiled only under that `cfg`, but
/// always exported.
#[macro_export]
macro_rules! forms {
    (
        impl $method:ty $(where feature = $feature:literal)?, for $kind:ident: [$($bound:tt)+],
        by |$this:pat_param, $config:pat_param| $selector:expr;
        $($pattern:pat => $form:ty $(where $compiled:tt $(= $value:literal)?)?),+ $(,)?
    ) => {
        impl $method {
            fn form(&self, $config: &$crate::Config) -> &'static str {
                let $this = self;
                match $selector {
                    $($pattern => stringify!($form)),+
                }
            }

            #[cfg(not(all($(feature = $feature)?)))]
            #[allow(clippy::extra_unused_type_parameters, reason = "no form is compiled")]
            fn build_on<$kind>(
                &self,
                _: &$crate::Config,
                _: $crate::Keys,
                _: usize,
            ) -> Result<$crate::Built<'static>, $crate::Error> {
                Err("this build lacks its library".into())
            }

            #[cfg(all($(feature = $feature)?))]
            #[allow(unused_variables, clippy::extra_unused_type_parameters, reason = "no form may be compiled")]
            fn build_on<$kind: $($bound)+>(
                &self,
                config: &$crate::Config,
                keys: $crate::Keys,
                threads: usize,
            ) -> Result<$crate::Built<'static>, $crate::Error> {
                let $this = self;
                let $config = config;
                match $selector {
                    $(
                        #[cfg(all($($compiled $(= $value)?)?))]
                        $pattern => $crate::Built::of_form::<$form>(config, keys, threads, |function| {
                            #[allow(unused_imports, reason = "a form that is saved does not need it")]
                            use $crate::Unsaved;
                            $crate::MaybeSaved(function).bytes()
                        }),
                        #[cfg(not(all($($compiled $(= $value)?)?)))]
                        $pattern => Err("this build lacks that form".into()),
                    )+
                }
            }
        }
    };
}
