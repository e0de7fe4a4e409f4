use crate::LEVEL_SIZE;
use phfbench_method::export::{Export, SOME_VALUE_OR_NONE};
use phfbench_method::{Config, Info, Ladder, Marker, Method, PREHASH, Request};
use phfbench_method::{SpecError, Style, forms, modules};
#[cfg(feature = "library")]
use {
    crate::function::fmph,
    phfbench_method::keys::{Entry, Supplied},
};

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

    fn export(&self, config: &Config) -> Option<Export> {
        Some(Export {
            form: self.form(config),
            modules: modules!("function": "fmph", "hasher", "wrapper"),
            foreign_key: SOME_VALUE_OR_NONE,
            ..crate::export(false)
        })
    }
}

forms! {
    impl Fmph where feature = "library", for K: [Entry<Given: Supplied>], by |_, _| ();
    () => fmph::Fmph<K>,
}
