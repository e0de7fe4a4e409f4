use consensus::{Builder, Error, Instructions, Key, KeyError, Layout};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const LAYOUTS: [Layout; 2] = [Layout::Levels, Layout::Query];

/// Returns its bits per key.
fn assert_bijective<K: Key + Sync>(builder: Builder, keys: &[K]) -> f64 {
    let function = builder.build(keys).unwrap();
    let mut values: Vec<usize> = keys.iter().map(|key| function.get(key)).collect();
    values.sort_unstable();
    values.dedup();
    assert!(values.len() == keys.len() && values.last() < Some(&function.range()), "{builder:?}");
    assert!(builder != builder.alpha(1.0) || function.range() == keys.len());
    assert!((0..3000u16).all(|foreign| function.get(&foreign) < function.range().max(1)));
    8.0 * function.size_in_bytes() as f64 / keys.len() as f64
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn is_a_bijection(
        n in 0..6000u64, log in 4..=12u32, overhead in 0.01..=0.5, layout in 0..2usize, seed: u64,
    ) {
        let builder = Builder::new().bucket_size(1usize << log).overhead(overhead).layout(LAYOUTS[layout]);
        assert_bijective(builder.seed(seed), &Vec::from_iter(0..n));
    }

    #[test]
    fn with_leaves_it_is_perfect_and_reaches_its_load(
        n in 0..6000u64, log in 4..=12u32, overhead in 0.02..=0.5, percent in 80..=100u8, layout in 0..2usize,
    ) {
        let alpha = f64::from(percent) / 100.0;
        let builder = Builder::new().bucket_size(1usize << log).overhead(overhead).layout(LAYOUTS[layout]);
        let builder = builder.leaves(true).alpha(alpha);
        let keys = Vec::from_iter(0..n);
        assert_bijective(builder, &keys);
        assert!(builder.build(&keys).unwrap().range() as f64 * alpha <= n as f64 + 1e-6);
    }
}

#[test]
fn the_extreme_settings_build_sets_around_a_bucket() {
    for layout in LAYOUTS {
        for (size, overhead) in [(16, 0.0005), (16, 0.5), (1024, 0.0005), (32768, 0.5)] {
            for n in [0, 1, 2, size - 1, size, size + 1, 3 * size] {
                let builder = Builder::new().bucket_size(size).overhead(overhead).layout(layout);
                assert_bijective(builder, &Vec::from_iter(0..n));
            }
        }
    }
}

#[test]
fn threads_and_instructions_leave_the_function_unchanged() {
    let keys = Vec::from_iter(0..600_000u64);
    for (layout, alpha) in [(Layout::Levels, 1.0), (Layout::Query, 1.0), (Layout::Levels, 0.85)] {
        let builder = Builder::new().overhead(0.2).alpha(alpha).layout(layout);
        let other = builder.threads(3).instructions(Instructions::Portable);
        assert_eq!(builder.build(&keys), other.build(&keys));
        assert_bijective(other, &keys);
    }
}

#[test]
fn space_is_that_of_the_original() {
    let keys = Vec::from_iter(0..700_000u64);
    for (size, overhead, bits) in [(256, 0.1, 1.587), (512, 0.03, 1.5)] {
        let builder = Builder::new().bucket_size(size).overhead(overhead);
        let measured = assert_bijective(builder, &keys);
        assert!(measured < 1.003 * bits, "{builder:?}: {measured}");
    }
}

#[test]
fn empty_slots_bring_the_space_near_the_lower_bound() {
    let keys = Vec::from_iter(0..700_000u64);
    for (alpha, most) in [(0.8, 1.16), (0.85, 1.24), (0.9, 1.32), (0.95, 1.42)] {
        let measured = assert_bijective(Builder::new().alpha(alpha), &keys);
        assert!(measured < most, "{alpha}: {measured}");
    }
}

#[test]
fn duplicates_are_identified() {
    let duplicate = |first, second| Err(Error::Keys(KeyError::Duplicate { first, second }));
    let usual = Builder::new();
    for builder in [usual, usual.layout(Layout::Query), usual.alpha(0.8)] {
        for first in 0..20 {
            let mut keys = Vec::from_iter(0..3000);
            keys[2000] = first;
            assert_eq!(builder.build(&keys), duplicate(first, 2000));
        }
        for copies in [2, 512, 1000, 100_000] {
            assert_eq!(builder.build(&vec!["same"; copies]), duplicate(0, 1));
        }
    }
}

#[derive(PartialEq, Eq)]
struct Weak {
    key: u64,
    hash: u64,
}

impl Key for Weak {
    fn hash64(&self, _: u64) -> u64 {
        self.hash
    }
}

#[test]
fn a_weak_hash_builds_or_gives_an_error() {
    let keys = |divisor| Vec::from_iter((0..5000).map(|key| Weak { key, hash: key / divisor }));
    assert_bijective(Builder::new(), &keys(1));
    let halved = Builder::new().build(&keys(2));
    assert_eq!(halved, Err(Error::Keys(KeyError::HashesCollide)));
}

#[test]
fn bad_parameters_are_named() {
    let new = Builder::new();
    for (builder, name) in [
        (new.bucket_size(8), "bucket size"),
        (new.bucket_size(300), "bucket size"),
        (new.bucket_size(65536), "bucket size"),
        (new.overhead(0.0), "overhead"),
        (new.overhead(f64::NAN), "overhead"),
        (new.alpha(0.7), "alpha"),
        (new.threads(0), "threads"),
    ] {
        assert!(matches!(builder.build(&[1u8]), Err(Error::InvalidParameter(e)) if e.name == name));
    }
}
