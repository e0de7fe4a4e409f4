use phfbench_competitors::{all, find};
use phfbench_method::export::{Dependency, POSTCARD, SERDE, XXHASH};
use phfbench_method::table::{ABSENT, Check, Layout};
use phfbench_method::{Built, Config, Keys, Ladder, Method, Mode, Request};
use std::collections::HashSet;

/// Each ladder of a method, with whether it is for integers.
fn ladders(method: &dyn Method, load_factors: &[f64]) -> Vec<(Ladder, bool)> {
    let request = Request { load_factors: load_factors.into() };
    let for_bytes = method.ladders(&request).into_iter().map(|ladder| (ladder, false));
    let for_integers = method.ladders_for_integers(&request).into_iter();
    for_bytes.chain(for_integers.map(|ladder| (ladder, method.takes_integers()))).collect()
}

#[test]
fn every_rung_is_a_valid_configuration_of_a_compiled_form() {
    for &method in all() {
        let ladders = ladders(method, &[0.5, 0.8, 0.97, 0.995, 1.0]);
        assert!(!ladders.is_empty(), "{}", method.info().name);
        for (Ladder { rungs, .. }, integers) in ladders {
            for rung in rungs {
                let mut config = method.config(&rung, integers).expect(&rung);
                let spelled = config.to_string();
                method.move_to_compiled_form(&mut config).unwrap();
                let moved = method.config(&config.to_string(), integers).unwrap();
                assert_eq!(moved.to_string(), spelled);
            }
        }
    }
}

fn build<'keys>(method: &dyn Method, config: &Config, keys: Keys<'keys>) -> Built<'keys> {
    let built = match keys {
        Keys::Bytes(keys) => method.build(config, keys, 1),
        Keys::Integers(keys) => method.build_from_integers(config, keys, 1),
    };
    built.unwrap_or_else(|error| panic!("{}:{config}: {error}", method.info().name))
}

fn present() -> impl Iterator<Item = &'static dyn Method> {
    all().iter().copied().filter(|method| method.info().missing_feature.is_none())
}

#[track_caller]
fn assert_perfect(built: &Built, keys: Keys, spec: &str) {
    let [values, dependent, batched] = [Mode::Throughput, Mode::Latency, Mode::Batch].map(|mode| {
        let mut values = vec![0; keys.len()];
        built.answer(mode, keys, &mut values);
        values
    });
    assert!(values == dependent && values == batched, "{spec}");
    let distinct: HashSet<u64> = values.into_iter().filter(|&v| v < built.range).collect();
    assert_eq!(distinct.len(), keys.len(), "{spec}");
}

