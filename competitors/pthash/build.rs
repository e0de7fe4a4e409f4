//! Compiles the library, if it is asked for.

#[cfg(feature = "library")]
mod compile;
#[cfg(feature = "library")]
mod fetch;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "library")]
    {
        let library = fetch::fetch_crate().join("pthash");
        println!("cargo::rustc-env=PTHASH_SOURCE={}", library.display());
        compile::compile(&library);
    }
}
