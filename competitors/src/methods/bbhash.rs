use crate::SpecError;
use crate::export::{Dependency, Export, FORGET_LIFETIME, Parts, SOME_VALUE_OR_NONE, Wanted};
use crate::key::LibraryKey;
use crate::prehash::{self, Entry, Library, PREHASH};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};
use boomphf::Mphf;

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
            style: Style::solid(0xCC79A7, Marker::Diamond),
            ..Info::USUAL
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["prehash"]);
        Ok(())
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        let gammas = [10.0, 7.0, 5.0, 4.0, 3.0, 2.5, 2.0, 1.7, 1.5, 1.3, 1.15, 1.02];
        vec![Ladder::of(1.0, "prehash=true,gamma=", gammas)]
    }

    prehash::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let (key, forget) = match wanted.library_gets_integers() {
            true => ("u64", ""),
            false => ("&'static [u8]", FORGET_LIFETIME),
        };
        let new = match wanted.threads {
            1 => "new($gamma, keys)",
            _ => "new_parallel($gamma, keys, None)",
        };
        let parts = Parts {
            dependencies: vec![Dependency::Pinned(
                "boomphf",
                self.info().version,
                r#"features = ["serde"]"#,
            )],
            licence: "MIT",
            foreign_key: SOME_VALUE_OR_NONE,
            items: &format!("type Inner = boomphf::Mphf<{key}>;"),
            build: &format!("{forget}\nlet inner = Inner::{new};"),
            get: "self.inner.try_hash(&key).map(|value| value as usize)",
            get_is_optional: true,
            ..Parts::usual()
        };
        parts.saved_by_serde().assemble(wanted)
    }
}

impl Library for BbHash {
    fn build_on<K: LibraryKey>(
        &self,
        config: &Config,
        keys: &[K],
        threads: usize,
        entry: impl Entry<K>,
    ) -> anyhow::Result<Built<'static>> {
        let function = match threads {
            1 => Mphf::new(config.get("gamma"), keys),
            _ => Mphf::new_parallel(config.get("gamma"), keys, None),
        };
        Ok(entry.built(
            keys.len(),
            None,
            #[inline(always)]
            move |key| function.hash(&key),
        ))
    }
}
