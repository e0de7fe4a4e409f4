use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wbpm::{Builder, Error, KeyError};

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn is_a_bijection(n in prop_oneof![0..4usize, 4..6000usize], block in 16..8000usize, seed: u64) {
        let keys: Vec<String> = (0..n).map(|key| format!("key {key}")).collect();
        let function = Builder::new().block_size(block).seed(seed).build(&keys).unwrap();
        let mut values: Vec<usize> = keys.iter().map(|key| function.get(key)).collect();
        values.sort_unstable();
        prop_assert!(values.into_iter().eq(0..n));
        prop_assert!((0..100u8).all(|foreign| function.get(&foreign) < n.max(1)));
    }
}

#[test]
fn a_large_set_takes_at_most_1_88_bits() {
    let keys = Vec::from_iter(0..3_000_000u32);
    let function = Builder::new().threads(2).build(&keys).unwrap();
    assert!(8.0 * function.size_in_bytes() as f64 <= 1.88 * keys.len() as f64);
    let mut seen = vec![false; keys.len()];
    assert!(keys.iter().all(|key| !std::mem::replace(&mut seen[function.get(key)], true)));
}

#[test]
fn threads_leave_the_function_unchanged() {
    let keys = Vec::from_iter(0..300_000u32);
    let [one, three] = [1, 3].map(|threads| Builder::new().threads(threads).build(&keys).unwrap());
    assert!(one == three);
}

#[test]
fn duplicates_are_identified() {
    for copies in [1, 70, 5000, 100_000] {
        let keys: Vec<u32> = (0..500).chain(std::iter::repeat_n(9, copies)).collect();
        let expected = KeyError::Duplicate { first: 9, second: 500 };
        assert_eq!(Builder::new().build(&keys), Err(Error::Keys(expected)));
    }
}

#[test]
fn a_bad_block_size_is_named() {
    let error = Builder::new().block_size(0).build(&["key"]).unwrap_err();
    assert!(matches!(error, Error::InvalidParameter(error) if error.name == "block size"));
}
