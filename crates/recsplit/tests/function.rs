use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use recsplit::{Builder, Error, Instructions, KeyError, Search};

fn assert_bijective(builder: Builder, keys: &[u64]) {
    let function = builder.build(keys).unwrap();
    let mut values: Vec<usize> = keys.iter().map(|key| function.get(key)).collect();
    values.sort_unstable();
    assert!(values.into_iter().eq(0..keys.len()), "{builder:?}");
    assert!((0..100u8).all(|foreign| function.get(&foreign) < function.range().max(1)));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn is_a_bijection(n in 0..5000u64, leaf in 2..=9usize, bucket in 1..=2000usize, seed: u64) {
        let builder = Builder::new().leaf_size(leaf).bucket_size(bucket).seed(seed);
        assert_bijective(builder, &Vec::from_iter(0..n));
    }
}

#[test]
fn every_leaf_size_builds_tiny_sets() {
    for leaf in recsplit::LEAF_SIZES {
        for n in [0, 1, 2, 3, 19, 130] {
            assert_bijective(
                Builder::new().leaf_size(leaf).bucket_size(200),
                &Vec::from_iter(0..n),
            );
        }
    }
}

#[test]
fn threads_and_instructions_leave_the_function_unchanged() {
    let keys = Vec::from_iter(0..250_000u64);
    let builder = Builder::new().leaf_size(5);
    let other = builder.threads(3).instructions(Instructions::Portable);
    assert!(builder.build(&keys).unwrap() == other.build(&keys).unwrap());
}

#[test]
fn space_is_that_of_the_original() {
    let keys = Vec::from_iter(0..300_000u64);
    for (leaf, bucket, bits) in [(3, 50, 2.498), (5, 100, 2.014), (8, 100, 1.794), (8, 2000, 1.71)]
    {
        let function = Builder::new().leaf_size(leaf).bucket_size(bucket).build(&keys).unwrap();
        let measured = 8.0 * function.size_in_bytes() as f64 / keys.len() as f64;
        assert!(measured < 1.01 * bits, "leaf {leaf}, bucket {bucket}: {measured}");
    }
}

#[test]
fn duplicates_are_identified() {
    let mut keys = Vec::from_iter(0..3000u32);
    keys[2000] = 7;
    let duplicate = |first, second| Err(Error::Keys(KeyError::Duplicate { first, second }));
    assert_eq!(Builder::new().build(&keys), duplicate(7, 2000));
    for copies in [2, 50, 1000, 100_000] {
        assert_eq!(Builder::new().build(&vec!["same"; copies]), duplicate(0, 1));
    }
}

#[test]
fn bad_parameters_are_named() {
    let new = Builder::new();
    for (builder, name) in [
        (new.leaf_size(1), "leaf size"),
        (new.leaf_size(17), "leaf size"),
        (new.bucket_size(0), "bucket size"),
        (new.bucket_size(2001), "bucket size"),
        (new.threads(0), "threads"),
    ] {
        assert!(matches!(builder.build(&[1u8]), Err(Error::InvalidParameter(e)) if e.name == name));
    }
}

#[test]
fn one_seed_at_a_time_gives_the_same_function() {
    let keys = Vec::from_iter(0..3000u64);
    for leaf in 2..=10 {
        let builder = Builder::new().leaf_size(leaf).bucket_size(300);
        let one_by_one = builder.search(Search::OneByOne);
        assert!(builder.build(&keys).unwrap() == one_by_one.build(&keys).unwrap(), "{leaf}");
    }
}
