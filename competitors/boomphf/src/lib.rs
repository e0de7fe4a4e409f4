//! BBHash, from the `boomphf` crate.

pub mod function;

use phfbench_method::export::{Dependency, Export, POSTCARD, Parts, SOME_VALUE_OR_NONE, Wanted};
use phfbench_method::keys::{Entry, Given, Supplied};
use phfbench_method::{Built, Config, Domain, Error, Info, Ladder, Marker, Method, PREHASH};
use phfbench_method::{Parameter, Request, SpecError, Style};

pub struct BbHash;

const PARAMETERS: &[Parameter] = &[
    Parameter::new("gamma", "1.7", Domain::Real(1.02, 100.0), "bits per key of each level"),
    PREHASH,
];

impl Method for BbHash {
    fn info(&self) -> Info {
        Info {
            name: "bbhash",
            label: "BBHash",
            citation: "Limasset, Rizk, Chikhi and Peterlongo, SEA 2017",
            library: "boomphf",
            version: "0.6.0",
            hash: "wyhash",
            parameters: PARAMETERS,
            // That of boomphf, and that of the original.
            presets: &["gamma=1.7", "gamma=2"],
            style: Style::solid(0xCC79A7, Marker::Diamond),
            ..Info::USUAL
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        let gammas = [10.0, 7.0, 5.0, 4.0, 3.0, 2.5, 2.0, 1.7, 1.5, 1.3, 1.15, 1.02];
        vec![Ladder::of(1.0, "gamma=", gammas)]
    }

    phfbench_method::builds!(prehashing);

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let library = Dependency::Pinned("boomphf", self.info().version, r#"features = ["serde"]"#);
        let parts = Parts {
            files: &[include_str!("function.rs")],
            form: "BbHash<$kind>",
            build: "Function::new(keys, $gamma, $threads)",
            dependencies: &[library, POSTCARD],
            licence: "MIT",
            foreign_key: SOME_VALUE_OR_NONE,
            get_is_optional: true,
            ..Parts::USUAL
        };
        parts.assemble(wanted)
    }
}

impl BbHash {
    fn build_on<E: Entry<Given: Supplied>>(
        &self,
        config: &Config,
        keys: &[Given<'_, E>],
        threads: usize,
    ) -> Result<Built<'static>, Error> {
        let function = function::BbHash::<E>::new(keys, config.get("gamma"), threads)?;
        // The library does not tell its size, so it is charged its heap, without the range.
        let mut built = Built::of::<E::Given>(
            function.range(),
            None,
            #[inline(always)]
            move |key| function.get(key).map_or(u64::MAX, |value| value as u64),
        );
        built.spare_bytes = size_of::<usize>();
        Ok(built)
    }
}
