#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod batch;
mod builder;
mod bumping;
mod elimination;
mod layer;
mod parity;
mod pivots;
mod shape;
mod solver;

pub use batch::{BATCH, get_each};
pub use builder::{Builder, OVERLOADS, Plan};
pub use shape::Width;
pub use solver::{SolvedSegment, Solver};

use layer::Layer;
use phf_blocks::InvalidParameter;
use phf_blocks::codec::{FormatError, Reader, Writer};

/// The widest value that can be stored.
pub const MAX_BITS: u32 = 8;

/// Each layer takes all but a few percent of what reaches it, so this is never nearly reached.
const MAX_LAYERS: usize = 32;

/// Why a map could not be built.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting or a value is out of range.
    #[error(transparent)]
    InvalidParameter(#[from] InvalidParameter),
    /// This hash is given with two values.
    #[error("the hash {0:#018x} is given with two different values")]
    Conflict(u64),
    /// The hashes are not uniform.
    #[error("the hashes are too regular to be stored")]
    Unsolvable,
}

/// A built map. See the [crate] documentation.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Retrieval {
    first: Layer,
    deeper: Box<[Layer]>,
}

impl Retrieval {
    /// The value stored for `hash`.
    #[inline]
    pub fn get(&self, hash: u64) -> u8 {
        let unmasked = match self.bits() {
            1 => self.get_unmasked::<1>(hash),
            2..=4 => self.get_unmasked::<4>(hash),
            _ => self.get_unmasked::<{ MAX_BITS as usize }>(hash),
        };
        unmasked & u8::MAX >> (8 - self.bits())
    }

    /// The lowest `BITS` bits of the value; those that the map does not store are arbitrary.
    /// Unlike [`get`](Self::get) it does not branch on the width of the values, which matters to
    /// callers that alternate between maps.
    #[inline(always)]
    pub fn get_unmasked<const BITS: usize>(&self, hash: u64) -> u8 {
        match self.first.get::<BITS>(hash) {
            Some(value) => value,
            None => self.get_bumped::<BITS>(hash),
        }
    }

    #[cold]
    #[inline(never)]
    fn get_bumped<const BITS: usize>(&self, hash: u64) -> u8 {
        let mut layers = self.deeper.iter().zip(1..);
        layers
            .find_map(|(layer, depth)| layer.get::<BITS>(shape::hash_at(depth, hash)))
            .unwrap_or(0)
    }

    /// Starts loading what a query for `hash` will read.
    #[inline(always)]
    pub fn prefetch(&self, hash: u64) {
        self.first.locate(hash).prefetch::<3>();
    }

    /// The width of the values.
    pub fn bits(&self) -> u32 {
        self.first.shape().bits
    }

    /// The memory that it takes beyond its own size.
    pub fn heap_bytes(&self) -> usize {
        let deeper: usize = self.deeper.iter().map(Layer::heap_bytes).sum();
        self.first.heap_bytes() + deeper + size_of_val(&*self.deeper)
    }

    /// Saves it.
    pub fn write(&self, out: &mut Writer) {
        self.first.write(out);
        out.word(self.deeper.len() as u64);
        self.deeper.iter().for_each(|layer| layer.write(out));
    }

    /// Loads it. No query of the result can panic, whatever was read.
    pub fn read(input: &mut Reader) -> Result<Self, FormatError> {
        let first = Layer::read(input)?;
        let count = input.at_most(MAX_LAYERS as u64, "the number of layers")?;
        let deeper = (0..count).map(|_| Layer::read(input)).collect::<Result<_, _>>()?;
        Ok(Self { first, deeper })
    }
}

/// This crate's folder `src`.
#[cfg(feature = "source")]
pub static SOURCE: include_dir::Dir = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
