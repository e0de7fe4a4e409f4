use crate::function::{Ours, Saved};
use consensus::{BUCKET_SIZES, Builder, Layout, OVERHEADS};
use phfbench_method::export::{Export, Wanted};
use phfbench_method::keys::Supplied;
use phfbench_method::{Built, Config, Domain, Error, Info, Ladder, Marker, Method, Parameter};
use phfbench_method::{Request, SpecError, Style};

pub struct Consensus;

const BUCKET_SIZE: Domain = Domain::Integer(*BUCKET_SIZES.start(), *BUCKET_SIZES.end());
const OVERHEAD: Domain = Domain::Real(*OVERHEADS.start(), *OVERHEADS.end());
const PARAMETERS: &[Parameter] = &[
    Parameter::new("k", "512", BUCKET_SIZE, "keys per bucket, a power of two"),
    Parameter::new("epsilon", "0.03", OVERHEAD, "about the bits per key beyond the least possible"),
    Parameter::new(
        "layout",
        "levels",
        Domain::OneOf(&["levels", "query"]),
        "seeds level by level, or bucket by bucket",
    ),
];

impl Method for Consensus {
    fn info(&self) -> Info {
        Info {
            name: "consensus",
            label: "Consensus",
            citation: "Lehmann, Sanders, Walzer and Ziegler, ESA 2025",
            library: "consensus",
            version: env!("CARGO_PKG_VERSION"),
            parameters: PARAMETERS,
            style: Style::solid(0x9E0142, Marker::TriangleRight),
            ours: true,
            ..Info::USUAL
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        builder(config).check().map_err(|error| SpecError(error.to_string()))
    }

    fn ladders(&self, _: &Request) -> Vec<Ladder> {
        let overheads = [
            0.4, 0.3, 0.2, 0.15, 0.1, 0.07, 0.05, 0.04, 0.03, 0.02, 0.015, 0.01, 0.007, 0.005,
            0.003, 0.002, 0.001,
        ];
        let ladder =
            |(layout, k)| Ladder::of(1.0, &format!("layout={layout},k={k},epsilon="), overheads);
        let by_level = [32, 64, 256, 512, 2048, 32768].map(|k| ("levels", k));
        by_level.into_iter().chain([("query", 256), ("query", 2048)]).map(ladder).collect()
    }

    phfbench_method::builds!();

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let function = format!(
            "consensus::Builder::new()
    .bucket_size($k)
    .overhead($epsilon)
    .layout(consensus::Layout::{:?})
    .threads($threads)
    .build(keys)",
            layout(wanted.config)
        );
        crate::export("consensus", "Consensus", &function, wanted)
    }
}

impl Consensus {
    fn build_on<K: Supplied + Saved>(
        &self,
        config: &Config,
        keys: &[K::Key<'_>],
        threads: usize,
    ) -> Result<Built<'static>, Error> {
        let builder = builder(config);
        Ok(phfbench_method::built!(K, Ours::<K, _>::new(builder.threads(threads).build(keys)?)))
    }
}

fn layout(config: &Config) -> Layout {
    if config.text("layout") == "query" { Layout::Query } else { Layout::Levels }
}

fn builder(config: &Config) -> Builder {
    Builder::new()
        .bucket_size(config.get("k"))
        .overhead(config.get("epsilon"))
        .layout(layout(config))
}
