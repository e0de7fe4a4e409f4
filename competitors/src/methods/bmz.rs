use super::cmph_library::{self, Algorithm};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};

pub struct Bmz;

const C: Parameter = Parameter::new("c", "1.15", Domain::Real(0.93, 10.0), "vertices per key");

impl Method for Bmz {
    fn info(&self) -> Info {
        Info {
            name: "bmz",
            label: "BMZ",
            citation: "Botelho, Gomes and Ziviani, 2004",
            parameters: &[C],
            style: Style::hollow(0x666666, Marker::TriangleLeft),
            ..cmph_library::INFO
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::minimal("c=", [(1, 1.5), (0, 1.15), (2, 0.93)])]
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        cmph_library::build(Algorithm::Bmz, config.get("c"), None, keys)
    }
}
