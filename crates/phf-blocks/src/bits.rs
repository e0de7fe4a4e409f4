//! Bit strings, least significant bit first.

use crate::words::Word;

/// A bit string that grows at its end.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct BitWriter {
    words: Vec<u64>,
    len: usize,
}

impl BitWriter {
    /// The number of bits.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it has no bits.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Removes all bits, and keeps the memory.
    pub fn clear(&mut self) {
        self.words.clear();
        self.len = 0;
    }

    /// Appends the low `width` bits of `value`, at most 64.
    #[inline]
    pub fn push(&mut self, value: u64, width: u32) {
        let value = value & low_mask(width);
        let used = (self.len % 64) as u32;
        if let (Some(last), 1..) = (self.words.last_mut(), used) {
            *last |= value << used;
        }
        self.len += width as usize;
        if self.len > 64 * self.words.len() {
            self.words.push(value >> ((64 - used) % 64));
        }
    }

    /// Appends `zeros` zeros and a one.
    #[inline]
    pub fn push_unary(&mut self, zeros: u64) {
        (0..zeros / 64).for_each(|_| self.push(0, 64));
        self.push(1 << (zeros % 64), (zeros % 64) as u32 + 1);
    }

    /// Appends all bits of `other`.
    pub fn append(&mut self, other: &Self) {
        for (index, &word) in other.words.iter().enumerate() {
            self.push(word, (other.len - 64 * index).min(64) as u32);
        }
    }

    /// The words, padded with zeros so that [`read`] works at every position up to the end.
    pub fn finish(mut self) -> Box<[u64]> {
        self.words.resize(padded_words(self.len), 0);
        self.words.into()
    }
}

/// How many words [`BitWriter::finish`] gives for `bits` bits.
pub const fn padded_words(bits: usize) -> usize {
    bits / 64 + 2
}

/// The lowest `width` bits, at most 64.
#[inline(always)]
pub const fn low_mask(width: u32) -> u64 {
    ((1u128 << width) - 1) as u64
}

/// The 64 bits from `position` on.
#[inline(always)]
pub fn window(words: &[impl Word], position: usize) -> u64 {
    let pair =
        (words[position / 64 + 1].value() as u128) << 64 | words[position / 64].value() as u128;
    (pair >> (position % 64)) as u64
}

/// At least the 57 bits from `position` on, and then zeros: cheaper than a whole [`window`].
#[inline(always)]
pub fn glimpse(words: &[impl Word], position: usize) -> u64 {
    if cfg!(target_endian = "big") {
        return window(words, position);
    }
    assert!(position / 64 + 1 < words.len());
    // SAFETY: the eight bytes lie within the position's word and the next, as just checked.
    let bytes = unsafe { words.as_ptr().cast::<u64>().byte_add(position / 8).read_unaligned() };
    bytes >> (position % 8)
}

/// The `width` bits from `position` on, at most 63.
#[inline(always)]
pub fn read(words: &[impl Word], position: usize, width: u32) -> u64 {
    window(words, position) & !(u64::MAX << width)
}

/// The position of the one that follows `skip` other ones, looking from `position` on.
///
/// Panics if there is no such one.
#[inline(always)]
pub fn select_from(words: &[impl Word], position: usize, skip: u32) -> usize {
    let mut index = position / 64;
    let mut skip = skip + (words[index].value() & !(u64::MAX << (position % 64))).count_ones();
    // Four words at a time, so that most searches end without a mispredicted branch.
    while let Some(four) = words[index..].first_chunk::<4>() {
        let four = four.map(Word::value);
        let mut before = [0; 5];
        for word in 0..4 {
            before[word + 1] = before[word] + four[word].count_ones();
        }
        if skip < before[4] {
            let word: usize = before[1..4].iter().map(|&ones| usize::from(ones <= skip)).sum();
            return 64 * (index + word) + select_in_word(four[word], skip - before[word]) as usize;
        }
        (index, skip) = (index + 4, skip - before[4]);
    }
    while words[index].value().count_ones() <= skip {
        (index, skip) = (index + 1, skip - words[index].value().count_ones());
    }
    64 * index + select_in_word(words[index].value(), skip) as usize
}

/// [`select_from`], and the distance from that one to the next. Fastest if both are near.
#[inline(always)]
pub fn select_pair_from(words: &[impl Word], position: usize, skip: u32) -> (usize, usize) {
    let near = glimpse(words, position);
    if skip + 1 < near.count_ones() {
        let (first, second) = (select_in_word(near, skip), select_in_word(near, skip + 1));
        return (position + first as usize, (second - first) as usize);
    }
    let first = select_from(words, position, skip);
    (first, next_one(words, first + 1) - first)
}

/// The position of the first one from `position` on. Panics if there is none.
#[inline(always)]
pub fn next_one(words: &[impl Word], mut position: usize) -> usize {
    loop {
        match window(words, position) {
            0 => position += 64,
            bits => return position + bits.trailing_zeros() as usize,
        }
    }
}

#[inline(always)]
fn select_in_word(word: u64, skip: u32) -> u32 {
    // Zen 1 and 2, which have SSE4a but no VAES, run PDEP in slow microcode.
    #[cfg(all(target_arch = "x86_64", target_feature = "bmi2"))]
    if cfg!(any(not(target_feature = "sse4a"), target_feature = "vaes")) {
        // SAFETY: the program is compiled for processors with BMI2.
        return unsafe { std::arch::x86_64::_pdep_u64(1 << skip, word) }.trailing_zeros();
    }
    select_by_halving(word, skip)
}

#[inline(always)]
fn select_by_halving(word: u64, mut skip: u32) -> u32 {
    let mut position = 0;
    for width in [32, 16, 8, 4, 2, 1] {
        let below = (word >> position & low_mask(width)).count_ones();
        let beyond = u32::from(below <= skip);
        skip -= beyond * below;
        position += beyond * width;
    }
    position
}

/// The positions of the ones in `word`, ascending.
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        position
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_selects_find_every_one() {
        for word in (0..500).map(|i| crate::mix::remix(i, 0)).chain([1, 1 << 63, u64::MAX]) {
            for (skip, position) in ones(word).enumerate() {
                assert_eq!(select_in_word(word, skip as u32) as usize, position);
                assert_eq!(select_by_halving(word, skip as u32) as usize, position);
            }
        }
    }
}
