mod common;
use common::{options, read, read_with, refuses};
use phf_keys::Options;

#[test]
fn numbers_are_read_as_programs_write_them() {
    let text = "0x1F\n0XbeEF\n+7\n-3\n-0\n40.0\n2,00\n1.234e3\n1e+05\n1.234567000000000000e+06\n-9223372036854775808";
    let expected = [31, 0xBEEF, 7, -3i64, 0, 40, 2, 1234, 100_000, 1_234_567, i64::MIN];
    assert_eq!(read(text, "decimal").unwrap().numbers(), expected.map(|it| u128::from(it as u64)));
    assert_eq!(read(format!("5\n{}", u128::MAX), "decimal128").unwrap().numbers(), [5, u128::MAX]);
    assert_eq!(read("0010\n1E01\nU+00e9\n0xA", "hex").unwrap().numbers(), [16, 0x1E01, 0xE9, 10]);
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
        ("1E01", "--key-format hex"),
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
fn a_first_word_that_counts_the_rest_is_refused_until_a_flag_settles_it() {
    for (format, header, width) in [("u64", 8, 8), ("u32", 8, 4), ("u32", 4, 4)] {
        let file = [&3u64.to_le_bytes()[..header], &vec![7; 3 * width]].concat();
        refuses(&file, format, &format!("--skip-bytes {header}"));
        for (skipped, count) in [(header, 3), (0, 3 + header / width)] {
            let options = Options { skip_bytes: Some(skipped as u64), ..options(format) };
            assert_eq!(read_with(&file, &options).unwrap().keys.len(), count);
        }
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
fn lines_that_are_something_else_are_refused_unless_they_are_asked_for() {
    for (text, cause) in [
        ("{\n \"the\": 0,\n \"of\": 1\n}", "keys[]"),
        ("[\"a\",\"b\"]", "jq -r '.[]'"),
        ("{\"id\": 0, \"a\": 1}\n{\"id\": 1, \"a\": 1}", "JSON lines"),
        ("struct word { int id; };\n%%\nbegin, 1\n%%", "gperf"),
        (">s1\nACGTACGGTCA\n", "FASTA"),
        ("\x01\0\0\0\x02\0\0\0", "u32"),
        ("a\0\n\0b\0\n\0", "UTF-16"),
        ("id,name\n1,oak\n", "--column"),
        ("2\nold oak\t12\ntall fir\t7\n", "--column"),
        ("oak 41\nash 7\nelm 7\n", "--delimiter space"),
        ("7, 19, 240\n", "tr -s"),
        ("// Trees\noak\n", "--comment //"),
    ] {
        refuses(text, "lines", cause);
        let found = read_with(text, &Options { takes_any_lines: true, ..options("lines") });
        assert_eq!(found.unwrap().keys.len(), text.lines().count());
    }
    refuses(b"\xFF\xFEa\0\n\0x", "lines", "within a character");
    refuses("123\n456\n", "u32", "like text");
    refuses("H\tVN:Z:1.0\nS\t0\tACGT\n", "kmer:3", "GFA");
}

#[test]
fn ordinary_lists_and_vocabularies_are_read() {
    let vocabularies = ["[PAD]\n[1]\n{\n%%\n", "#\n##\n##ing\n//\n", ">\nA\nB\n"];
    let names = ["Oak, Ann\nElm, Bo\nAsh, Cy", "Room 1\nRoom 2\nRoom 3"];
    for text in vocabularies.into_iter().chain(names) {
        assert_eq!(read(text, "lines").unwrap().keys.len(), text.lines().count());
    }
}

#[test]
fn a_table_gives_the_right_keys_or_names_the_flag_that_does() {
    // Each has the table, the column, the flag, and the keys or a part of the error.
    for (table, column, flag, expected) in [
        ("k1,\"a;b;c\"\nk2,\"a;b;d\"\n", "1", "", "k1/k2"),
        ("oak,a|b|c\nash,d|e|f\n", "1", "", "give --delimiter"),
        ("oak,a|b|c\nash,d|e|f\n", "1", "|", "oak,a/ash,d"),
        ("oak 1\nash 2\n", "1", "", "--delimiter space"),
        ("  1   \"\r\n 22 oak\r\n 3 \"", "2", "space", "\"/oak/\""),
        ("tree,kind\noak,wood\nash,name\nelm,bark\n", "name", "", "leaves out a row on line 1"),
        ("Trees,\n\ntree,name\nelm,bark\n", "name", "", "bark"),
        ("id,t\r\na,x\r\nb,\"12 inch\r\nc,y\r\n", "id", "", "line 3: a quote"),
        ("id,t\na,\"12 inch\nb,y\nc,a 9\" nail\n", "id", "", "line 2: a quote"),
        ("id,t\na,\"x\nb,y\nc,y\nd,z\"\n", "id", "", "line 2: a quote"),
        ("id,t\na,\"12 inch\nb,y\n", "id", "no-quotes", "a/b"),
        ("id,t\na,\"Big\" oak\n", "id", "", "a"),
        ("id,t\na,\"Big\" oak\n\"Old\"ash,b\n", "id", "", "line 3: a quote"),
        ("id,t\na,Oak, red\nb,x\nc,y\n", "t", "", "line 2 has more cells"),
        ("rank,name\n1,oak\n2,ash\n", "2", "", "Give --header"),
        ("rank,name\n1,oak\n2,ash\n", "2", "header", "oak/ash"),
        ("rank,name\n1,oak\n2,ash\n", "2", "no-header", "name/oak/ash"),
        ("k,k\na,1\n", "k", "", "2 columns have that name"),
        ("# tree|code\n#--+--\noak|OK\nash|AS\n", "1", "", "--comment '#'"),
        ("# tree|code\n#--+--\noak|OK\nash|AS\n", "1", "comment", "oak/ash"),
    ] {
        let options = Options {
            column: Some(column.into()),
            delimiter: flag.parse().ok(),
            header: flag.ends_with("header").then_some(flag == "header"),
            no_quotes: flag == "no-quotes",
            comment: (flag == "comment").then(|| "#".into()),
            ..options("lines")
        };
        match read_with(table, &options) {
            Ok(found) => assert_eq!(String::from_utf8_lossy(&found.keys.join(&b'/')), expected),
            Err(error) => {
                assert!(expected.contains(' ') && error.contains(expected), "{table}: {error}")
            }
        }
    }
}

#[test]
fn k_mers_come_from_lines_or_a_column_too() {
    let expected = read(">a\nAAC\n>b\nGGT\n", "kmer:3").unwrap().keys;
    assert_eq!(read("AAC\nGGT\n", "kmer:3").unwrap().keys, expected);
    let first = Options { column: Some("1".into()), ..options("kmer:3") };
    assert_eq!(read_with("AAC\t1\nGGT\t2\n", &first).unwrap().keys, expected);
    refuses("AAC\t1\nGGT\t2\n", "kmer:3", "--column");
}
