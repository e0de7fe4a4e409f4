//! The methods of the cmph library.

#[cfg(feature = "library")]
pub mod function;
mod methods;

pub use methods::{BDZ, BMZ, CHD, CHM, FCH};

use phfbench_method::export::{Dependency, Export, Parts, Wanted};
use phfbench_method::keys::{Entry, Given, Supplied};
use phfbench_method::{Built, Config, Error, Info, Ladder, Method, Request, SpecError};

const INFO: Info = Info {
    library: "cmph-sys",
    version: "0.1.0",
    wraps: env!("CMPH_LIBRARY"),
    hash: "Jenkins",
    parallel: false,
    missing_feature: if cfg!(feature = "library") { None } else { Some("cmph") },
    ..Info::USUAL
};

/// With the values of `CMPH_ALGO`. Those that end in `Ph` are not minimal.
#[derive(Debug, Clone, Copy)]
enum Algorithm {
    Bmz = 0,
    Chm = 2,
    Fch = 4,
    Bdz = 5,
    BdzPh = 6,
    ChdPh = 7,
    Chd = 8,
}

/// One of its methods.
pub struct Cmph {
    info: Info,
    ladders: fn(&Request) -> Vec<Ladder>,
    /// The algorithm, the graph's size, and cmph's parameter `b`.
    settings: fn(&Config) -> (Algorithm, f64, Option<u32>),
}

impl Method for Cmph {
    fn info(&self) -> Info {
        self.info
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        (self.ladders)(request)
    }

    fn too_many_keys(&self, n: u64) -> Option<String> {
        let reason = "its time per key grows with their number, so a sweep leaves it out above 2M; `run` tries it";
        (self.info.name == "fch" && n > 2_000_000).then(|| reason.into())
    }

    phfbench_method::builds!(prehashing);

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let (algorithm, c, b) = (self.settings)(wanted.config);
        let parts = Parts {
            files: &[include_str!("function.rs")],
            form: "Cmph<$kind>",
            build: &format!(
                "Function::new(keys, {} /* {algorithm:?} */, {c:?}, {b:?})",
                algorithm as u32
            ),
            dependencies: &[Dependency::Pinned(INFO.library, INFO.version, "")],
            licence: "LGPL-2.0 OR MPL-1.1",
            packages: &["libcmph-dev", "libclang-dev"],
            foreign_key: "gets some value, which may lie beyond the range",
            ..Parts::USUAL
        };
        parts.assemble(wanted)
    }
}

impl Cmph {
    #[cfg_attr(not(feature = "library"), expect(unused_variables))]
    fn build_on<E: Entry<Given: Supplied>>(
        &self,
        config: &Config,
        keys: &[Given<'_, E>],
        _threads: usize,
    ) -> Result<Built<'static>, Error> {
        let (algorithm, c, b) = (self.settings)(config);
        #[cfg(feature = "library")]
        return Ok(phfbench_method::built!(
            E::Given,
            function::Cmph::<E>::new(keys, algorithm as u32, c, b)?
        ));
        #[cfg(not(feature = "library"))]
        Err("this build lacks the feature cmph".into())
    }
}
