use sichash::{Builder, Checksum, FormatError, SicHash, Typed};
use std::borrow::Cow;

#[test]
fn a_literal_takes_the_type_of_the_keys() {
    let keys = Vec::from_iter(0..1000u64);
    let typed = Builder::new().build_typed(&keys).unwrap();
    let untyped = Builder::new().build(&keys).unwrap();
    assert_eq!(typed.get(&5), untyped.get(&5u64));
    assert_ne!(typed.get(&5), untyped.get(&5));
    assert_eq!(typed.size_in_bytes(), untyped.size_in_bytes());
}

#[test]
fn a_function_outlives_borrowed_keys_and_takes_them_in_any_form() {
    let text = String::from("ant bee cat");
    let function: recsplit::Typed<String> =
        recsplit::Builder::new().build_typed(&Vec::from_iter(text.split(' '))).unwrap();
    drop(text);
    let mut values =
        [function.get("ant"), function.get(&String::from("bee")), function.get(&Cow::from("cat"))];
    values.sort_unstable();
    assert_eq!(values, [0, 1, 2]);

    let pairs = wbpm::Builder::new().build_typed(&[(1u32, "a"), (1, "b")]).unwrap();
    assert_eq!(pairs.get(&(1, "a")) + pairs.get(&(1, String::from("b"))), 1);
    let paths = consensus::Builder::new().build_typed(&[vec![1u64, 900], vec![]]).unwrap();
    assert_eq!(paths.get(&[1, 900]) + paths.get(&[]), 1);
    let letters = shockhash::Builder::new().build_typed(&['a', 'b']).unwrap();
    assert_eq!(letters.get(&'a') + letters.get(&'b'), 1);
    let as_other = shockhash::morphis::Typed::<char>::from_bytes(&letters.to_bytes());
    assert_eq!(as_other, Err(FormatError::WrongKind));
}

/// It was saved from the `u64` keys below 1000, and must load in every later release.
#[test]
fn a_saved_function_loads_only_as_its_own_type() {
    let bytes = include_bytes!("fixtures/v1-u64.typed");
    let function = Typed::<u64>::view(bytes, Checksum::Verify).unwrap();
    let mut values = [0; 1000];
    function.get_batch(&Vec::from_iter(0..1000), &mut values);
    values.sort_unstable();
    assert!(values.into_iter().eq(0..1000));
    assert_eq!(function.to_bytes(), bytes);

    assert!(
        Typed::<i32>::from_bytes(bytes).unwrap_err().to_string().contains("another type of key")
    );
    assert_eq!(recsplit::Typed::<u64>::from_bytes(bytes), Err(FormatError::WrongKind));
    assert_eq!(SicHash::from_bytes(bytes), Err(FormatError::WrongKind));
}
