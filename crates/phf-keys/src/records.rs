//! Binary keys of one width.

use crate::{Sink, suspicion};
use anyhow::{Result, bail, ensure};
use std::io::Read;

/// `start` is a copy of the first bytes of `input`. Unless it `takes_any`, it refuses what seems to be no keys.
pub fn read(
    start: &[u8],
    mut input: impl Read,
    width: usize,
    takes_any: bool,
    sink: &mut impl Sink,
) -> Result<()> {
    if !takes_any {
        suspicion::refuse_text(start)?;
    }
    let (block_bytes, mut block) = ((1usize << 16).next_multiple_of(width), Vec::new());
    let (mut count, mut rest) = (0, 0);
    while input.by_ref().take(block_bytes as u64).read_to_end(&mut block)? > 0 {
        for record in block.chunks_exact(width) {
            count += 1;
            sink.key(count, record)?;
        }
        rest = block.len() % width;
        block.clear();
    }
    let (width, whole) = (width as u64, count * width as u64);
    if let Some(bytes) =
        suspicion::counting_word(start, whole + rest as u64, width).filter(|_| !takes_any)
    {
        bail!(
            "the first {bytes} bytes count the keys after them; give --skip-bytes {bytes} if they are a header, or else --skip-bytes 0"
        );
    }
    ensure!(
        rest == 0,
        "its length is no multiple of {width}: record {}, at byte {whole}, has only {rest} byte{}",
        count + 1,
        if rest == 1 { "" } else { "s" }
    );
    Ok(())
}
