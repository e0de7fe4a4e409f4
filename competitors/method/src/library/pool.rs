//! Keeps a library that uses rayon to the export's threads, whatever the program around it does.

use crate::keys::Error;

pub fn within<T: Send>(threads: usize, build: impl FnOnce() -> T + Send) -> Result<T, Error> {
    // It has no threads.
    if cfg!(target_family = "wasm") {
        return Ok(build());
    }
    Ok(rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(build))
}
