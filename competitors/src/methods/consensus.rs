use crate::export::{Export, Parts, Wanted};
use crate::key::{Bytes, Key};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter};
use crate::{Request, SpecError, Style};
use consensus::{BUCKET_SIZES, Builder, Layout, OVERHEADS};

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

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        build(config, Bytes::wrap(keys), threads)
    }

    fn takes_integers(&self) -> bool {
        true
    }

    fn build_from_integers<'keys>(
        &self,
        config: &Config,
        keys: &'keys [u64],
        threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        build(config, keys, threads)
    }

    fn export(&self, wanted: &Wanted) -> Result<Export, SpecError> {
        let imports = "use consensus::{Builder, Layout, Typed};";
        let build = "let builder = Builder::new().bucket_size($k).overhead($epsilon).layout(Layout::$order);\n\
            let inner = builder.threads($threads).build_typed(keys)?;";
        let values = vec![("order", format!("{:?}", layout(wanted.config)))];
        Parts { imports, build, values, ..Parts::ours("consensus", wanted) }.assemble(wanted)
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

fn build<K: Key>(config: &Config, keys: &[K], threads: usize) -> anyhow::Result<Built<'static>> {
    let function = builder(config).threads(threads).build(keys)?;
    let bytes = Some(function.size_in_bytes());
    Ok(Built::of(
        function.range(),
        bytes,
        #[inline(always)]
        move |key: K| function.get(&key) as u64,
    ))
}
