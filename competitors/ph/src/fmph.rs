use crate::{LEVEL_SIZE, function};
use phfbench_method::export::{Export, Wanted};
use phfbench_method::keys::{Entry, Given, Supplied};
use phfbench_method::{Built, Config, Error, Info, Ladder, Marker, Method, PREHASH, Request};
use phfbench_method::{SpecError, Style, built};

pub struct Fmph;

impl Method for Fmph {
    fn info(&self) -> Info {
        Info {
            name: "fmph",
            label: "FMPH",
            citation: "Beling, ACM JEA 2023",
            parameters: &[LEVEL_SIZE, PREHASH],
            // The two that the library's documentation names.
            presets: &["level_size=100", "level_size=200"],
            style: Style::hollow(0xAA4499, Marker::Diamond),
            ..crate::INFO
        }
    }

    fn move_to_compiled_form(&self, config: &mut Config) -> Result<(), SpecError> {
        crate::prehash_bytes(config)
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        let sizes = [600, 400, 300, 250, 200, 175, 150, 125, 100];
        vec![Ladder::of(1.0, "level_size=", sizes)]
    }

    phfbench_method::builds!(always_prehashing);

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        crate::export_fingerprinting(include_str!("function/fmph.rs"), "Fmph<$kind>", wanted)
    }
}

impl Fmph {
    fn build_on<E: Entry<Given: Supplied>>(
        &self,
        config: &Config,
        keys: &[Given<'_, E>],
        threads: usize,
    ) -> Result<Built<'static>, Error> {
        let function = function::fmph::Fmph::<E>::new(keys, config.get("level_size"), threads)?;
        Ok(built!(E::Given, function))
    }
}
