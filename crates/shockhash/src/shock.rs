//! ShockHash's sides: one bit for each key, in a retrieval structure.

use crate::function::Sides;
use crate::orientation::{Half, Keys, in_upper};
use crate::records::{Leaf, Records};
use crate::{FormatError, Instructions};
use bumped_ribbon::{Retrieval, Width};
use phf_blocks::codec::{Reader, Writer};

#[derive(Clone, PartialEq, Eq)]
pub struct Retrieved(Retrieval);

impl Sides for Retrieved {
    const MAGIC: &'static [u8; 8] = b"Shock\0\0\0";
    const FOR_SWAP: Keys = Keys::MAX;

    fn bits_in_record(_: usize) -> u32 {
        0
    }

    fn bits_of_leaf(_: &[u64], upper: &Half, lower: &Half) -> Option<Keys> {
        in_upper(upper, lower)
    }

    fn new(
        hashes: &[u64],
        leaves: &[Leaf],
        threads: usize,
        instructions: Instructions,
    ) -> Option<Self> {
        let leaf_size = hashes.len().checked_div(leaves.len()).unwrap_or(0);
        let mut bits = Vec::with_capacity(hashes.len());
        for leaf in leaves {
            bits.extend((0..leaf_size).map(|key| (leaf.bits >> key) as u8 & 1));
        }
        let ribbon = bumped_ribbon::Builder::new(1, Width::W64).ok()?;
        ribbon.threads(threads).instructions(instructions).build(hashes, &bits).ok().map(Self)
    }

    #[inline(always)]
    fn is_upper(&self, _: &Records, _: usize, hash: u64) -> bool {
        self.0.get_unmasked::<1>(hash) == 1
    }

    fn write(&self, out: &mut Writer) {
        self.0.write(out);
    }

    fn read(input: &mut Reader) -> Result<Self, FormatError> {
        Retrieval::read(input).map(Self)
    }

    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}
