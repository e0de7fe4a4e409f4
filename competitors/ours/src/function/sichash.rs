use super::ours::{Construct, Ours};
use phf_blocks::Key;
use phfbench_method::keys::Error;
use phfbench_method::library::{Phases, Settings};
use sichash::{Builder, Metadata, Mix, Placement, SicHash, Width};

impl Construct for SicHash {
    const HAS_BATCH: bool = true;

    fn construct(keys: &[impl Key + Sync], settings: &Settings) -> Result<(Self, Phases), Error> {
        let builder = builder(settings)?;
        #[cfg(feature = "stream")]
        if let Some(mebibytes) = settings.optional::<usize>("memory") {
            let stream = keys.iter().map(Ok);
            let function =
                builder.build_from_stream(stream, mebibytes << 20, std::env::temp_dir())?;
            return Ok((function, Phases::new()));
        }
        let (function, timings) = builder.build_timed(keys)?;
        let phases = vec![
            ("partition", timings.partition),
            ("placement", timings.placement),
            ("retrieval", timings.retrieval),
        ];
        Ok((function, phases))
    }
}

pub type Function<K> = Ours<K, SicHash>;

fn builder(settings: &Settings) -> Result<Builder, Error> {
    let is_compact = settings.text("metadata") == "compact";
    let placement = match settings.text("placement") {
        "matching" => Placement::Matching,
        "paper" => Placement::RattleKicking,
        "greedy" => Placement::AugmentingPaths,
        _ => Placement::Rounds,
    };
    let builder = Builder::new()
        .alpha(settings.get("alpha"))
        .mix(Mix::new(settings.get("p1"), settings.get("p2"))?)
        .bucket_size(settings.get("b"))
        .width(if settings.text("w") == "32" { Width::W32 } else { Width::W64 })
        .remap(settings.get("minimal"))
        .metadata(if is_compact { Metadata::Compact } else { Metadata::Plain })
        .placement(placement)
        .threads(settings.threads);
    Ok(match settings.optional("overload") {
        Some(overload) => builder.overload(overload),
        None => builder,
    })
}
