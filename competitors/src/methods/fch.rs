use super::cmph_library::{self, Algorithm};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};

pub struct Fch;

const C: Parameter =
    Parameter::new("c", "2.6", Domain::Real(2.01, 100.0), "there are c n / log2 n buckets");

impl Method for Fch {
    fn info(&self) -> Info {
        Info {
            name: "fch",
            label: "FCH",
            citation: "Fox, Chen and Heath, SIGIR 1992",
            parameters: &[C],
            style: Style::hollow(0x444444, Marker::TriangleDown),
            ..cmph_library::INFO
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::minimal("c=", [(0, 8.0), (1, 5.0), (1, 3.5), (1, 2.6)])]
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        cmph_library::build(Algorithm::Fch, config.get("c"), None, keys)
    }
}
