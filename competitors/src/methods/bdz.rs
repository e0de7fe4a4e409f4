use super::cmph_library::{self, Algorithm, Settings};
use crate::SpecError;
use crate::export::{Export, Wanted};
use crate::key::LibraryKey;
use crate::prehash::{self, Entry, Library, PREHASH};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};

pub struct Bdz;

/// Vertices per key: just enough for the hypergraph to peel. The load factor is its inverse.
const GRAPH_SIZE: f64 = 1.23;

const PARAMETERS: &[Parameter] = &[
    Parameter::minimal("true"),
    Parameter::new("b", "7", Domain::Integer(3, 10), "if minimal: log2 of the vertices per rank"),
    PREHASH,
];

impl Method for Bdz {
    fn info(&self) -> Info {
        Info {
            name: "bdz",
            label: "BDZ",
            citation: "Botelho, Pagh and Ziviani, Information Systems 2013",
            parameters: PARAMETERS,
            style: Style::hollow(0xB2182B, Marker::TriangleUp),
            ..cmph_library::INFO
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["prehash"]);
        Ok(())
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let mut ladders = vec![Ladder::of(1.0, "prehash=true,b=", 3..=10)];
        if let Some(reached) = request.non_minimal().find(|&alpha| alpha <= 1.0 / GRAPH_SIZE) {
            ladders.push(Ladder::of(reached, "prehash=true,minimal=", [false]));
        }
        ladders
    }

    prehash::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        super::cmph_export::export(settings(wanted.config), wanted)
    }
}

impl Library for Bdz {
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
    let algorithm = if config.get("minimal") { Algorithm::Bdz } else { Algorithm::BdzPh };
    Settings { algorithm, c: GRAPH_SIZE, b: Some(config.get("b")) }
}
