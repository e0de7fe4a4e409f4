use crate::contenders::{self, HOW_TO_GET_ALL};
use crate::results::{MethodRecord, missing_methods};
use crate::text::{console, wrap};
use anyhow::Result;
use phfbench_competitors::all;
use phfbench_method::{INLINE, Info};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  phfbench list sichash PHast+")]
pub struct List {
    /// Only these methods, by name or as the figures call them [default: all]
    #[arg(value_name = "METHOD")]
    methods: Vec<String>,
}

impl List {
    pub(super) fn execute(self) -> Result<()> {
        let named = self.methods.iter().map(|name| contenders::built_in(name));
        let methods = if self.methods.is_empty() {
            all().into()
        } else {
            named.collect::<Result<Vec<_>>>()?
        };
        methods.iter().for_each(|method| describe(method.info()));
        console::result(
            "A SPEC is `method` or `method:key=value,...`; the values above are the defaults.",
        );
        let inline = format!("Each method also takes inline=BYTES, {}.", INLINE.about);
        console::result(wrap::paragraph(&inline, ""));
        if methods.iter().any(|method| method.info().missing_feature.is_some()) {
            let lacking =
                format!("This build lacks {}: {HOW_TO_GET_ALL}.", missing_methods().join(", "));
            console::result(wrap::paragraph(&lacking, ""));
        }
        Ok(())
    }
}

fn describe(info: Info) {
    let state = info
        .missing_feature
        .map_or("available".into(), |f| format!("NOT IN THIS BUILD (feature {f})"));
    let threads = if info.parallel { "" } else { "; one thread only" };
    console::result(format!("{}: {}, {state}", info.name, info.label));
    console::result(format!("  {}", info.citation));
    let origin = MethodRecord::from(info).origin();
    console::result(format!("  {origin}; {} hash{threads}", info.hash));
    for parameter in info.parameters {
        let setting = format!("{}={}", parameter.name, parameter.default);
        let about = format!("{} ({})", parameter.about, parameter.domain);
        let about = wrap::paragraph(&about, &" ".repeat(24));
        console::result(format!("    {:<19} {about}", setting.trim_end_matches('=')));
    }
    for preset in info.presets.iter().filter(|preset| !preset.is_empty()) {
        console::result(format!("  preset {}:{preset}", info.name));
    }
    console::result("");
}
