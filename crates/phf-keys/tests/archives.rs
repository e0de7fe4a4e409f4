mod common;
use common::{read, refuses};
use std::io::{Seek, Write};
use std::process::Command;

const TOOLS: [&str; 8] = [
    "gzip",
    "pzstd -q",
    "zstd --long=31",
    "lz4",
    "lz4 -B4 -BD --no-frame-crc",
    "lz4 -l",
    "xz --x86 --lzma2 -Csha256",
    "bzip2",
];

fn packed(tool: &str, content: &[u8]) -> Vec<u8> {
    let mut input = tempfile::tempfile().unwrap();
    input.write_all(content).unwrap();
    input.rewind().unwrap();
    let output =
        Command::new("sh").args(["-c", &format!("cat | {tool} -c")]).stdin(input).output().unwrap();
    assert!(output.status.success(), "{tool}: {output:?}");
    output.stdout
}

#[test]
#[ignore = "needs bzip2, lz4, xz and zstd; scripts/test runs it"]
fn several_members_are_read_and_other_bytes_after_them_refused() {
    let long = String::from_iter((0..30_000).map(|key| format!("key {key}\n")));
    let expected = read(format!("ant\n{long}bee"), "lines").unwrap().keys;
    for tool in TOOLS {
        let [a, b, c, empty] =
            [b"ant\n", long.as_bytes(), b"bee", b""].map(|part| packed(tool, part));
        // `lz4 -l` has no members.
        let whole = || packed(tool, format!("ant\n{long}bee").as_bytes());
        let archive = if tool == "lz4 -l" { whole() } else { [&a[..], &empty, &b, &c].concat() };
        assert!(read(archive, "lines").unwrap().keys == expected, "{tool}");
        refuses([&a[..], b"and more"].concat(), "lines", "damaged");
    }
}

#[test]
#[ignore = "needs bzip2, lz4, xz and zstd; scripts/test runs it"]
fn an_archive_that_is_cut_anywhere_is_refused() {
    let integers = Vec::from_iter((0..8u64).flat_map(|key| (key * 7919).to_le_bytes()));
    // A cut of these two may leave a whole archive: a note alone, or blocks without an end.
    for tool in TOOLS.into_iter().filter(|tool| !["pzstd -q", "lz4 -l"].contains(tool)) {
        let archive = packed(tool, &integers);
        assert_eq!(read(&archive, "u64").unwrap().keys.concat(), integers, "{tool}");
        for length in 10..archive.len() {
            refuses(&archive[..length], "bytes:1", "cut off");
        }
    }
}

#[test]
fn a_container_is_named_but_keys_that_only_begin_like_one_are_read() {
    let zip = [&b"PK\x03\x04\x14\0"[..], &[0; 20], b"\x01\0\0\0a"].concat();
    let containers: [(&[u8], &str); 5] = [
        (&zip, "unzip -p"),
        (b"PAR1\x15\x04\x15\x60", "Parquet"),
        (b"ARROW1\0\0\xFF\xFF\xFF\xFF", "Arrow"),
        (b"\xFF\xFF\xFF\xFF\x78\0\0\0\x10\0\0\0\0\0\x0A\0", "Arrow"),
        (b"SQLite format 3\0\x10\0", "sqlite3"),
    ];
    for (start, name) in containers {
        refuses(start, "u64", name);
        refuses(start, "lines", name);
    }
    for word in [&b"PK\x03\x04"[..], b"PAR1", b"ARROW1\0\0", b"SQLite f"] {
        let keys = [word, &[0x1F; 40]].concat();
        assert_eq!(read(&keys, "u32").unwrap().keys.concat(), keys);
    }
}
