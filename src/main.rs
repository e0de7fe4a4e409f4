fn main() -> std::process::ExitCode {
    phfbench::cli::main()
}
