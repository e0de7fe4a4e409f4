use super::cmph_library::{self, Algorithm, Settings};
use crate::SpecError;
use crate::export::{Export, Wanted};
use crate::key::LibraryKey;
use crate::prehash::{self, Entry, Library, PREHASH};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};

pub struct Chm;

const C: Parameter = Parameter::new("c", "2.09", Domain::Real(2.0, 10.0), "vertices per key");

impl Method for Chm {
    fn info(&self) -> Info {
        Info {
            name: "chm",
            label: "CHM",
            citation: "Czech, Havas and Majewski, Information Processing Letters 1992",
            parameters: &[C, PREHASH],
            style: Style::hollow(0x8C510A, Marker::TriangleRight),
            ..cmph_library::INFO
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["prehash"]);
        Ok(())
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::of(1.0, "prehash=true,c=", [3.0, 2.5, 2.09])]
    }

    prehash::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        super::cmph_export::export(settings(wanted.config), wanted)
    }
}

impl Library for Chm {
    fn build_on<K: LibraryKey>(
        &self,
        config: &Config,
        keys: &[K],
        _threads: usize,
        entry: impl Entry<K>,
    ) -> anyhow::Result<Built<'static>> {
        cmph_library::build(settings(config), keys, entry)
    }
}

fn settings(config: &Config) -> Settings {
    Settings { algorithm: Algorithm::Chm, c: config.get("c"), b: None }
}
