mod common;
use common::Sandbox;
use std::io::Write;

const CLEAN: &str = "ant\n Bee \ncafé\nx,y\n";

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn zstd(text: &str) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(text.as_bytes(), ruzstd::encoding::CompressionLevel::Fastest)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The keys as an outside program receives them, their checksum, and the warnings.
fn keys_of(content: &[u8], flags: &str) -> (Vec<Vec<u8>>, String, String) {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    sandbox.write("keys", content);
    let arguments = format!(
        "run f:copy --external 'f=bash fake.sh' --keys keys {flags} --repeat 1 --no-figures --out run"
    );
    let stderr = sandbox.exits(0, &arguments).stderr;
    let arena = std::fs::read(sandbox.path("keys.bin")).unwrap();
    let (mut rest, mut keys) = (&arena[8..], Vec::new());
    while let Some((length, tail)) = rest.split_first_chunk() {
        let key;
        (key, rest) = tail.split_at(u32::from_le_bytes(*length) as usize);
        keys.push(key.to_vec());
    }
    (keys, sandbox.manifest("run")["keys"][0]["checksum"].to_string(), stderr)
}

#[test]
fn files_as_people_save_them_give_the_same_keys() {
    let (keys, checksum, _) = keys_of(CLEAN.as_bytes(), "");
    assert_eq!(keys, Vec::from_iter(CLEAN.lines().map(str::as_bytes)));
    let (marked, (first, second)) =
        (format!("\u{FEFF}{}", CLEAN.replace('\n', "\r\n")), CLEAN.split_at(6));
    let table =
        "Insects, by name\n\nid;Name;note\n1;ant;\"a;\nb\"\n2; Bee ;\n3;\"café\";\n;;\n4;x,y;\n";
    let variants = [
        (marked.clone().into(), ""),
        (CLEAN.replace('\n', "\r").into(), ""),
        (format!("\n\n{}", CLEAN.replace('\n', "\n\n").trim_end_matches('\n')).into(), ""),
        (utf16(&marked, u16::to_le_bytes), ""),
        (utf16(&marked, u16::to_be_bytes), ""),
        (utf16(CLEAN, u16::to_le_bytes), ""),
        ([gzip(first), gzip(second)].concat(), ""),
        ([zstd(first), zstd(second)].concat(), ""),
        (table.into(), "--column name"),
        (gzip(&table.replace(';', "\t").replace('\n', "\r")), "--column NAME"),
        ("name\nid,name\n1,ant\n2, Bee \n3,café\n4,\"x,y\"\n".into(), "--column name"),
        (format!("name\n{CLEAN}").into(), "--column name"),
    ];
    for (content, flags) in variants {
        let (found, found_checksum, _) = keys_of(&content, flags);
        assert_eq!(
            (&found, &found_checksum),
            (&keys, &checksum),
            "{}",
            String::from_utf8_lossy(&content)
        );
    }
}

#[test]
fn other_bytes_stay_untouched() {
    let keys: [&[u8]; 6] = [b"a\0", b"a\0b", b"caf\xE9", b"A", b"a", b" "];
    assert_eq!(keys_of(&keys.join(&b'\n'), "").0, keys);
}

#[test]
fn duplicates_are_counted_with_an_example_and_its_line() {
    let lines = format!("a\r\nb\r\n{}b\r\nc\r\na", "\r\n".repeat(600));
    let (keys, _, warnings) = keys_of(lines.as_bytes(), "");
    assert_eq!(keys, [b"a", b"b", b"c"]);
    assert!(warnings.contains("2 duplicate keys, such as `b` on line 603"), "{warnings}");
    let (_, _, warnings) = keys_of(b"title\nk,v\na,\"1\n2\"\n\n\na,3\n", "--column k");
    assert!(warnings.contains("1 duplicate key, such as `a` on line 7"), "{warnings}");
}

#[test]
fn unusable_files_are_refused_with_the_cause() {
    let sandbox = Sandbox::new();
    let long = (0..5000).map(|key| format!("key {key}\n")).collect::<String>();
    for (name, archive) in [("cut.gz", gzip(&long)), ("cut.zst", zstd(&long))] {
        sandbox.write(name, &archive[..archive.len() - 3]);
    }
    sandbox.write("empty", "\n\r\n");
    sandbox.write("table", "id,url\n1,a\n");
    sandbox.write("long", format!("a\n{}", "x".repeat((1 << 20) + 1)));
    for (flags, cause) in [
        ("empty", "no keys"),
        ("-", "no keys"),
        (".", "folder"),
        ("missing", "No such file"),
        ("cut.gz", "gzip archive is cut off"),
        ("cut.zst", "zstd archive is cut off"),
        ("table --column word", "no column `word`; its columns are id, url"),
        ("long", "line 2: a key is longer than the limit of 1 MiB"),
        ("/dev/zero", "longer than the limit"),
    ] {
        sandbox.refuses(&format!("sweep --keys {flags}"), cause);
    }
}

#[test]
fn a_seed_gives_the_keys_that_it_gave_in_the_first_release() {
    let sandbox = Sandbox::new();
    sandbox.stored_run("stored");
    sandbox.exits(0, "run sichash --n 20k,30k --repeat 1 --no-figures --out run");
    assert_eq!(sandbox.manifest("run")["keys"][0], sandbox.manifest("stored")["keys"][0]);
}
