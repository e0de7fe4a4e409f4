mod common;
use common::Sandbox;

#[test]
fn bad_flags_are_named_before_any_work() {
    let sandbox = Sandbox::new();
    for (arguments, cause) in [
        ("sweep --p1 0.7 --p2 0.6", "0.7 + 0.6"),
        ("sweep --load-factors 0.9,1.5", "`1.5`: it must be a number from 0.05 to 1"),
        ("sweep --n 0", "from 1 to 4294967295"),
        ("sweep --n 1e15", "from 1 to 4294967295"),
        ("sweep --n 4e9 --key-length 100000", "of memory"),
        ("sweep --n 300 --key-length 1", "only 255 keys"),
        ("sweep --methods sichash,nope", "`nope`; the methods are sichash"),
        ("sweep --shard 0/3", "I from 1 to N"),
        ("sweep --budget 0s", "above zero"),
        ("sweep --p1 0..1:0.001 --p2 0..1:0.01", "at most"),
        ("sweep --key-length 5..6 --keys file", "cannot be used with"),
        ("run sichash:gamma=2", "`gamma`; the parameters are alpha, p1"),
        ("run sichash:alpha=1.5", "alpha=1.5 is not allowed: it must be from 0.05 to 1"),
        ("run recsplit:leaf=17", "from 2 to 16"),
        ("run fmph:prehash=false", "use `fmph:prehash=true`"),
        ("run phastplus:remap=fast", "use `phastplus:bucket_size=4.5,prehash=true`"),
        ("run ptrhash:hasher=xxh3 --key-format u64", "use `ptrhash:lambda=3,hasher=strong`"),
        ("run sichash --threads 0", "from 1 to 1024"),
        ("run x --external x=./missing", "can't start `./missing`"),
        ("run x --external sichash=true", "built-in"),
        ("threshold --p1 0.6 --p2 0.6", "at most 1"),
        ("reproduce everything", "overload-binary"),
        ("plot nowhere", "does not exist"),
        ("recommend .", "no measurements.csv"),
    ] {
        sandbox.refuses(arguments, cause);
        assert!(!sandbox.path("results").exists(), "{arguments}");
    }
}

#[test]
fn threshold_prints_only_the_number() {
    let stdout = Sandbox::new().exits(0, "threshold --p1 0 --p2 1").stdout;
    assert!((stdout.trim().parse::<f64>().unwrap() - 0.97677).abs() < 1e-5);
}

#[test]
fn list_tells_what_is_ours_and_what_is_missing() {
    let stdout = Sandbox::new().exits(0, "list").stdout;
    assert_eq!(stdout.matches("phfbench's own implementation").count(), 6);
    assert_eq!(stdout.contains("scripts/bench"), !cfg!(all(feature = "cmph", feature = "pthash")));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            Sandbox::new()
                .exits(0, &format!("completions {shell}"))
                .stdout
                .contains("load-factors")
        );
    }
}

#[test]
fn methods_are_known_by_their_names_on_the_figures() {
    let sandbox = Sandbox::new();
    let stdout = sandbox.exits(0, "list PHast+").stdout;
    assert!(stdout.starts_with("phastplus: ") && !stdout.contains("sichash"), "{stdout}");
    sandbox
        .exits(0, "run PHast-R:seed_bits=7 'hash map' --n 2000 --repeat 1 --no-figures --out run");
    assert_eq!(sandbox.rows("run")[0]["method"], "phastr");
    sandbox.refuses("list nope", "the methods are sichash");
}

#[test]
fn tables_fit_80_columns() {
    let sandbox = Sandbox::new();
    let spec =
        "sichash:alpha=0.9123,p1=0.3,p2=0.31,placement=matching,metadata=compact,minimal=true";
    for command in [
        &format!("run {spec} phastr --n 2000 --queries latency,batch --no-figures --out run"),
        "plot run",
        "recommend run",
        "compare run run",
        "list",
    ] {
        let stdout = sandbox.exits(0, command).stdout;
        // A command must stay one line, and a terminal wraps sentences by itself.
        let is_exempt = |line: &str| line.trim().starts_with("phfbench ") || line.ends_with('.');
        assert!(
            stdout.lines().all(|line| line.chars().count() <= 80 || is_exempt(line)),
            "{stdout}"
        );
        assert!(!stdout.contains("alpha=0.9") || command == "list" || stdout.contains("0.9123"));
    }
}
