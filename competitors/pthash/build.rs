//! Compiles the library, if it is asked for.

#[cfg(feature = "library")]
mod compile;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "library")]
    compile::main();
}
