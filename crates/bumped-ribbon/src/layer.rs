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

/// Where a layer would hold the value of a hash. Its methods must be given that layer's width.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place<'a> {
    /// The planes of its block, and of the next.
    low: &'a Planes,
    high: &'a Planes,
    codes: &'a StoredWord,
    start: usize,
}

impl Place<'_> {
    pub const NOWHERE: Self =
        Self { low: &[[0; 8]; _], high: &[[0; 8]; _], codes: &[0; 8], start: 0 };

    /// Whether the value is in another layer.
    #[inline(always)]
    pub fn is_bumped(&self, width: Width) -> bool {
        let code = self.codes.value() >> (2 * (width.bucket_of(self.start) % 32));
        width.is_bumped(self.start, code as u8)
    }

    /// The lowest `BITS` bits; arbitrary beyond the layer's own, or if the hash was bumped.
    #[inline(always)]
    pub fn value<const BITS: usize>(&self, width: Width, hash: u64) -> u8 {
        parity::of::<BITS>(self.low, self.high, self.start, width.row(hash))
    }

    /// Starts loading what the other methods read.
    #[inline(always)]
    pub fn prefetch<const BITS: usize>(&self) {
        cpu::prefetch(self.low);
        cpu::prefetch(&self.high[BITS - 1]);
        cpu::prefetch(self.codes);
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
        // SAFETY: each arm gives the layer's own width.
        unsafe {
            match self.shape.width {
                Width::W64 => self.get_in::<BITS>(Width::W64, hash),
                Width::W32 => self.get_in::<BITS>(Width::W32, hash),
            }
        }
    }

    /// # Safety
    ///
    /// `width` must be the layer's own.
    #[inline(always)]
    unsafe fn get_in<const BITS: usize>(&self, width: Width, hash: u64) -> Option<u8> {
        // SAFETY: the caller's promise is passed on.
        let place = unsafe { self.locate_in(width, hash) };
        (!place.is_bumped(width)).then(
            #[inline(always)]
            || place.value::<BITS>(width, hash),
        )
    }

    #[inline(always)]
    pub fn locate(&self, hash: u64) -> Place<'_> {
        // SAFETY: it is the layer's own width.
        unsafe { self.locate_in(self.shape.width, hash) }
    }

    /// # Safety
    ///
    /// `width` must be the layer's own.
    #[inline(always)]
    pub unsafe fn locate_in(&self, width: Width, hash: u64) -> Place<'_> {
        let start = Shape { width, ..self.shape }.start(hash);
        let bits = self.shape.bits as usize;
        // SAFETY: `start` is below `shape.slots()`, and there is a code for each of their buckets.
        // The padding is as long as `Planes`, and begins at or after the next block.
        unsafe {
            let low = self.planes.as_ptr().add(start / 64 * bits);
            let codes = self.codes.get_unchecked(width.bucket_of(start) / 32);
            Place { low: &*low.cast(), high: &*low.add(bits).cast(), codes, start }
        }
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
