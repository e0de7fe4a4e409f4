//! Saving and loading. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` turn the forging into a longer fuzz.

use phf_blocks::codec::FormatError;
use phf_blocks::container::{Checksum, Stored, View, from_bytes, to_bytes};
use phf_blocks::mix::remix;
use phf_blocks::{Function, Key};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use std::fmt::Debug;
use std::sync::LazyLock;

trait Saved: Function + Stored + Debug + PartialEq {}
impl<F: Function + Stored + Debug + PartialEq> Saved for F {}

fn keys(n: usize) -> Vec<u64> {
    (0..n as u64).collect()
}

fn assert_comes_back<F: Saved>(function: &F) {
    let bytes = to_bytes(function);
    assert_eq!(&from_bytes::<F>(&bytes).unwrap(), function);
    assert_eq!(&*View::<F>::new(&bytes, Checksum::Skip).unwrap(), function);
    assert!(format!("{function:?}").len() < 100);
}

fn assert_damage_is_named<F: Saved>(bytes: &[u8]) {
    for length in 8..bytes.len() {
        assert_eq!(from_bytes::<F>(&bytes[..length]), Err(FormatError::Checksum));
        assert!(View::<F>::new(&bytes[..length], Checksum::Skip).is_err());
        let mut altered = bytes.to_vec();
        altered[length] ^= 1 << (length % 8);
        assert_eq!(from_bytes::<F>(&altered), Err(FormatError::Checksum));
    }
    for more in [&b"\n"[..], bytes] {
        let error = from_bytes::<F>(&[bytes, more].concat()).unwrap_err();
        assert!(error.to_string().contains("other data follows"), "{error}");
    }
}

#[derive(Debug, Clone)]
enum Edit {
    Set(u64),
    Add(i8),
    Flip(u32),
    Remove,
    Repeat,
    /// Takes it for an array's length, and changes the array with it.
    Resize(i8),
}

fn edit() -> impl Strategy<Value = Edit> {
    let near_power =
        (0..64u32, -1..=1i64).prop_map(|(bit, step)| (1u64 << bit).wrapping_add_signed(step));
    prop_oneof![
        prop_oneof![near_power, 0..70u64, Just(u64::MAX), any::<u64>()].prop_map(Edit::Set),
        (-3..=3i8).prop_map(Edit::Add),
        (0..64u32).prop_map(Edit::Flip),
        prop_oneof![Just(Edit::Remove), Just(Edit::Repeat)],
        (-3..=3i8).prop_map(Edit::Resize),
    ]
}

/// Edits words after the header, and mends the checksum.
fn forge(bytes: &[u8], edits: &[(Index, Edit)]) -> Vec<u8> {
    let body = &bytes[16..bytes.len() - 8];
    let mut words = Vec::from_iter(body.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)));
    for (index, edit) in edits {
        let at = index.index(words.len());
        match *edit {
            Edit::Set(word) => words[at] = word,
            Edit::Add(step) => words[at] = words[at].wrapping_add_signed(step.into()),
            Edit::Flip(bit) => words[at] ^= 1 << bit,
            Edit::Remove => drop(words.remove(at)),
            Edit::Repeat => words.insert(at, words[at]),
            Edit::Resize(step) => {
                let rest = words.split_off((words[at] as usize).min(words.len() - at - 1) + at + 1);
                words.resize(words.len().saturating_add_signed(step.into()).max(at + 1), 0);
                words[at] = (words.len() - at - 1) as u64;
                words.extend(rest);
            }
        }
    }
    let mut forged = bytes[..16].to_vec();
    forged.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    forged.extend(forged.hash64(0).to_le_bytes());
    forged
}

fn assert_refused_or_in_range<F: Saved>(bytes: &[u8]) {
    let Ok(function) = View::<F>::new(bytes, Checksum::Verify) else { return };
    let (keys, mut values) = (keys(300), [0; 300]);
    function.values(&keys, &mut values);
    for (key, value) in keys.iter().zip(values) {
        assert!(value.max(function.value(key)) < function.value_count().max(1));
    }
}

