use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sichash::{
    Builder, Error, Instructions, Key, KeyError, Metadata, Mix, Placement, SicHash, Width,
};

fn build_perfect<K: Key + Sync>(builder: Builder, keys: &[K]) -> SicHash {
    let function = builder.build(keys).unwrap();
    let mut batch = vec![0; keys.len()];
    function.get_batch(keys, &mut batch);
    let mut taken = vec![false; function.range()];
    for (key, value) in keys.iter().zip(batch) {
        assert_eq!(function.get(key), value);
        assert!(!std::mem::replace(&mut taken[value], true), "{builder:?} collides");
    }
    assert!((0..200).all(|i| function.get(&format!("foreign {i}")) < function.range().max(1)));
    function
}

fn mix(p1: f64, p2: f64) -> Mix {
    Mix::new(p1, p2).unwrap()
}

fn bits_per_key(function: &SicHash) -> f64 {
    8.0 * function.size_in_bytes() as f64 / function.len() as f64
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn is_injective_and_in_range(
        n in prop_oneof![0..4u64, 4..300u64, 300..20_000u64],
        (beta, x, share) in (1.0..=3.0, 0.0..=1.0, 0.5..0.98),
        bucket_size in prop_oneof![10..600usize, 600..20_000usize],
        [minimal, narrow, compact, matching] in any::<[bool; 4]>(),
        seed: u64,
    ) {
        let mix = Mix::from_budget(beta, x).unwrap();
        let alpha = share * mix.load_threshold();
        let builder = Builder::new()
            .alpha(alpha)
            .mix(mix)
            .bucket_size(bucket_size)
            .remap(minimal)
            .width(if narrow { Width::W32 } else { Width::W64 })
            .metadata(if compact { Metadata::Compact } else { Metadata::Plain })
            .placement(if matching { Placement::Matching } else { Placement::Rounds })
            .seed(seed);
        let function = build_perfect(builder, &Vec::from_iter(0..n));
        prop_assert_eq!(function.range(), if minimal { n as usize } else { (n as f64 / alpha) as usize });
        prop_assert_eq!(SicHash::from_bytes(&function.to_bytes()), Ok(function));
    }
}

#[test]
fn small_and_large_buckets_can_be_overloaded() {
    let (keys, mix) = (Vec::from_iter(0..200_000u32), mix(0.55, 0.45));
    for (bucket_size, excess) in [(100, 0.04), (200, 0.03), (500, 0.02), (100_000, 0.0005)] {
        let builder = Builder::new().mix(mix).alpha(mix.load_threshold() + excess);
        let builder = builder.bucket_size(bucket_size);
        let compact = build_perfect(builder.metadata(Metadata::Compact), &keys);
        let saved = bits_per_key(&build_perfect(builder, &keys)) - bits_per_key(&compact);
        assert!(bucket_size > 500 || saved > 45.0 / bucket_size as f64, "{bucket_size}: {saved}");
    }
}

#[test]
fn threads_and_instructions_leave_the_function_unchanged() {
    let keys = Vec::from_iter(0..350_000u64);
    for builder in [Builder::minimal(), Builder::fast().width(Width::W32)] {
        let function = builder.build(&keys).unwrap();
        assert!(function == builder.threads(3).build(&keys).unwrap());
        assert!(function == builder.instructions(Instructions::Portable).build(&keys).unwrap());
    }
}

#[test]
fn presets_take_the_documented_space_also_on_regular_keys() {
    let prefix = "https://example.org/a/long/shared/prefix/".repeat(3);
    let urls: Vec<String> = (0..400_000).map(|index| format!("{prefix}{index}")).collect();
    let integers = Vec::from_iter(0..400_000u64);
    let presets = [Builder::new(), Builder::fast(), Builder::small(), Builder::minimal()];
    for (builder, bits) in presets.into_iter().zip([1.75, 1.83, 1.48, 2.05]) {
        for function in [build_perfect(builder, &urls), build_perfect(builder, &integers)] {
            assert!((bits_per_key(&function) - bits).abs() < 0.04, "{builder:?}");
        }
    }
}

#[test]
fn duplicates_are_identified() {
    for (n, copies) in [(6, 1), (50_000, 1), (1000, 9), (1000, 3000), (10, 2_200_000)] {
        let keys: Vec<u32> = (0..n).chain(std::iter::repeat_n(5, copies)).collect();
        let Err(Error::Keys(error)) = Builder::new().build(&keys) else { panic!("{n} {copies}") };
        assert_eq!(error, KeyError::Duplicate { first: 5, second: n as usize });
    }
}

/// Keys 0 and 1 have equal hashes with seeds below `seeds`.
#[derive(PartialEq, Eq)]
struct Colliding {
    id: u32,
    seeds: u64,
}

impl Key for Colliding {
    fn hash64(&self, seed: u64) -> u64 {
        if seed < self.seeds { self.id.max(1) } else { self.id }.hash64(seed)
    }
}

#[test]
fn colliding_hashes_get_a_new_seed_but_not_forever() {
    let keys = |seeds| Vec::from_iter((0..3000).map(|id| Colliding { id, seeds }));
    build_perfect(Builder::new(), &keys(3));
    let error = Builder::new().build(&keys(u64::MAX)).unwrap_err();
    assert!(matches!(error, Error::Keys(KeyError::HashesCollide)), "{error}");
}

#[test]
fn an_impossible_mix_is_an_error() {
    let error = Builder::new().mix(mix(1.0, 0.0)).build(&Vec::from_iter(0..20_000u32)).unwrap_err();
    assert!(matches!(error, Error::Overloaded { threshold, .. } if (threshold - 0.5).abs() < 1e-3));
}

#[test]
fn invalid_parameters_are_named() {
    let new = Builder::new();
    let builders = [new.alpha(1.5), new.alpha(f64::NAN), new.bucket_size(0), new.threads(0)];
    for (builder, name) in builders.into_iter().zip(["alpha", "alpha", "bucket size", "threads"]) {
        assert!(matches!(builder.build(&["a"]), Err(Error::InvalidParameter(e)) if e.name == name));
    }
    assert_eq!(Mix::new(0.6, 0.6).unwrap_err().name, "p1 + p2");
    assert_eq!(Mix::from_budget(0.5, 0.0).unwrap_err().name, "beta");
}

#[test]
fn a_lower_overload_costs_space_and_an_absurd_one_is_refused() {
    let keys = Vec::from_iter(0..300_000u32);
    let bits = |overload| bits_per_key(&build_perfect(Builder::new().overload(overload), &keys));
    assert_eq!(bits(1.06), bits_per_key(&build_perfect(Builder::new(), &keys)));
    assert!(bits(0.9) > bits(1.0) && bits(1.0) > bits(1.06) && bits(1.2) < 1.9);
    let refusal = Builder::new().overload(f64::NAN).build(&keys).unwrap_err();
    assert!(refusal.to_string().contains("overload"), "{refusal}");
}
