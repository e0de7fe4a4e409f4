use super::cmph_library::{self, Algorithm};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};

pub struct Chm;

const C: Parameter = Parameter::new("c", "2.09", Domain::Real(2.0, 10.0), "vertices per key");

impl Method for Chm {
    fn info(&self) -> Info {
        Info {
            name: "chm",
            label: "CHM",
            citation: "Czech, Havas and Majewski, Information Processing Letters 1992",
            parameters: &[C],
            style: Style::hollow(0x8C510A, Marker::TriangleRight),
            ..cmph_library::INFO
        }
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::minimal("c=", [(1, 3.0), (0, 2.09)])]
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        cmph_library::build(Algorithm::Chm, config.get("c"), None, keys)
    }
}
