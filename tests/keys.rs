mod common;
use common::Sandbox;
use common::keys::{gzip, keys_of, zstd};

const CLEAN: &str = "ant\n Bee \ncafé\nx,y\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn files_as_people_save_them_give_the_same_keys() {
    let (keys, checksum, _) = keys_of(CLEAN.as_bytes(), "");
    assert_eq!(keys, CLEAN.lines().map(str::as_bytes).collect::<Vec<_>>());
    let marked = format!("\u{FEFF}{}", CLEAN.replace('\n', "\r\n"));
    let (first, second) = CLEAN.split_at(6);
    let table =
        "Insects, by name\n\nid;Name;note\n1;ant;\"a;\nb\"\n2; Bee ;\n3;\"café\";\n;;\n4;x,y;\n";
    let variants = [
        (marked.clone().into(), ""),
        (CLEAN.replace('\n', "\r").into(), ""),
        (format!("\n\n{}", CLEAN.replace('\n', "\n\n").trim_end_matches('\n')).into(), ""),
        (utf16(&marked, u16::to_le_bytes), ""),
        (utf16(&marked, u16::to_be_bytes), ""),
        ([gzip(first), gzip(second)].concat(), ""),
        ([zstd(first), zstd(second)].concat(), ""),
        (table.into(), "--column name"),
        (gzip(table.replace(';', "\t").replace('\n', "\r")), "--column NAME"),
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
    assert_eq!(keys_of(&keys.join(&b'\n'), "--key-format lines").0, keys);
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
    sandbox.write("header", "id,url\n");
    sandbox.write("long", format!("a\n{}", "x".repeat((1 << 20) + 1)));
    for (flags, cause) in [
        ("empty", "no keys"),
        ("-", "no keys"),
        ("header --column url", "that column has no values"),
        ("header --skip-bytes 7", "no key follows"),
        (".", "folder"),
        ("missing", "No such file"),
        ("cut.gz", "gzip archive is cut off"),
        ("cut.zst", "zstd archive is cut off"),
        ("table --column word", "no column `word`; its columns are id, url"),
        ("long", "line 2: a key is longer than the limit of 1 MiB"),
        ("/dev/zero", "binary data"),
        ("/dev/zero --key-format lines", "longer than the limit"),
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

#[test]
fn cells_keep_their_bytes_and_quotes_are_understood() {
    let cases: [(&str, &str, &[&str]); 6] = [
        ("token\n\"a\rb\"\n\"a\nb\"\n\"a\r\nb\"\n", "token", &["a\rb", "a\nb", "a\r\nb"]),
        ("token\tid\n\"\t0\na\t1\nb\t2\n\"\t3\nc\t4\n", "token", &["\"", "a", "b", "c"]),
        ("AAC\t1\nACG\t2\nCGT\t2\n", "1", &["AAC", "ACG", "CGT"]),
        ("0,1\nx,ant\ny,bee\n", "name:1", &["ant", "bee"]),
        ("id,1\n7,ant\n8,bee\n", "name:1", &["ant", "bee"]),
        ("id, name\n1, \"Oak, red\"\n2, \"Oak, white\"\n", "name", &["Oak, red", "Oak, white"]),
    ];
    for (table, column, expected) in cases {
        let keys = keys_of(table.as_bytes(), &format!("--column {column}")).0;
        assert_eq!(keys, expected.iter().map(|key| key.as_bytes()).collect::<Vec<_>>(), "{table}");
    }
}

#[test]
fn a_file_that_would_be_misread_leaves_no_run_and_advice_repeats_the_flags_that_read_it() {
    let sandbox = Sandbox::new();
    sandbox.write("keys", "# Trees\nrank,name\n1,\"oak\n2,ash\n");
    sandbox.refuses("run wbpm --keys keys --out run", "--key-format lines");
    assert!(!sandbox.path("run").exists());
    for (flags, count) in
        [("--key-format lines", 4), ("--column 2 --header --no-quotes --comment '#'", 2)]
    {
        sandbox.exits(0, &format!("run wbpm --keys keys {flags} --no-figures --out run{count}"));
        let advice = sandbox.exits(0, &format!("recommend run{count}")).stdout;
        let command =
            advice.lines().find_map(|line| line.trim().strip_prefix("phfbench run")).unwrap();
        sandbox.exits(0, &format!("run{command} --no-figures --out again{count}"));
        assert_eq!(sandbox.manifest(&format!("again{count}"))["keys"][0]["n"], count);
    }
}

#[test]
fn a_tar_archive_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "ant\nbee\n");
    let mut tar = std::process::Command::new("tar");
    assert!(
        tar.args(["czf", "keys.tgz", "list"])
            .current_dir(sandbox.path(""))
            .status()
            .unwrap()
            .success()
    );
    sandbox.refuses("run sichash --keys keys.tgz", "tar");
}

#[test]
fn duplicates_take_no_memory() {
    let sandbox = Sandbox::new();
    sandbox.write("keys.gz", gzip("a\n".repeat(1 << 20)).repeat(50));
    let script = "ulimit -v 400000 && exec \"$0\" run sichash --keys keys.gz --repeat 1 --no-figures --out run";
    let mut shell = std::process::Command::new("bash");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_phfbench")]).current_dir(sandbox.path(""));
    let output = shell.output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_eq!(sandbox.rows("run")[0]["n"], "1");
}

#[test]
fn a_run_begins_with_the_number_of_keys_and_the_first_three() {
    let first_line = |content: &str, flags| {
        keys_of(content.as_bytes(), flags).2.lines().next().unwrap().to_owned()
    };
    assert_eq!(first_line("oak\nash\nelm\nfir\n", ""), "Read 4 keys: `oak`, `ash`, `elm`, …");
    assert_eq!(first_line("AACG\n", "--key-format kmer:3"), "Read 2 keys: AAC, ACG");
}

#[test]
fn several_files_after_one_flag_are_read_or_explained() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "oak\nash\n");
    sandbox.write("b", "elm\n");
    assert!(sandbox.exits(0, "sweep --keys a b --dry-run").stderr.contains("Read 3 keys"));
    sandbox.refuses("run wbpm --keys a b", "give --keys before each file");
}

#[test]
fn n_draws_some_of_a_files_keys_and_the_advice_draws_the_same() {
    let sandbox = Sandbox::new();
    sandbox.write("words", (0..5000).map(|key| format!("word{key}\n")).collect::<String>());
    let flags = "--repeat 1 --turns 1 --no-figures";
    sandbox.exits(0, &format!("run wbpm --keys words --n 300,2000 --seed 7 {flags} --out both"));
    let advice = sandbox.exits(0, "recommend both --n 300").stdout;
    let command = advice.lines().find_map(|line| line.trim().strip_prefix("phfbench run")).unwrap();
    sandbox.exits(0, &format!("run {command} {flags} --out one"));
    assert_eq!(sandbox.manifest("one")["keys"][0], sandbox.manifest("both")["keys"][0]);
    assert_eq!(sandbox.manifest("one")["keys"][0]["drawn_from"], 5000);
    sandbox.refuses("run wbpm --keys words --n 5001", "only 5000 distinct keys");
}
