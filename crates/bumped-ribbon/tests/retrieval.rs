use bumped_ribbon::{Builder, Error, Width};
use phf_blocks::cpu::Instructions;
use phf_blocks::mix::remix;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn entries(n: usize, bits: u32, seed: u64) -> (Vec<u64>, Vec<u8>) {
    (0..n as u64).map(|i| (remix(seed, i), remix(!seed, i) as u8 >> (8 - bits))).unzip()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn every_value_comes_back(
        n in prop_oneof![0usize..4, 0usize..900, 0usize..60_000],
        bits in 1u32..=8,
        width in prop_oneof![Just(Width::W32), Just(Width::W64)],
        seed: u64,
    ) {
        let (hashes, values) = entries(n, bits, seed);
        let map = Builder::new(bits, width).unwrap().build(&hashes, &values).unwrap();
        prop_assert!(hashes.iter().map(|&hash| map.get(hash)).eq(values));
        prop_assert!(u32::from(map.get(seed)) < 1 << bits);
    }
}

#[test]
fn overhead_is_small_and_the_map_is_the_same_however_it_is_built() {
    let (hashes, values) = entries(500_000, 3, 7);
    let builder = Builder::new(3, Width::W64).unwrap();
    let map = builder.build(&hashes, &values).unwrap();
    assert!(8.0 * (map.heap_bytes() as f64) < 1.02 * 3.0 * 500_000.0);
    let other = builder.threads(3).instructions(Instructions::Portable);
    assert!(map == other.build(&hashes, &values).unwrap());
}

#[test]
fn a_batch_gives_what_single_queries_do_whatever_the_widths() {
    let (hashes, values) = entries(5_000, 3, 9);
    let build = |width| Builder::new(3, width).unwrap().build(&hashes, &values).unwrap();
    for widths in [[Width::W64; 2], [Width::W32; 2], [Width::W32, Width::W64]] {
        let maps = widths.map(build);
        for size in [1, 7, bumped_ribbon::BATCH] {
            for (hashes, values) in hashes.chunks(size).zip(values.chunks(size)) {
                let found = bumped_ribbon::get_each::<3>(&maps, hashes, |hash| hash as usize % 2);
                assert_eq!(&found[..hashes.len()], values);
            }
        }
    }
}

#[test]
fn a_repeated_hash_needs_one_value() {
    let builder = Builder::new(2, Width::W64).unwrap();
    for copies in [1, 50_000] {
        let (mut hashes, mut values) = entries(10_000, 2, 3);
        hashes.extend(vec![hashes[5]; copies]);
        values.extend(vec![values[5]; copies]);
        assert_eq!(builder.build(&hashes, &values).unwrap().get(hashes[5]), values[5]);
        values[5] ^= 1;
        assert_eq!(builder.build(&hashes, &values), Err(Error::Conflict(hashes[5])));
    }
}

#[test]
fn equations_that_cancel_take_no_slot() {
    let (hashes, values) = entries(20_000, 8, 4);
    let (hashes, values) = (hashes.repeat(2), values.repeat(2));
    let map = Builder::new(8, Width::W64).unwrap().build(&hashes, &values).unwrap();
    assert!(hashes.iter().map(|&hash| map.get(hash)).eq(values));
}

#[test]
fn bad_arguments_are_errors() {
    assert!(Builder::new(0, Width::W64).is_err() && Builder::new(9, Width::W64).is_err());
    let builder = Builder::new(1, Width::W64).unwrap();
    assert!(builder.build(&[1], &[2]).is_err() && builder.build(&[1], &[]).is_err());
}
