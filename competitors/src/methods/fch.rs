use super::cmph_library::{self, Algorithm, Settings};
use crate::SpecError;
use crate::export::{Export, Wanted};
use crate::key::LibraryKey;
use crate::prehash::{self, Entry, Library, PREHASH};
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
            parameters: &[C, PREHASH],
            style: Style::hollow(0x444444, Marker::TriangleDown),
            ..cmph_library::INFO
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["prehash"]);
        Ok(())
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        vec![Ladder::of(
            1.0,
            "prehash=true,c=",
            [24.0, 16.0, 12.0, 8.0, 6.0, 5.0, 4.0, 3.5, 3.0, 2.6],
        )]
    }

    prehash::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        super::cmph_export::export(settings(wanted.config), wanted)
    }
}

impl Library for Fch {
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
    Settings { algorithm: Algorithm::Fch, c: config.get("c"), b: None }
}