fn on_strings<T>(n: u32, work: impl FnOnce(&[&[u8]]) -> T) -> T {
    let keys: Vec<Vec<u8>> = (0..n).map(|key| key.to_be_bytes().repeat(3)).collect();
    work(&keys.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

/// The bits of a function, which must be perfect.
fn bits(method: &str, config: &str, n: u32) -> anyhow::Result<Option<u64>> {
    let method = find(method).unwrap();
    on_strings(n, |keys| {
        let built = method.build(&method.config(config, false)?, keys, 1)?;
        assert_perfect(&built, Keys::Bytes(keys), config);
        Ok(built.bits)
    })
}

#[test]
fn every_form_is_perfect_on_integers_and_on_keys_with_zero_bytes() {
    let numbers: Vec<u64> = (0..20_011u64).map(|key| sichash::Key::hash64(&key, 0)).collect();
    on_strings(20_011, |strings| {
        for method in present() {
            for (ladder, integers) in ladders(method, &[0.8, 1.0]) {
                let keys = if integers { Keys::Integers(&numbers) } else { Keys::Bytes(strings) };
                let config = method.config(&ladder.rungs[0], integers).unwrap();
                let spec = format!("{}:{config}", method.info().name);
                let built = build(method, &config, keys);
                assert_perfect(&built, keys, &spec);
                assert!(ladder.load_factor < 1.0 || built.range == keys.len() as u64, "{spec}");
            }
        }
    });
}

#[test]
fn stored_configurations_keep_their_meaning() {
    let stored = include_str!("first-release-specs.txt");
    for (name, config) in stored.lines().map(|line| line.split_once(':').unwrap()) {
        let today = find(name).unwrap().stored_config(config, false).unwrap();
        assert!(!today.prehashes());
        assert_eq!(today.to_string().trim_end_matches(",prehash=false"), config);
    }
    let on_integers = find("ptrhash").unwrap().stored_config("lambda=3", true).unwrap();
    assert!(on_integers.to_string().ends_with("hasher=xxh3"));
}

#[test]
fn a_bare_name_is_the_best_usual_form_for_the_keys() {
    let spelled = |name, integers| find(name).unwrap().config("", integers).unwrap().to_string();
    assert_eq!(spelled("bbhash", false), "gamma=1.7,prehash=true");
    assert_eq!(spelled("bbhash", true), "gamma=1.7");
    assert!(spelled("ptrhash", true).ends_with("hasher=strong"));
}

#[test]
fn faults_of_the_libraries_on_small_sets_are_stepped_around() {
    for n in [80_000, 80_001, 82_000] {
        bits("ptrhash", "variant=compact", n).unwrap();
    }
    for n in (1..600).step_by(7) {
        match bits("phastplus", "wrap=0", n) {
            Ok(_) => assert!(n >= 256),
            Err(error) => assert!(error.to_string().contains("at least 256 keys"), "{n}"),
        }
    }
    if find("chd").unwrap().info().missing_feature.is_none() {
        for n in 1..200 {
            bits("chd", "minimal=true", n).unwrap();
            bits("chd", "minimal=true,prehash=false", n).unwrap();
        }
    }
    if find("pthash").unwrap().info().missing_feature.is_none() {
        assert!(bits("pthash", "", 1).unwrap_err().to_string().contains("two keys"));
        assert!(bits("pthash", "c=1.45", 3).unwrap_err().to_string().contains("larger c"));
        for n in 2..200 {
            bits("pthash", "alpha=0.99,c=7,encoder=cc,minimal=true", n).unwrap();
        }
    }
}

#[test]
fn giving_up_is_an_error_and_no_panic() {
    let phast = find("phast").unwrap();
    let config = phast.config("minimal=false", true).unwrap();
    let error = phast.build_from_integers(&config, &[7, 7], 1).err().unwrap();
    assert_eq!(error.to_string(), "some keys found no place in 1000 levels");
}

#[test]
fn a_size_includes_the_fixed_fields() {
    assert!(bits("ptrhash", "", 24).unwrap().unwrap() > 8 * 200);
}

#[test]
fn markers_tell_the_methods_apart_without_colour() {
    let styles = all().iter().map(|method| method.info().style);
    let markers: HashSet<_> = styles.map(|style| (style.marker, style.filled)).collect();
    assert_eq!(markers.len(), all().len());
}

#[test]
fn stated_versions_are_the_pinned_ones() {
    let folders = std::fs::read_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    let read =
        |folder: std::fs::DirEntry| std::fs::read_to_string(folder.path().join("Cargo.toml"));
    let manifest: String = folders.flatten().flat_map(read).collect();
    let infos = all().iter().map(|method| method.info());
    for info in infos.filter(|info| !info.ours && info.library != "std") {
        let line = manifest.lines().rfind(|line| line.starts_with(&format!("{} = ", info.library)));
        assert!(line.unwrap().contains(&format!("\"={}\"", info.version)), "{}", info.name);
    }
}

#[test]
fn a_budget_is_spelled_as_its_mix() {
    let sichash = find("sichash").unwrap();
    let config = sichash.config("beta=2, x=1, b=5e2", false).unwrap().to_string();
    assert!(config.starts_with("alpha=0.95,p1=0.5,p2=0,b=500,w=64,"), "{config}");
    for bad in
        ["beta=2,p1=0.1", "x=1", "p1=0.7,p2=0.7", "alpha=nan", "b=1.5", "w=16", "b=9,b=9", "b"]
    {
        assert!(sichash.config(bad, false).is_err(), "{bad}");
    }
}

#[test]
fn sichash_in_external_memory_is_the_same_function_or_names_the_budget() {
    let keys: Vec<[u8; 4]> = (0..20_000u32).map(u32::to_le_bytes).collect();
    let keys: Vec<&[u8]> = keys.iter().map(|key| &key[..]).collect();
    let sichash = find("sichash").unwrap();
    let values = |config| {
        let mut values = vec![0; keys.len()];
        sichash.build(&sichash.config(config, false)?, &keys, 1)?.answer(
            Mode::Throughput,
            Keys::Bytes(&keys),
            &mut values,
        );
        anyhow::Ok(values)
    };
    assert_eq!(values("memory=64").unwrap(), values("").unwrap());
    assert!(values("memory=1").unwrap_err().to_string().contains("budget"));
}

fn assert_locked(dependencies: &[Dependency]) {
    for dependency in dependencies {
        match dependency {
            Dependency::Ours(ours) => assert_locked(ours.dependencies),
            Dependency::Pinned(name, version, _) | Dependency::Compatible(name, version, _) => {
                let entry = format!("name = \"{name}\"\nversion = \"{version}\"");
                assert!(include_str!("../../Cargo.lock").contains(&entry), "{name}");
            }
        }
    }
}

#[test]
fn every_method_is_exported_with_the_versions_that_are_measured() {
    assert_locked(&[POSTCARD, SERDE, XXHASH]);
    for &method in all().iter().filter(|method| method.info().library != "std") {
        assert_locked(method.export(&method.config("", false).unwrap()).unwrap().dependencies);
    }
}

#[test]
fn every_form_of_phast_takes_absent_keys_also_when_few_or_none_are_bumped() {
    let numbers: Vec<u64> = (0..9000u64).map(|key| sichash::Key::hash64(&key, 0)).collect();
    let (own, absent) = numbers.split_at(5000);
    let mut values = vec![0; absent.len()];
    for method in ["phast", "phastplus"].map(|name| find(name).unwrap()) {
        for (ladder, _) in ladders(method, &[0.8, 1.0]).iter().filter(|(_, integers)| *integers) {
            let mut config = method.config(&ladder.rungs[0], true).unwrap();
            config.set("bucket_size", 1).unwrap();
            let sizes: &[usize] =
                if config.to_string().contains("wrap=0") { &[5000] } else { &[5, 300] };
            for &n in sizes {
                let built = build(method, &config, Keys::Integers(&own[..n]));
                built.answer(Mode::Throughput, Keys::Integers(absent), &mut values);
                assert!(values.iter().any(|&value| value < built.range), "{config}");
            }
        }
    }
}

/// Checks every value, and returns how many of the second half of the keys seem to be there.
fn false_positives(method: &dyn Method, config: &str, keys: Keys, layout: Layout) -> usize {
    let [present, absent] = keys.chunks(keys.len() / 2).collect::<Vec<_>>()[..] else { panic!() };
    let config = method.config(config, matches!(keys, Keys::Integers(_))).unwrap();
    let function = build(method, &config, present);
    let own = method.info().own_table.map(|build| build(&config, present, layout));
    let table = own.unwrap_or_else(|| function.with_table(present, layout)).unwrap();
    let mut answers = vec![0; present.len()];
    for mode in [Mode::Throughput, Mode::Latency] {
        table.answer(mode, present, &mut answers);
        assert!(
            (0..).zip(&answers).all(|(at, &answer)| answer == layout.answer_for(at)),
            "{config}"
        );
    }
    table.answer(Mode::Throughput, absent, &mut answers);
    answers.iter().filter(|&&answer| answer != ABSENT).count()
}

#[test]
fn every_table_finds_its_values_and_knows_absent_keys() {
    let integers: Vec<_> = (0..20_000u64).rev().collect();
    let strings: Vec<_> =
        integers.iter().map(|&key| format!("{key:0$}", key as usize % 20)).collect();
    let strings: Vec<_> = strings.iter().map(String::as_bytes).collect();
    for method in present() {
        // With its default, FCH takes long and often fails.
        let config = if method.info().name == "fch" { "c=8" } else { "" };
        for keys in [Keys::Bytes(&strings), Keys::Integers(&integers)] {
            let wrong = |check, value_bytes| {
                false_positives(method, config, keys, Layout { check, inline: 11, value_bytes })
            };
            for value_bytes in [3, 8] {
                assert_eq!(
                    wrong(Check::Keys { inline: 11 }, value_bytes),
                    0,
                    "{}",
                    method.info().name
                );
            }
            // 39 are expected, and fewer of a function that knows some absent keys itself.
            assert!(wrong(Check::Fingerprint { bits: 8 }, 3) < 70, "{}", method.info().name);
        }
    }
}

#[test]
#[cfg_attr(not(feature = "cmph"), ignore = "needs the feature cmph")]
fn a_wrapper_names_the_library_that_does_the_work() {
    assert!(find("chd").unwrap().info().wraps.starts_with("libcmph 2."));
}

#[test]
fn the_same_keys_give_the_same_function_twice() {
    let numbers: Vec<u64> = (0..3000u64).map(|key| sichash::Key::hash64(&key, 0)).collect();
    let keys = Keys::Integers(&numbers);
    for &method in all().iter().filter(|method| method.info().missing_feature.is_none()) {
        let config = method.config(if method.info().name == "fch" { "c=8" } else { "" }, true);
        let config = config.unwrap();
        let values = || {
            let mut values = vec![0; keys.len()];
            build(method, &config, keys).answer(Mode::Throughput, keys, &mut values);
            values
        };
        assert!(values() == values(), "{}", method.info().name);
    }
}
