mod common;
use common::{options, read, read_with, refuses};
use phf_keys::Options;

#[test]
fn numbers_are_read_as_programs_write_them() {
    let text = "0x1F\n0XbeEF\n+7\n-3\n-0\n40.0\n2,00\n1.234e3\n1e+05\n1.234567000000000000e+06\n-9223372036854775808";
    let expected = [31, 0xBEEF, 7, -3i64, 0, 40, 2, 1234, 100_000, 1_234_567, i64::MIN];
    assert_eq!(read(text, "decimal").unwrap().numbers(), expected.map(|it| u128::from(it as u64)));
    assert_eq!(read(format!("5\n{}", u128::MAX), "decimal128").unwrap().numbers(), [5, u128::MAX]);
    assert_eq!(read("-1", "decimal128").unwrap().numbers(), [u128::MAX]);
}

#[test]
fn a_number_that_may_be_another_is_refused_with_its_line() {
    for (text, cause) in [
        ("1.5", "not a whole number"),
        ("1.2E+17", "lost"),
        ("1.23457e+06", "lost"),
        ("9007199254740993.0", "lost"),
        ("1e9999", "lost"),
        ("1,000", "thousands"),
        ("0x+1", "no whole number"),
        ("--1", "no whole number"),
        ("18446744073709551615", "decimal128"),
    ] {
        refuses(format!("-1\n{text}"), "decimal", "line 2");
        refuses(format!("-1\n{text}"), "decimal", cause);
    }
    refuses(format!("-1\n{}", u128::MAX), "decimal128", "neither u128 nor i128");
}

fn array(kind: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

#[test]
fn numpy_arrays_of_integers_are_read_and_others_named() {
    let data = [1, 0, 0xFF, 0xFE];
    assert_eq!(read(array("<u2", "(2,)", &data), "u32").unwrap().numbers(), [1, 0xFEFF]);
    assert_eq!(
        read(array(">i2", "(2,)", &data), "u64").unwrap().numbers(),
        [256, u128::from(-2i64 as u64)]
    );
    refuses(array("<f4", "(1,)", &data), "u64", "`<f4`");
    refuses(array("|u1", "(2, 2)", &data), "u64", "shape (2, 2)");
    refuses(array("<u2", "(3,)", &data), "u64", "ends at item 3");
    refuses(array("<u2", "(1,)", &data), "u64", "other bytes follow");
    refuses(array("<u8", "(1,)", &[1; 8]), "u32", "--key-format u64");
    refuses(array("<u2", "(2,)", &data), "lines", "--key-format u64");
}

#[test]
fn a_first_word_that_counts_the_rest_is_warned_of_and_can_be_skipped() {
    for (format, header, width) in [("u64", 8, 8), ("u32", 8, 4), ("u32", 4, 4)] {
        let file = [&3u64.to_le_bytes()[..header], &vec![7; 3 * width]].concat();
        read(&file, format).unwrap().assert_warns(&format!("--skip-bytes {header}"));
        let found =
            read_with(&file, &Options { skip_bytes: header as u64, ..options(format) }).unwrap();
        assert_eq!((found.keys.len(), found.warnings.len()), (3, 0));
    }
}

#[test]
fn long_k_mers_are_canonical() {
    let keys = |bases: &str, k| read(format!(">a\n{bases}"), &format!("kmer:{k}")).unwrap();
    assert_eq!(keys(&format!("C{}", "A".repeat(63)), 64).numbers(), [1 << 126]);
    assert_eq!(keys(&format!("{}G", "T".repeat(32)), 33).numbers(), [1 << 64]);
    assert_eq!([32, 33].map(|k| keys(&"A".repeat(33), k).keys[0].len()), [8, 16]);
}

#[test]
fn text_with_a_syntax_of_its_own_is_named_and_a_vocabulary_is_not() {
    for (text, hint) in [
        ("{\n \"the\": 0,\n \"of\": 1\n}", "like JSON,"),
        ("[\"a\",\"b\"]", "jq -r '.[]'"),
        ("[\n 1,\n 2\n]", "like JSON,"),
        ("{\"id\": 0, \"a\": 1}\n{\"id\": 1, \"a\": 1}", "JSON lines"),
        ("struct word { int id; };\n%%\nbegin, 1\n%%", "gperf"),
        ("[PAD]\n[1]\n{\n%%\n", ""),
        ("{\n}\n[\n", ""),
    ] {
        read(text, "lines").unwrap().assert_warns(hint);
    }
}

#[test]
fn a_delimiter_is_found_outside_quotes_and_a_doubt_is_said() {
    for (table, column, delimiter, keys, hint) in [
        ("k1,\"a;b;c\"\nk2,\"a;b;d\"\n", "1", "", "k1/k2", ""),
        ("oak|7\nash|8\n", "1", "", "oak/ash", ""),
        ("oak,a|b|c\nash,d|e|f\n", "1", "", "oak/ash", "`|` fits too"),
        ("oak,a|b|c\nash,d|e|f\n", "1", "|", "oak,a/ash,d", ""),
        ("oak 1\nash 2\n", "1", "", "oak 1/ash 2", "--delimiter"),
        ("  1   oak\r\n 22 \"red ash\"\r\n", "2", "space", "oak/red ash", ""),
        ("n, tree\n1, oak\n2,oak\n", "tree", "", " oak/oak", "spaces"),
        (
            "tree,kind\noak,wood\nash,name\nelm,bark\n",
            "name",
            "",
            "bark",
            "line 3 is taken for the header",
        ),
        ("Trees,\n\ntree,name\nelm,bark\n", "name", "", "bark", ""),
    ] {
        let options = Options {
            column: Some(column.into()),
            delimiter: delimiter.parse().ok(),
            ..options("lines")
        };
        let found = read_with(table, &options).unwrap();
        assert_eq!(String::from_utf8_lossy(&found.keys.join(&b'/')), keys);
        found.assert_warns(hint);
    }
}
