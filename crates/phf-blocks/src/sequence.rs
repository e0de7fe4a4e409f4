//! Compressed integer sequences with constant-time access.

use crate::bits::{self, BitWriter};
use crate::codec::{FormatError, Reader, Writer, require};
use crate::words::{Word, Words};

/// Numbers split into fixed-width low parts and unary high parts, as both codes here need.
///
/// Every `SAMPLE_RATE`-th one has its position stored, in 32 bits. The samples are not saved.
#[derive(Clone, PartialEq, Eq)]
struct SplitCode<const SAMPLE_RATE: usize> {
    len: usize,
    low_width: u32,
    low: Words,
    unary: Words,
    /// The number of zeros before each sampled one.
    samples: Box<[u32]>,
}

impl<const SAMPLE_RATE: usize> SplitCode<SAMPLE_RATE> {
    /// `parts` yields the low part and the run of zeros of each element.
    fn encode(low_width: u32, parts: impl Iterator<Item = (u64, u64)>) -> Self {
        let (mut low, mut unary, mut len) = (BitWriter::default(), BitWriter::default(), 0);
        for (value, zeros) in parts {
            low.push(value, low_width);
            unary.push_unary(zeros);
            len += 1;
        }
        Self::index(len, low_width, low.finish().into(), unary.finish().into())
            .expect("the low width leaves fewer than 2^32 zeros")
    }

    fn index(len: usize, low_width: u32, low: Words, unary: Words) -> Result<Self, FormatError> {
        let ones: usize = unary.iter().map(|word| word.value().count_ones() as usize).sum();
        require(ones == len && unary.last() == Some(&[0; 8]), "a sequence's high bits")?;
        require(low.len() == bits::padded_words(len * low_width as usize), "its low bits")?;
        let mut samples = Vec::with_capacity(len.div_ceil(SAMPLE_RATE));
        let mut position = 0;
        for index in (0..len).step_by(SAMPLE_RATE) {
            position = bits::select_from(&unary, position, index.min(SAMPLE_RATE) as u32);
            require(position - index <= u32::MAX as usize, "a sequence's range")?;
            samples.push((position - index) as u32);
        }
        Ok(Self { len, low_width, low, unary, samples: samples.into() })
    }

    #[inline(always)]
    fn select(&self, index: usize) -> usize {
        let skip = index % SAMPLE_RATE;
        let sampled = self.samples[index / SAMPLE_RATE] as usize + index - skip;
        bits::select_from(&self.unary, sampled, skip as u32)
    }

    #[inline(always)]
    fn join(&self, high: usize, index: usize) -> u64 {
        let low = bits::read(&self.low, index * self.low_width as usize, self.low_width);
        (high as u64) << self.low_width | low
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&*self.low) + size_of_val(&*self.unary) + size_of_val(&*self.samples)
    }

    fn write(&self, out: &mut Writer) {
        out.word(self.len as u64);
        out.word(self.low_width.into());
        out.array(&self.low);
        out.array(&self.unary);
    }

    fn read(input: &mut Reader) -> Result<Self, FormatError> {
        let len = input.at_most(u64::MAX, "a sequence's length")?;
        let low_width = input.at_most(63, "a sequence's width")? as u32;
        Self::index(len, low_width, input.array()?, input.array()?)
    }
}

impl<const SAMPLE_RATE: usize> std::fmt::Debug for SplitCode<SAMPLE_RATE> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "[{} numbers]", self.len)
    }
}

/// A non-decreasing sequence in about `2 + log2(last / len)` bits per element.
///
/// An index of `32 / SAMPLE_RATE` bits per element comes on top; the larger it is, the faster.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EliasFano<const SAMPLE_RATE: usize = 64>(SplitCode<SAMPLE_RATE>);

impl<const SAMPLE_RATE: usize> EliasFano<SAMPLE_RATE> {
    /// Encodes `len` ascending `values`, none above `last`.
    pub fn new(len: usize, last: u64, values: impl Iterator<Item = u64>) -> Self {
        let best = (last / len.max(1) as u64).max(1).ilog2();
        let low_width = best.max(last.max(1).ilog2().saturating_sub(31));
        let mut previous = 0;
        let parts = values.map(|value| {
            let high = value >> low_width;
            (value, high - std::mem::replace(&mut previous, high))
        });
        Self(SplitCode::encode(low_width, parts))
    }

