use super::cmph_library::{self, Algorithm};
use crate::{Built, Config, Domain, Info, Ladder, Marker, Method, Parameter, Request, Style};

pub struct Chd;

/// cmph silently replaces values outside these ranges.
const PARAMETERS: &[Parameter] = &[
    Parameter::new("alpha", "0.99", Domain::Real(0.5, 0.99), "load of the table"),
    Parameter::new("b", "4", Domain::Integer(1, 14), "expected keys per bucket"),
    Parameter::minimal("false"),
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

    fn ladders(&self, request: &Request) -> Vec<Ladder> {
        let ladder = |load_factor: f64, prefix: String| {
            // The coarse pass takes the smallest setting that is still quick at this load.
            let coarse: u8 = if load_factor <= 0.9 { 5 } else { 4 };
            let rungs = (2..=8).map(|b| (coarse.abs_diff(b), b));
            Ladder::new(load_factor, &prefix, rungs)
        };
        let alphas = request.non_minimal().filter(|&alpha| alpha <= 0.99);
        let non_minimal = alphas.map(|alpha| ladder(alpha, format!("alpha={},b=", alpha.max(0.5))));
        non_minimal.chain([ladder(1.0, "minimal=true,b=".into())]).collect()
    }

    fn build<'keys>(
        &self,
        config: &Config,
        keys: &'keys [&'keys [u8]],
        _threads: usize,
    ) -> anyhow::Result<Built<'keys>> {
        let algorithm = if config.get("minimal") { Algorithm::Chd } else { Algorithm::ChdPh };
        cmph_library::build(algorithm, config.get("alpha"), Some(config.get("b")), keys)
    }
}
