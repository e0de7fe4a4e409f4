//! A program written against the first release, with every item at its path. It must keep compiling.

use phfbench_competitors::export::{Dependency, Export, Wanted, fill};
use phfbench_competitors::{Built, Config, Domain, Grid, Info, Keys, Ladder, Marker, Method, Mode};
use phfbench_competitors::{Parameter, Request, Rung, SpecError, Style, Waste};
use phfbench_competitors::{all, find, find_as_typed};

struct FirstByte;

const RANGE: Parameter =
    Parameter { name: "range", default: "256", domain: Domain::Integer(1, 256), about: "" };

impl Method for FirstByte {
    fn info(&self) -> Info {
        Info {
            name: "first",
            label: "",
            citation: "",
            library: "",
            version: "",
            hash: "",
            parameters: &[RANGE],
            style: Style { colour: 0, marker: Marker::Star, filled: true },
            ours: false,
            parallel: false,
            rust_heap: true,
            missing_feature: None,
        }
    }

    fn ladders(
        &self,
        Request { load_factors, grid: Grid { bucket_sizes: _, p1: _, p2: _ } }: &Request,
    ) -> Vec<Ladder> {
        vec![Ladder {
            load_factor: load_factors[0],
            rungs: vec![Rung { config: "".into(), pass: 0 }],
        }]
    }

    fn build<'keys>(
        &self,
        config: &Config,
        _: &'keys [&'keys [u8]],
        _: usize,
    ) -> anyhow::Result<Built<'keys>> {
        let mut built = Built::new(config.get("range"), Some(1), |key| key[0].into());
        built.waste = Waste { bits: 0, range: 0 };
        Ok(built)
    }
}

#[test]
fn a_method_of_the_first_release_still_works() {
    let (config, keys, mut values) = (FirstByte.config("").unwrap(), [&b"a"[..]], [0]);
    FirstByte.build(&config, &keys, 1).unwrap().answer(
        Mode::Batch,
        Keys::Bytes(&keys),
        &mut values,
    );
    assert_eq!(values, [97]);
    let SpecError(refusal) = FirstByte.export(&Wanted::new(&config, false, 1)).unwrap_err();
    assert_eq!(refusal, fill("$name has no code to export", &[("name", "first")]));
}

#[test]
fn an_export_has_the_functions_of_the_first_release() {
    assert_eq!(find_as_typed("SicHash").unwrap().info().name, all()[0].info().name);
    let wbpm = find("wbpm").unwrap();
    let export: Export = wbpm.export(&Wanted::new(&wbpm.config("").unwrap(), true, 1)).unwrap();
    assert!(export.dependencies.contains(&Dependency::Ours("wbpm")));
    for function in ["build", "get", "range", "size_in_bytes", "save", "load"] {
        assert!(export.code.contains(&format!("pub fn {function}(")), "{function}");
    }
}
