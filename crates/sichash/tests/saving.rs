use phf_blocks::mix::remix;
use sichash::{Builder, Checksum, FormatError, Key, LoadError, Metadata, SicHash, Width};

/// Saved by the first release from the keys "key 0" to "key 149999" and "key 0" to "key 2999".
/// They must load in every later one: add fixtures, but never replace these.
const PLAIN: &[u8] = include_bytes!("fixtures/v1-plain.sichash");
const MINIMAL_COMPACT: &[u8] = include_bytes!("fixtures/v1-minimal-compact-w32.sichash");

#[test]
fn functions_of_format_1_keep_their_values() {
    for (bytes, n, range, digest) in [
        (PLAIN, 150_000, 157_893, 7604179046159097976),
        (MINIMAL_COMPACT, 3000, 3000, 5054739202430282952),
    ] {
        let function = SicHash::load(bytes).unwrap();
        assert_eq!((function.len(), function.range()), (n, range));
        let values: Vec<usize> = (0..n).map(|key| function.get(&format!("key {key}"))).collect();
        assert_eq!(values.iter().fold(0, |digest, &value| remix(digest, value as u64)), digest);
        assert_eq!(std::collections::HashSet::<usize>::from_iter(values).len(), n);
        assert_eq!(function.to_bytes(), bytes);
    }
}

#[test]
fn any_truncation_or_flipped_bit_is_an_error() {
    for length in 0..MINIMAL_COMPACT.len() {
        assert!(SicHash::from_bytes(&MINIMAL_COMPACT[..length]).is_err());
        let mut altered = MINIMAL_COMPACT.to_vec();
        altered[length] ^= 1 << (length % 8);
        assert!(SicHash::from_bytes(&altered).is_err());
    }
    let endless = SicHash::load(std::io::repeat(7));
    assert!(matches!(endless, Err(LoadError::Format(FormatError::WrongKind))));
}

/// Replaces one word and mends the checksum.
fn forge(bytes: &[u8], index: usize, word: u64) -> Vec<u8> {
    let mut forged = bytes[..bytes.len() - 8].to_vec();
    forged[8 * index..][..8].copy_from_slice(&word.to_le_bytes());
    forged.extend(forged.hash64(0).to_le_bytes());
    forged
}

#[test]
fn a_later_version_is_named() {
    assert_eq!(SicHash::from_bytes(&forge(PLAIN, 1, 2)), Err(FormatError::UnknownVersion(2)));
}

#[test]
fn forged_files_are_refused_or_stay_in_range() {
    let keys = Vec::from_iter(0..600u32);
    let small = Builder::minimal().alpha(0.8).bucket_size(50);
    let (mut loaded, mut refused) = (0, 0);
    for builder in [small, small.metadata(Metadata::Compact).width(Width::W32)] {
        let bytes = builder.build(&keys).unwrap().to_bytes();
        for (index, word) in bytes.as_chunks().0[..bytes.len() / 8 - 1].iter().enumerate() {
            let word = u64::from_le_bytes(*word);
            for word in [0, 1, 63, word ^ 1, word.rotate_left(7), 1 << 40, 1 << 57, u64::MAX] {
                match SicHash::from_bytes(&forge(&bytes, index, word)) {
                    Ok(function) => {
                        assert!(keys.iter().all(|key| function.get(key) < function.range().max(1)));
                        loaded += 1;
                    }
                    Err(_) => refused += 1,
                }
            }
        }
    }
    assert!(loaded > 100 && refused > 100, "{loaded} loaded, {refused} refused");
}

#[test]
fn a_view_gives_the_same_values_at_any_alignment() {
    for (bytes, offset) in [(PLAIN, 3), (MINIMAL_COMPACT, 5)] {
        let (owned, shifted) = (SicHash::load(bytes).unwrap(), [&vec![0; offset], bytes].concat());
        let view = SicHash::view(&shifted[offset..], Checksum::Verify).unwrap();
        assert!(
            (0..5000).map(|key| format!("key {key}")).all(|key| view.get(&key) == owned.get(&key))
        );
        let copy = SicHash::clone(&view);
        drop(view);
        drop(shifted);
        assert_eq!(copy, owned);
    }
}

#[test]
fn only_a_view_that_verifies_notices_damage_to_an_array() {
    let mut damaged = PLAIN.to_vec();
    damaged[1000] ^= 1;
    assert_eq!(SicHash::view(&damaged, Checksum::Verify).unwrap_err(), FormatError::Checksum);
    assert_eq!(SicHash::view(&damaged, Checksum::Skip).unwrap().len(), 150_000);
}
