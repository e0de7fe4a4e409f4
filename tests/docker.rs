//! The image's choice of a binary.

mod common;
use common::Sandbox;

/// What `docker/choose` prints and warns of, on a CPU with these flags.
fn choice(binaries: &[&str], flags: &str) -> (String, String) {
    let sandbox = Sandbox::new();
    binaries.iter().for_each(|name| sandbox.write(&format!("bin/{name}"), ""));
    sandbox.write("bin/native.needs", "avx\navx2\navx512f\n");
    sandbox.write("bin/portable.needs", "avx\navx2\n");
    sandbox.write("cpuinfo", format!("processor\t: 0\nflags\t\t: {flags}\nbugs\t\t: avx\n"));
    let output = std::process::Command::new("sh")
        .args([concat!(env!("CARGO_MANIFEST_DIR"), "/docker/choose"), "bin", "cpuinfo"])
        .current_dir(sandbox.path(""))
        .output()
        .unwrap();
    assert_eq!(output.status.success(), !output.stdout.is_empty());
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap()).into()
}

#[test]
fn native_code_runs_only_where_the_cpu_has_all_that_it_needs() {
    let both = ["native", "portable"];
    assert_eq!(choice(&both, "fpu avx avx2 avx512f"), ("bin/native\n".into(), String::new()));
    let (binary, warning) = choice(&both, "fpu avx avx2");
    assert_eq!(binary, "bin/portable\n");
    assert!(warning.contains("had: avx512f\n"), "{warning}");
    assert_eq!(choice(&["portable"], "avx avx2"), ("bin/portable\n".into(), String::new()));
}

#[test]
fn a_cpu_that_runs_neither_is_told_how_to_build_an_image_that_fits() {
    for binaries in [&["native", "portable"][..], &["native"], &["portable"]] {
        let (binary, error) = choice(binaries, "fpu avx");
        assert!(
            binary.is_empty() && error.contains(" avx2") && error.contains("NATIVE=1"),
            "{error}"
        );
    }
}