fn assert_fixture<F: Saved>(bytes: &[u8], n: usize, digest: u64) {
    let function: F = from_bytes(bytes).unwrap();
    let mut values = Vec::from_iter((0..n).map(|key| function.value(&format!("key {key}"))));
    assert_eq!(values.iter().fold(0, |digest, &value| remix(digest, value as u64)), digest);
    values.sort_unstable();
    values.dedup();
    assert!(values.len() == n && values[n - 1] < function.value_count());
}

/// Saved from "key 0" and its successors. They must load in every later release: add fixtures, but
/// never replace these. SicHash's are with its own tests.
#[test]
fn functions_of_format_1_keep_their_values() {
    assert_fixture::<::recsplit::RecSplit>(
        include_bytes!("fixtures/v1.recsplit"),
        20_000,
        10343940714626546617,
    );
    assert_fixture::<::wbpm::Wbpm>(
        include_bytes!("fixtures/v1.wbpm"),
        160_000,
        17963570572101444046,
    );
    assert_fixture::<::consensus::Consensus>(
        include_bytes!("fixtures/v1-levels.consensus"),
        270_000,
        14281591008125419286,
    );
    assert_fixture::<::consensus::Consensus>(
        include_bytes!("fixtures/v1-query.consensus"),
        20_000,
        14224831475059837780,
    );
    assert_fixture::<::shockhash::ShockHash>(
        include_bytes!("fixtures/v1.shockhash"),
        20_000,
        12078833448590985058,
    );
    assert_fixture::<::shockhash::morphis::MorphisHash>(
        include_bytes!("fixtures/v1.morphishash"),
        20_000,
        13777507811354259731,
    );
    assert_fixture::<::consensus::Consensus>(
        include_bytes!("fixtures/v1-leaves.consensus"),
        20_000,
        7779771141027935820,
    );
}

macro_rules! conforms {
    ($name:ident in $($module:ident)::+, $type:ty, $builders:expr) => {
        mod $name {
            use super::*;
            use $(::$module)+::*;

            static SMALL: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
                let saved = |builder: Builder| [0, 3, 70, 600].map(|n| builder.build(&keys(n)).unwrap().to_bytes());
                $builders.map(saved).concat()
            });

            #[test]
            fn a_saved_function_comes_back() {
                for builder in $builders {
                    for n in [0, 1, 2, 17, 1000, 30_011] {
                        assert_comes_back(&builder.build(&keys(n)).unwrap());
                    }
                }
            }

            #[test]
            fn damage_is_told_from_data_that_follows() {
                SMALL.iter().for_each(|bytes| assert_damage_is_named::<$type>(bytes));
            }

            proptest! {
                #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

                #[test]
                fn forged_bytes_are_refused_or_stay_in_range(
                    saved: Index,
                    edits in prop::collection::vec((any::<Index>(), edit()), 1..4),
                ) {
                    assert_refused_or_in_range::<$type>(&forge(saved.get::<Vec<u8>>(&SMALL), &edits));
                }
            }
        }
    };
}

conforms!(
    sichash in sichash,
    SicHash,
    [
        Builder::new(),
        Builder::minimal().alpha(0.8).bucket_size(50).metadata(Metadata::Compact).width(Width::W32),
    ]
);
conforms!(recsplit in recsplit, RecSplit, [Builder::new(), Builder::new().leaf_size(3).bucket_size(2)]);
conforms!(
    consensus in consensus,
    Consensus,
    [
        Builder::new().bucket_size(16).overhead(0.2),
        Builder::new().bucket_size(64).overhead(0.1).layout(Layout::Query),
        Builder::new().bucket_size(32).overhead(0.1).alpha(0.85),
    ]
);
conforms!(wbpm in wbpm, Wbpm, [Builder::new(), Builder::new().block_size(16)]);
conforms!(shock in shockhash, ShockHash, [Builder::new(), Builder::new().leaf_size(24)]);
conforms!(morphis in shockhash::morphis, MorphisHash, [Builder::new().leaf_size(70), Builder::new().leaf_size(24)]);
