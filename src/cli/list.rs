use crate::console;
use crate::contenders::HOW_TO_GET_ALL;
use crate::results::MethodRecord;
use crate::results::missing_methods;
use phfbench_competitors::all;

pub fn execute() {
    for info in all().iter().map(|method| method.info()) {
        let state = info
            .missing_feature
            .map_or("available".into(), |f| format!("NOT IN THIS BUILD (feature {f})"));
        let threads = if info.parallel { "" } else { "; one thread only" };
        console::result(format!("{}: {}, {state}", info.name, info.label));
        console::result(format!("  {}", info.citation));
        console::result(format!(
            "  {}; {} hash{threads}",
            MethodRecord::from(info).origin(),
            info.hash
        ));
        for parameter in info.parameters {
            let setting = format!("{}={}", parameter.name, parameter.default);
            console::result(format!(
                "    {:<19} {} ({})",
                setting.trim_end_matches('='),
                parameter.about,
                parameter.domain
            ));
        }
        console::result("");
    }
    console::result(
        "A SPEC is `method` or `method:key=value,...`; the values above are the defaults.",
    );
    if !missing_methods().is_empty() {
        console::result(format!(
            "This build lacks {}: {HOW_TO_GET_ALL}.",
            missing_methods().join(", ")
        ));
    }
}
