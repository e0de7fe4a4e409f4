use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};
use boomphf::Mphf;

pub struct BbHash;

const PARAMETERS: &[Parameter] =
    &[Parameter::new("gamma", "1.7", Domain::Real(1.02, 100.0), "bits per key of each level")];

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

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::minimal(
            "gamma=",
            [(1, 5.0), (2, 3.0), (1, 2.0), (0, 1.7), (2, 1.3), (0, 1.02)],
        )]
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        let function = match threads {
            1 => Mphf::new(config.get("gamma"), keys),
            _ => Mphf::new_parallel(config.get("gamma"), keys, None),
        };
        Ok(Built::new(keys.len(), None, move |key| function.hash(&key)))
    }
}
