//! One solved layer, and the query on it.

use crate::parity::{self, Planes};
use crate::shape::{SEGMENT_UNIT, Shape, Width};
use crate::{MAX_BITS, SolvedSegment};
use phf_blocks::bits::{BitWriter, padded_words};
use phf_blocks::codec::{FormatError, Reader, Writer, require};
use phf_blocks::cpu;
use phf_blocks::words::{StoredWord, Word, Words};

/// A query reads the block after its own, and up to `MAX_BITS` planes whatever the layer has.
const PADDING_WORDS: usize = MAX_BITS as usize;

/// Invariant, checked by `new`: the arrays have the lengths that the shape asks for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Layer {
    shape: Shape,
    /// For each block of 64 slots, one word per bit of the value.
    planes: Words,
    /// Two bits per bucket.
    codes: Words,
}

/// Where the first layer of a [`Retrieval`](crate::Retrieval) would hold the value of a hash.
#[derive(Debug, Clone, Copy)]
pub struct Place<'a> {
    /// From its block on. Invariant: the padding follows that block.
    planes: &'a [StoredWord],
    codes: &'a StoredWord,
    /// The low bits of its start slot.
    start: u32,
    stride: u8,
    width: Width,
}

impl Place<'_> {
    /// Whether the value is in another layer.
    #[inline(always)]
    pub fn is_bumped(&self) -> bool {
        let start = self.start as usize;
        self.width.is_bumped(
            start,
            (self.codes.value() >> (2 * (self.width.bucket_of(start) % 32))) as u8,
        )
    }

    /// As [`Retrieval::get_unmasked`](crate::Retrieval::get_unmasked), but arbitrary if it was bumped.
    #[inline(always)]
    pub fn value<const BITS: usize>(&self, hash: u64) -> u8 {
        // SAFETY: the padding is as long as `Planes`, and begins at or after the next block.
        let planes = |first: usize| unsafe { &*self.planes.as_ptr().add(first).cast::<Planes>() };
        let (low, high) = (planes(0), planes(self.stride.into()));
        parity::of::<BITS>(low, high, self.start as usize, self.width.row(hash))
    }
}

impl Layer {
    fn new(shape: Shape, planes: Words, codes: Words) -> Result<Self, FormatError> {
        require(planes.len() == Self::plane_words(&shape), "a layer's solution")?;
        let buckets = shape.width.bucket_of(shape.slots());
        require(codes.len() == padded_words(2 * buckets), "a layer's bumping codes")?;
        Ok(Self { shape, planes, codes })
    }

    fn plane_words(shape: &Shape) -> usize {
        shape.slots() / 64 * shape.bits as usize + PADDING_WORDS
    }

    /// Joins all segments of `shape`, and returns what each of them bumped.
    pub fn join(shape: Shape, segments: Vec<SolvedSegment>) -> (Self, Vec<crate::solver::Entries>) {
        let mut planes = Vec::with_capacity(Self::plane_words(&shape));
        let mut codes = BitWriter::default();
        let mut bumped = Vec::new();
        for segment in segments {
            planes.extend(segment.planes);
            codes.append(&segment.codes);
            bumped.push(segment.bumped);
        }
        planes.extend([0; PADDING_WORDS]);
        let layer = Self::new(shape, planes.into_boxed_slice().into(), codes.finish().into());
        (layer.expect("every segment of the plan is given once"), bumped)
    }

    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The lowest `BITS` bits, arbitrary beyond the layer's own; `None` if the hash was bumped.
    #[inline(always)]
    pub fn get<const BITS: usize>(&self, hash: u64) -> Option<u8> {
        // One predictable branch turns all that depends on the width into constants.
        match self.shape.width {
            Width::W64 => self.get_in::<BITS>(Shape { width: Width::W64, ..self.shape }, hash),
            Width::W32 => self.get_in::<BITS>(Shape { width: Width::W32, ..self.shape }, hash),
        }
    }

    /// `shape` must equal the layer's own.
    #[inline(always)]
    fn get_in<const BITS: usize>(&self, shape: Shape, hash: u64) -> Option<u8> {
        let place = self.locate_in(shape, hash);
        (!place.is_bumped()).then(
            #[inline(always)]
            || place.value::<BITS>(hash),
        )
    }

    /// Also starts loading what the place will read.
    #[inline(always)]
    pub fn locate(&self, hash: u64) -> Place<'_> {
        let place = self.locate_in(self.shape, hash);
        let block = place.planes.as_ptr();
        cpu::prefetch(block);
        cpu::prefetch(block.wrapping_add(2 * usize::from(place.stride) - 1));
        cpu::prefetch(place.codes);
        place
    }

    #[inline(always)]
    fn locate_in(&self, shape: Shape, hash: u64) -> Place<'_> {
        let start = shape.start(hash);
        let (block, stride) = (start / 64 * shape.bits as usize, shape.bits as u8);
        // SAFETY: `start` is below `shape.slots()`. There is a code for each of their buckets, and
        // the padding follows their planes.
        let (codes, planes) = unsafe {
            let codes = self.codes.get_unchecked(shape.width.bucket_of(start) / 32);
            (codes, self.planes.get_unchecked(block..))
        };
        Place { planes, codes, start: start as u32, stride, width: shape.width }
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&*self.planes) + size_of_val(&*self.codes)
    }

    pub fn write(&self, out: &mut Writer) {
        out.word(self.shape.bits.into());
        out.word(self.shape.width as u64);
        out.word(self.shape.segments as u64);
        out.word((self.shape.segment_slots / SEGMENT_UNIT) as u64);
        out.array(&self.planes);
        out.array(&self.codes);
    }

    pub fn read(input: &mut Reader) -> Result<Self, FormatError> {
        let bits = input.at_most(MAX_BITS.into(), "a layer's bits")? as u32;
        let width = match input.word()? {
            32 => Width::W32,
            64 => Width::W64,
            _ => return Err(FormatError::Inconsistent("a layer's width")),
        };
        let segments = input.at_most(u64::MAX, "a layer's segments")?;
        let units = input.at_most(u64::MAX, "a layer's slots")?;
        let slots = segments.checked_mul(units).and_then(|all| all.checked_mul(SEGMENT_UNIT));
        require(bits > 0 && slots.is_some_and(|slots| slots > 0), "a layer's size")?;
        let shape = Shape::new(bits, width, segments, units * SEGMENT_UNIT);
        Self::new(shape, input.array()?, input.array()?)
    }
}
