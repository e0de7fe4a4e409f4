use crate::function::{Ours, Saved};
use phfbench_method::export::{Export, Wanted};
use phfbench_method::keys::Supplied;
use phfbench_method::{Built, Config, Domain, Error, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style};
use recsplit::{BUCKET_SIZES, Builder, LEAF_SIZES, Search};

pub struct RecSplit;

const LEAF_SIZE: Domain = Domain::Integer(*LEAF_SIZES.start(), *LEAF_SIZES.end());
const BUCKET_SIZE: Domain = Domain::Integer(*BUCKET_SIZES.start(), *BUCKET_SIZES.end());
const PARAMETERS: &[Parameter] = &[
    Parameter::new("leaf", "8", LEAF_SIZE, "keys per leaf"),
    Parameter::new("b", "100", BUCKET_SIZE, "expected keys per bucket"),
    Parameter::new(
        "search",
        "vectors",
        Domain::OneOf(&["vectors", "paper"]),
        "32 seeds at a time, or one as in the paper",
    ),
];

impl Method for RecSplit {
    fn info(&self) -> Info {
        Info {
            name: "recsplit",
            label: "RecSplit",
            citation: "Esposito, Müller Graf and Vigna, ALENEX 2020",
            library: "recsplit",
            version: env!("CARGO_PKG_VERSION"),
            parameters: PARAMETERS,
            style: Style::solid(0xE69F00, Marker::Square),
            ours: true,
            ..Info::USUAL
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        config.omit_defaults(&["search"]);
        Ok(())
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        let ladder = |b| Ladder::of(1.0, &format!("b={b},leaf="), 3..=14);
        [8, 20, 50, 100, 200, 500, 1000, 2000].map(ladder).into()
    }

    phfbench_method::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let search = search(wanted.config);
        let function = format!(
            "recsplit::Builder::new().leaf_size($leaf).bucket_size($b).search(recsplit::Search::{search:?}).threads($threads).build(keys)"
        );
        crate::export("recsplit", "RecSplit", &function, wanted)
    }
}

fn search(config: &Config) -> Search {
    if config.text("search") == "paper" { Search::OneByOne } else { Search::Vectors }
}

impl RecSplit {
    fn build_on<K: Supplied + Saved>(
        &self,
        config: &Config,
        keys: &[K::Key<'_>],
        threads: usize,
    ) -> Result<Built<'static>, Error> {
        let builder = Builder::new()
            .leaf_size(config.get("leaf"))
            .bucket_size(config.get("b"))
            .search(search(config));
        Ok(phfbench_method::built!(K, Ours::<K, _>::new(builder.threads(threads).build(keys)?)))
    }
}
