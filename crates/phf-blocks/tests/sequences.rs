use phf_blocks::bits::{self, BitWriter};
use phf_blocks::sequence::{GolombRice, PrefixSums};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn prefix_sums_give_back_their_terms(terms in vec(-50i64..5000, 0..700), shift in 0u32..14) {
        let terms: Vec<i64> = terms.iter().map(|term| term >> shift).collect();
        let sums = PrefixSums::new(terms.iter().copied());
        let mut sum = 0;
        for (index, &term) in terms.iter().enumerate() {
            prop_assert_eq!(sums.span(index), (sum as u64, term as u64));
            sum += term;
        }
        prop_assert_eq!(sums.before(terms.len()), sum as u64);
    }

    #[test]
    fn rice_codes_give_back_their_values(values in vec((any::<u16>(), 0u32..16), 0..700)) {
        let values: Vec<u16> = values.iter().map(|(value, shift)| value >> shift).collect();
        let code = <GolombRice>::new(&values);
        for (index, &value) in values.iter().enumerate() {
            prop_assert_eq!(code.get(index), u64::from(value));
        }
    }

    #[test]
    fn fields_of_any_width_read_back(fields in vec((any::<u64>(), 0u32..64), 0..100)) {
        let mut writer = BitWriter::default();
        fields.iter().for_each(|&(value, width)| writer.push(value, width));
        let (words, mut position) = (writer.finish(), 0);
        for (value, width) in fields {
            prop_assert_eq!(bits::read(&words, position, width), value & bits::low_mask(width));
            position += width as usize;
        }
    }
}
