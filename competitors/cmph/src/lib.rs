//! The methods of the cmph library.

#[cfg(feature = "library")]
pub mod function;
mod methods;

pub use methods::{BDZ, BMZ, CHD, CHM, FCH};

use phfbench_method::export::{Dependency, Export};
#[cfg(feature = "library")]
use phfbench_method::keys::{Entry, Supplied};
use phfbench_method::{Config, Info, Ladder, Method, Request, forms, modules};

const INFO: Info = Info {
    library: "cmph-sys",
    version: "0.1.0",
    wraps: env!("CMPH_LIBRARY"),
    hash: "Jenkins",
    parallel: false,
    missing_feature: if cfg!(feature = "library") { None } else { Some("cmph") },
    ..Info::USUAL
};

/// One of its methods.
pub struct Cmph {
    info: Info,
    ladders: fn(&Request) -> Vec<Ladder>,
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

    fn fragility(&self, _: &Config, n: u64) -> Option<&'static str> {
        let is_affected = matches!(self.info.name, "bdz" | "bmz" | "fch");
        (is_affected && n <= 48).then_some("fails on some sets of up to two dozen keys")
    }

    phfbench_method::builds!(prehashing);

    fn export(&self, config: &Config) -> Option<Export> {
        Some(Export {
            form: self.form(config),
            modules: modules!(".": "function"),
            dependencies: &[Dependency::Pinned(INFO.library, INFO.version, "")],
            crates: 49,
            licence: "LGPL-2.0 OR MPL-1.1",
            packages: &["libcmph-dev", "libclang-dev"],
            foreign_key: "gets some value, which may lie beyond the range",
            ..Export::USUAL
        })
    }
}

forms! {
    impl Cmph where feature = "library", for K: [Entry<Given: Supplied>], by |method, config| (method.info.name, is_sparse(config));
    ("bmz", _) => function::Bmz<K>,
    ("chm", _) => function::Chm<K>,
    ("fch", _) => function::Fch<K>,
    ("bdz", false) => function::MinimalBdz<K>,
    ("bdz", true) => function::SparseBdz<K>,
    (_, false) => function::MinimalChd<K>,
    (_, true) => function::SparseChd<K>,
}

fn is_sparse(config: &Config) -> bool {
    config.values().contains(&("minimal", "false"))
}
