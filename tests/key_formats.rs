mod common;
use common::Sandbox;
use common::keys::{gzip, keys_of, zstd};

fn integers_of(content: impl AsRef<[u8]>, flags: &str) -> Vec<u64> {
    let keys = keys_of(content.as_ref(), &format!("--key-format {flags}")).0;
    let number = |key: &Vec<u8>| key.iter().rfold(0, |high, &byte| high << 8 | u64::from(byte));
    keys.iter().map(number).collect()
}

#[test]
fn binary_keys_are_read_plain_or_compressed() {
    // The first begins like a gzip file, and the others hold line ends.
    let numbers = [0x8b1f_u32, 0x0a0d, 10, 0];
    let narrow: Vec<_> = numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
    let wide: Vec<_> = numbers.iter().flat_map(|&number| u64::from(number).to_le_bytes()).collect();
    for (bytes, format) in [(&narrow, "u32"), (&wide, "u64")] {
        for content in [bytes.clone(), gzip(bytes), zstd(bytes)] {
            assert_eq!(integers_of(content, format), numbers.map(u64::from));
        }
    }
    assert_eq!(keys_of(b"a\n\0b\r\na\n\0", "--key-format bytes:3").0, [b"a\n\0", b"b\r\n"]);
}

#[test]
fn decimal_keys_come_from_lines_or_a_column() {
    let expected = [7, 0, u64::MAX];
    assert_eq!(integers_of("\u{FEFF}7\r\n 0 \n\n007\n18446744073709551615", "decimal"), expected);
    let table = "name;id\na;7\nb;\"0\"\nc;18446744073709551615\n";
    assert_eq!(integers_of(table, "decimal --column id"), expected);
}

#[test]
fn k_mers_are_canonical_and_stay_within_a_record() {
    let sorted = |content: &str, k: u32| {
        let mut kmers = integers_of(content, &format!("kmer:{k}"));
        kmers.sort();
        kmers
    };
    let plain = sorted(">s1\nACGTACGGTCA\n", 4);
    assert_eq!(plain.len(), 7);
    for same in
        [">s1\r\nacgtA\r\nCGGtca", ">reverse\nTGACCGTACGT\n", "@r\nACGTACGGTCA\n+\n@>ACGTTTTTT\n"]
    {
        assert_eq!(sorted(same, 4), plain, "{same}");
    }
    // AA and CC, but neither AC nor a piece of a header.
    assert_eq!(sorted(">a\nAANCC\n>GT\nAA\n>b\nCC\n", 2), [0b0000, 0b0101]);
    assert_eq!(sorted(&format!(">a\n{}\n", "T".repeat(40)), 32), [0]);
}

#[test]
fn what_does_not_fit_is_refused_with_its_place() {
    let sandbox = Sandbox::new();
    sandbox.write("nine", [1; 9]);
    sandbox.write("large", format!("1\n\n{}0\n", u128::MAX));
    sandbox.write("fraction", "1\n2.5\n");
    for (flags, cause) in [
        ("--keys nine --key-format u64", "byte 8"),
        ("--keys large --key-format decimal", "line 3"),
        ("--keys fraction --key-format decimal", "line 2"),
        ("--keys large --key-format kmer:4", "FASTA"),
        ("--keys large --key-format kmer:65", "64"),
        ("--n 5 --key-format kmer:4", "needs --keys"),
        ("--n 300 --key-format bytes:1", "256"),
        ("--n 5000 --key-format u32 --key-step 1000000", "4295 multiples"),
    ] {
        sandbox.refuses(&format!("run sichash {flags}"), cause);
    }
}

#[test]
fn a_step_generates_its_multiples() {
    let sandbox = Sandbox::new();
    sandbox.fake_program();
    sandbox.exits(0, "run f:copy --external 'f=bash fake.sh' --n 3 --key-format u64 --key-step 100 --no-figures --out run");
    let arena = std::fs::read(sandbox.path("keys.bin")).unwrap();
    let keys =
        arena[8..].chunks(12).map(|record| u64::from_le_bytes(record[4..].try_into().unwrap()));
    assert_eq!(keys.into_iter().collect::<Vec<_>>(), [0, 100, 200]);
}

#[test]
fn formats_never_share_a_front() {
    let sandbox = Sandbox::new();
    let run = "run sichash --keys keys --repeat 1 --no-figures --key-format";
    sandbox.write("keys", [[1; 8], [2; 8]].concat());
    sandbox.exits(0, &format!("{run} u64 --out integers"));
    sandbox.exits(0, &format!("{run} bytes:8 --out records"));
    sandbox.refuses(&format!("{run} bytes:8 --out integers"), "other keys");
    sandbox.refuses("plot integers records --out both", "different keys");
    sandbox.refuses("compare integers records", "different keys");
    assert_eq!(sandbox.manifest("integers")["methods"][0]["keys_as"], "integers");
}

#[test]
fn files_are_united_and_numbers_widened_and_the_advice_repeats_that() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "title\nx:-1\nx:5\n");
    sandbox.write("b", format!("title\nx:5\nx:{}\nx:-1\n", u64::MAX));
    let flags = "--keys a --keys b --column 2 --delimiter : --skip-bytes 6 --key-format decimal";
    let stderr = sandbox.exits(0, &format!("run recsplit {flags} --no-figures --out run")).stderr;
    assert!(
        stderr.contains("2 duplicate keys, such as the number on line 1 of `b`")
            && stderr.contains("16 bytes"),
        "{stderr}"
    );
    assert_eq!(sandbox.rows("run")[0]["n"], "3");
    let advice = sandbox.exits(0, "recommend run --format json").stdout;
    let advice: serde_json::Value = serde_json::from_str(&advice).unwrap();
    let command =
        advice["choices"][0]["run_command"].as_str().unwrap().strip_prefix("phfbench ").unwrap();
    sandbox.exits(0, &format!("{command} --no-figures --out again"));
    assert_eq!(sandbox.manifest("again")["keys"], sandbox.manifest("run")["keys"]);
    sandbox.refuses("run recsplit --keys - --keys -", "only once");
}
