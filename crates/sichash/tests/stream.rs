#![cfg(feature = "stream")]

use sichash::{Builder, Error, KeyError};
use std::io;

const BUDGET: usize = 16 << 20;

#[test]
fn a_stream_gives_the_same_function_as_a_slice() {
    let folder = tempfile::tempdir().unwrap();
    for n in [0, 1, 2, 1_000_000u64] {
        let streamed =
            Builder::minimal().build_from_stream((0..n).map(Ok), BUDGET, &folder).unwrap();
        assert!(streamed == Builder::minimal().build(&Vec::from_iter(0..n)).unwrap(), "{n}");
    }
}

#[test]
fn errors_are_typed_and_leave_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let build = |keys: &mut dyn Iterator<Item = io::Result<u32>>, budget| {
        let error = Builder::new().build_from_stream(keys, budget, &folder).unwrap_err();
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);
        error
    };
    let broken = build(&mut (0..9000).map(Ok).chain([Err(io::Error::other("cut off"))]), BUDGET);
    assert!(matches!(broken, Error::Io(_)), "{broken}");
    let starved = build(&mut (0..10).map(Ok), 1000);
    assert!(matches!(starved, Error::BudgetTooSmall { budget: 1000, .. }), "{starved}");
    for copies in [1, 900_000] {
        let twice = build(&mut (0..9000).chain(std::iter::repeat_n(4, copies)).map(Ok), BUDGET);
        let expected = KeyError::Duplicate { first: 4, second: 9000 };
        assert!(matches!(twice, Error::Keys(error) if error == expected), "{twice}");
    }
}

#[test]
fn a_stream_that_tells_its_length_gets_the_exact_budget_before_it_is_read() {
    let (folder, n) = (tempfile::tempdir().unwrap(), 300_000u32);
    let exact = Builder::new().stream_budget(n as usize).unwrap();
    let unread = (0..n).map(|_| -> io::Result<u32> { panic!("the stream was read") });
    let error = Builder::new().build_from_stream(unread, exact - 1, &folder).unwrap_err();
    assert!(matches!(error, Error::BudgetTooSmall { needed, .. } if needed == exact), "{error}");
    assert!(Builder::new().build_from_stream((0..n).map(Ok), exact, &folder).is_ok());
}
