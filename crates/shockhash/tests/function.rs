use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use shockhash::{Error, Instructions, KeyError};

/// The same tests for both functions. `$bits` is the most that leaves of 64 may take.
macro_rules! tests {
    ($name:ident, $builder:ty, $bits:literal) => {
        mod $name {
            use super::*;

            type Builder = $builder;

            /// Returns its bits per key.
            fn assert_bijective(builder: Builder, n: usize) -> f64 {
                let function = builder.build(&Vec::from_iter(0..n)).unwrap();
                let mut values: Vec<usize> = (0..n).map(|key| function.get(&key)).collect();
                values.sort_unstable();
                assert!(values.into_iter().eq(0..n));
                assert!((0..3000u16).all(|foreign| function.get(&foreign) < n.max(1)));
                8.0 * function.size_in_bytes() as f64 / n as f64
            }

            proptest! {
                #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

                #[test]
                fn is_a_bijection(n in 0..3000usize, cells in 12..=36usize, seed: u64) {
                    assert_bijective(Builder::new().leaf_size(2 * cells).seed(seed), n);
                }
            }

            #[test]
            fn the_extreme_leaves_build_sets_around_a_leaf() {
                for size in [24, 94, 96] {
                    for n in [0, 1, 2, size - 1, size, size + 1, 5 * size] {
                        assert_bijective(Builder::new().leaf_size(size), n);
                    }
                }
            }

            #[test]
            fn space_is_that_of_the_original() {
                let measured = assert_bijective(Builder::new(), 300_000);
                assert!(measured < $bits, "{measured}");
            }

            #[test]
            fn threads_and_instructions_leave_the_function_unchanged() {
                let keys = Vec::from_iter(0..200_000u64);
                let builder = Builder::new().leaf_size(42);
                let other = builder.threads(3).instructions(Instructions::Portable);
                assert_eq!(builder.build(&keys), other.build(&keys));
            }

            #[test]
            fn duplicates_are_identified() {
                let duplicate = |first, second| Err(Error::Keys(KeyError::Duplicate { first, second }));
                for first in 0..20 {
                    let mut keys = Vec::from_iter(0..3000);
                    keys[2000] = first;
                    assert_eq!(Builder::new().build(&keys), duplicate(first, 2000));
                }
                for copies in [2, 64, 1000, 100_000] {
                    assert_eq!(Builder::new().build(&vec!["same"; copies]), duplicate(0, 1));
                }
            }

            #[test]
            fn a_bad_leaf_size_is_named() {
                for size in [22, 63, 98] {
                    let error = Builder::new().leaf_size(size).build(&[1u8]).unwrap_err();
                    assert!(error.to_string().starts_with("leaf size"), "{error}");
                }
            }
        }
    };
}

tests!(shock, shockhash::Builder, 1.652);
tests!(morphis, shockhash::morphis::Builder, 1.62);
