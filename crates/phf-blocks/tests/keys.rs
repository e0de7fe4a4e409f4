use phf_blocks::Key;
use std::borrow::Cow;
use std::collections::HashSet;

#[test]
fn every_way_to_hold_a_key_gives_one_hash() {
    assert_eq!(Cow::Borrowed("ant").hash64(1), String::from("ant").hash64(1));
    assert_eq!([1u32, 70_000].hash64(1), vec![1u32, 70_000].hash64(1));
    assert_eq!((7u8, "ant").hash64(1), (&7u8, String::from("ant")).hash64(1));
}

#[test]
fn literals_that_were_taken_for_bytes_keep_their_hash() {
    assert_eq!([1, 2, 255].hash64(5), b"\x01\x02\xFF".hash64(5));
    assert_eq!(vec![9; 300].hash64(5), [9u8; 300].hash64(5));
}

#[test]
fn keys_that_look_alike_differ() {
    let mut hashes = vec![("ab", "c").hash64(0), ("a", "bc").hash64(0), ("", "abc").hash64(0)];
    hashes.extend([[1u16, 1].hash64(0), [257u16].hash64(0)]);
    for (a, b) in (0..300u32).flat_map(|a| (0..300).map(move |b| (a, b))) {
        hashes.extend([
            (a, b).hash64(0),
            [a, b, 0].hash64(0),
            [[a; 32], [b; 32]].concat().hash64(0),
        ]);
    }
    assert_eq!(HashSet::<&u64>::from_iter(&hashes).len(), hashes.len());
}

/// Saved functions depend on these.
#[test]
fn hashes_never_change() {
    let hashes = ['é'.hash64(1), (1u8, "a").hash64(1), [1000u32; 40].hash64(1), [-1i8].hash64(1)];
    assert_eq!(
        hashes,
        [12371197116205796746, 6488080747775335675, 18424717700553801979, 16043525404940927009]
    );
}
