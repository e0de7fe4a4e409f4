use super::cmph_library::{self, Algorithm, Settings};
use crate::SpecError;
use crate::export::{Export, Wanted};
use crate::key::LibraryKey;
use crate::prehash::{self, Entry, Library, PREHASH};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};

pub struct Chd;

/// cmph silently replaces values outside these ranges.
const PARAMETERS: &[Parameter] = &[
    Parameter::new("alpha", "0.99", Domain::Real(0.5, 0.99), "load of the table"),
    Parameter::new("b", "4", Domain::Integer(1, 14), "expected keys per bucket"),
    Parameter::minimal("false"),
    PREHASH,
];

impl Method for Chd {
    fn info(&self) -> Info {
        Info {
            name: "chd",
            label: "CHD",
            citation: "Belazzougui, Botelho and Dietzfelbinger, ESA 2009",
            parameters: PARAMETERS,
            style: Style::solid(0x3FA7E0, Marker::Cross),
            ..cmph_library::INFO
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["prehash"]);
        Ok(())
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let mut ladders = Vec::new();
        for alpha in request.non_minimal().filter(|&alpha| alpha <= 0.99) {
            let prefix = format!("prehash=true,alpha={},b=", alpha.max(0.5));
            ladders.push(Ladder::of(alpha, &prefix, 1..=10));
        }
        for alpha in [0.99, 0.95] {
            let prefix = format!("prehash=true,minimal=true,alpha={alpha},b=");
            ladders.push(Ladder::of(1.0, &prefix, 1..=8));
        }
        ladders
    }

    prehash::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        super::cmph_export::export(settings(wanted.config), wanted)
    }
}

impl Library for Chd {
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
    let algorithm = if config.get("minimal") { Algorithm::Chd } else { Algorithm::ChdPh };
    Settings { algorithm, c: config.get("alpha"), b: Some(config.get("b")) }
}