    /// The element at `index`, which must be below the length.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u64 {
        self.0.join(self.0.select(index) - index, index)
    }

    /// The elements at `index` and `index + 1`.
    #[inline(always)]
    pub fn pair(&self, index: usize) -> (u64, u64) {
        let position = self.0.select(index);
        let next = bits::next_one(&self.0.unary, position + 1);
        (self.0.join(position - index, index), self.0.join(next - index - 1, index + 1))
    }
}

/// Geometrically distributed numbers, Golomb-Rice coded with the parameter that suits them best.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct GolombRice<const SAMPLE_RATE: usize = 128>(SplitCode<SAMPLE_RATE>);

impl<const SAMPLE_RATE: usize> GolombRice<SAMPLE_RATE> {
    /// Encodes `values`.
    pub fn new(values: &[u16]) -> Self {
        let zeros = |width: u32| values.iter().map(|&v| u64::from(v) >> width).sum::<u64>();
        let low_width = (0..=16)
            .filter(|&width| zeros(width) <= u32::MAX.into())
            .min_by_key(|&width| zeros(width) + u64::from(width) * values.len() as u64)
            .unwrap_or(16);
        let parts = values.iter().map(|&value| (value.into(), u64::from(value) >> low_width));
        Self(SplitCode::encode(low_width, parts))
    }

    /// The element at `index`, which must be below the length.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u64 {
        let start = if index == 0 { 0 } else { self.0.select(index - 1) + 1 };
        self.0.join(bits::next_one(&self.0.unary, start) - start, index)
    }
}

macro_rules! sequence_basics {
    ($($type:ident),*) => {$(
        impl<const SAMPLE_RATE: usize> $type<SAMPLE_RATE> {
            /// The number of elements.
            pub fn len(&self) -> usize {
                self.0.len
            }

            /// Whether it has no elements.
            pub fn is_empty(&self) -> bool {
                self.0.len == 0
            }

            /// The memory that it takes beyond its own size.
            pub fn heap_bytes(&self) -> usize {
                self.0.heap_bytes()
            }

            /// Saves it.
            pub fn write(&self, out: &mut Writer) {
                self.0.write(out);
            }

            /// Access below `len` can't panic afterwards, but the values may be any.
            pub fn read(input: &mut Reader) -> Result<Self, FormatError> {
                SplitCode::read(input).map(Self)
            }
        }
    )*};
}
sequence_basics!(EliasFano, GolombRice);

/// Prefix sums of similar terms: Elias-Fano coded after taking the smallest term out of each.
///
/// Terms may be negative; sums then wrap as two's complement.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PrefixSums {
    smallest: u64,
    excess: EliasFano,
}

impl PrefixSums {
    /// Encodes the sums of `terms`.
    pub fn new(terms: impl ExactSizeIterator<Item = i64> + Clone) -> Self {
        let smallest = terms.clone().min().unwrap_or(0);
        let len = terms.len() + 1;
        let excess = terms.map(|term| term.abs_diff(smallest));
        let sums = excess.clone().scan(0, |sum, term| {
            *sum += term;
            Some(*sum)
        });
        let excess = EliasFano::new(len, excess.sum(), std::iter::once(0).chain(sums));
        Self { smallest: smallest as u64, excess }
    }

    /// The number of terms.
    pub fn terms(&self) -> usize {
        self.excess.len().saturating_sub(1)
    }

    /// The sum of the terms before `index`.
    #[inline(always)]
    pub fn before(&self, index: usize) -> u64 {
        self.excess.get(index).wrapping_add(self.smallest.wrapping_mul(index as u64))
    }

    /// The sum of the terms before `index`, and the term at `index`.
    #[inline(always)]
    pub fn span(&self, index: usize) -> (u64, u64) {
        let (start, end) = self.excess.pair(index);
        let before = start.wrapping_add(self.smallest.wrapping_mul(index as u64));
        (before, end.wrapping_sub(start).wrapping_add(self.smallest))
    }

    /// The memory that it takes beyond its own size.
    pub fn heap_bytes(&self) -> usize {
        self.excess.heap_bytes()
    }

    /// Saves it.
    pub fn write(&self, out: &mut Writer) {
        out.word(self.smallest);
        self.excess.write(out);
    }

    /// Access to its terms can't panic afterwards, but their values may be any.
    pub fn read(input: &mut Reader) -> Result<Self, FormatError> {
        Ok(Self { smallest: input.word()?, excess: EliasFano::read(input)? })
    }
}
