use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter};
use crate::{Request, SpecError, Style};
use anyhow::Context;
use ptr_hash::PtrHashParams;
use ptr_hash::bucket_fn::{CubicEps, Linear};
use ptr_hash::hash::KeyHasher;
use ptr_hash::pack::EliasFano;
use xxhash_rust::xxh3::xxh3_64_with_seed;

pub struct PtrHash;

const PARAMETERS: &[Parameter] = &[
    Parameter::new(
        "variant",
        "default",
        Domain::OneOf(&["default", "compact"]),
        "even buckets in one part, or cubic buckets in many with Elias-Fano remapping",
    ),
    Parameter::new("alpha", "0.99", Domain::Real(0.05, 1.0), "load of the table"),
    Parameter::new("lambda", "", Domain::Real(1.0, 16.0), "keys per bucket: 3, or 3.9 if compact"),
    Parameter::minimal("true"),
];

#[derive(Clone)]
struct Xxh3;

impl KeyHasher<&[u8]> for Xxh3 {
    type H = u64;

    #[inline(always)]
    fn hash(key: &&[u8], seed: u64) -> u64 {
        xxh3_64_with_seed(key, seed)
    }
}

impl Method for PtrHash {
    fn info(&self) -> Info {
        Info {
            name: "ptrhash",
            label: "PtrHash",
            citation: "Groot Koerkamp, SEA 2025",
            library: "ptr_hash",
            version: "2.1.3",
            parameters: PARAMETERS,
            style: Style::solid(0xD55E00, Marker::TriangleDown),
            ..Info::USUAL
        }
    }

    fn settle(&self, config: &mut Config) -> Result<(), SpecError> {
        let lambda = match config.text("variant") {
            "compact" => PtrHashParams::default_compact().lambda,
            _ => PtrHashParams::default_fast().lambda,
        };
        config.default_to("lambda", lambda)
    }

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let mut ladders = vec![
            Ladder::minimal("lambda=", [(2, 2.5), (0, 3.0)]),
            Ladder::minimal("variant=compact,lambda=", [(2, 3.0), (1, 3.5), (0, 3.9), (3, 4.1)]),
        ];
        for alpha in request.non_minimal() {
            // Free slots make room for larger buckets, but not for the largest of the cubic ones.
            let lambda = |usual: f64| format!("{:.1}", usual + 3.0 * (0.99 - alpha.max(0.92)));
            let prefix = |variant| format!("variant={variant},minimal=false,alpha={alpha},lambda=");
            let even = [(3, 2.5), (1, 3.0), (3, 3.3)];
            let cubic = [(2, 3.3), (0, 3.9), (2, 4.2), (3, 4.5)];
            ladders.push(Ladder::new(alpha, &prefix("default"), even.map(|(p, l)| (p, lambda(l)))));
            ladders.push(Ladder::new(
                alpha,
                &prefix("compact"),
                cubic.map(|(p, l)| (p, lambda(l))),
            ));
        }
        ladders
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        let (alpha, lambda) = (config.get("alpha"), config.get("lambda"));
        macro_rules! built {
            ($preset:ident, $buckets:ty, $remap:ty, $single_part:literal, $minimal:literal) => {{
                type Function<'k> = ptr_hash::PtrHash<
                    &'k [u8],
                    $buckets,
                    $remap,
                    Xxh3,
                    Vec<u8>,
                    $single_part,
                    $minimal,
                >;
                let parameters = PtrHashParams { alpha, lambda, ..PtrHashParams::$preset() };
                let function =
                    Function::try_new(keys, parameters).context("no seed worked; lower lambda")?;
                let (pilots, remap) = function.bits_per_element();
                let bytes = ((pilots + remap) * keys.len() as f64 / 8.0).round() as usize;
                Built::new(function.max_index(), Some(bytes), move |key| {
                    function.index(&key) as u64
                })
            }};
        }
        Ok(match (config.text("variant"), config.get("minimal")) {
            ("compact", true) => built!(default_compact, CubicEps, EliasFano, false, true),
            ("compact", false) => built!(default_compact, CubicEps, Vec<u32>, false, false),
            (_, true) => built!(default_fast, Linear, Vec<u32>, true, true),
            (_, false) => built!(default_fast, Linear, Vec<u32>, true, false),
        })
    }
}
