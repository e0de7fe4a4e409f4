use phfbench_competitors::{Request, all, find};
use std::collections::HashSet;

#[test]
fn every_rung_of_every_ladder_is_a_valid_configuration() {
    let request = Request { load_factors: vec![0.5, 0.8, 0.97, 0.995, 1.0], ..Request::default() };
    for method in all() {
        let ladders = method.ladders(&request);
        let rungs: Vec<_> = ladders.iter().flat_map(|ladder| &ladder.rungs).collect();
        assert!(rungs.iter().any(|rung| rung.pass == 0), "{}", method.info().name);
        for rung in rungs {
            let spelled = method.config(&rung.config).expect(&rung.config).to_string();
            assert_eq!(method.config(&spelled).unwrap().to_string(), spelled);
        }
    }
}

#[test]
fn every_form_of_every_method_is_perfect_on_keys_with_zero_bytes() {
    let keys: Vec<Vec<u8>> = (0..20_000u32).map(|key| key.to_be_bytes().repeat(3)).collect();
    let keys: Vec<&[u8]> = keys.iter().map(Vec::as_slice).collect();
    let request = Request { load_factors: vec![0.8, 1.0], ..Request::default() };
    for method in all().iter().filter(|method| method.info().missing_feature.is_none()) {
        for ladder in method.ladders(&request) {
            let config = method.config(&ladder.rungs[0].config).unwrap();
            let built = method.build(&config, &keys, 1).unwrap();
            let mut values = vec![0; keys.len()];
            built.look_up(&keys, &mut values);
            let distinct: HashSet<u64> = values.into_iter().filter(|&v| v < built.range).collect();
            let spec = format!("{}:{config}", method.info().name);
            assert_eq!(distinct.len(), keys.len(), "{spec}");
            assert!(ladder.load_factor < 1.0 || built.range == keys.len() as u64, "{spec}");
        }
    }
}

#[test]
fn markers_tell_the_methods_apart_without_colour() {
    let styles = all().iter().map(|method| method.info().style);
    let markers: HashSet<_> = styles.map(|style| (style.marker, style.filled)).collect();
    assert_eq!(markers.len(), all().len());
}

#[test]
fn stated_versions_are_the_pinned_ones() {
    let manifest = include_str!("../Cargo.toml");
    for info in all().iter().map(|method| method.info()).filter(|info| !info.ours) {
        let line = manifest.lines().rfind(|line| line.starts_with(&format!("{} = ", info.library)));
        assert!(line.unwrap().contains(&format!("\"={}\"", info.version)), "{}", info.name);
    }
}

#[test]
fn a_budget_is_spelled_as_its_mix() {
    let sichash = find("sichash").unwrap();
    let config = sichash.config("beta=2, x=1, b=5e2").unwrap().to_string();
    assert!(config.starts_with("alpha=0.95,p1=0.5,p2=0,b=500,w=64,"), "{config}");
    for bad in
        ["beta=2,p1=0.1", "x=1", "p1=0.7,p2=0.7", "alpha=nan", "b=1.5", "w=16", "b=9,b=9", "b"]
    {
        assert!(sichash.config(bad).is_err(), "{bad}");
    }
}

#[test]
fn sichash_in_external_memory_is_the_same_function_or_names_the_budget() {
    let keys: Vec<[u8; 4]> = (0..20_000u32).map(u32::to_le_bytes).collect();
    let keys: Vec<&[u8]> = keys.iter().map(|key| &key[..]).collect();
    let sichash = find("sichash").unwrap();
    let values = |config| {
        let mut values = vec![0; keys.len()];
        sichash.build(&sichash.config(config)?, &keys, 1)?.look_up(&keys, &mut values);
        anyhow::Ok(values)
    };
    assert_eq!(values("memory=64").unwrap(), values("").unwrap());
    assert!(values("memory=1").unwrap_err().to_string().contains("budget"));
}
