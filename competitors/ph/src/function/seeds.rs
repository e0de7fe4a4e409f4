//! The settings of PHast and PHast+ that the library takes as types.

use ph::phast::{Params, SeedChooser};
use ph::seeds::{Bits8, BitsFast, SeedSize};
use phfbench_method::library::Settings;
use std::io;

pub use ph::phast::DefaultCompressedArray as EliasFano;
pub use ph::phast::compressed_array::CompactFast;
pub use ph::phast::{SeedOnly, ShiftOnly, ShiftOnlyWrapped, ShiftSeedWrapped};

pub type ByteSeeds = Filled<Bits8>;
pub type PackedSeeds = Filled<BitsFast>;

/// Seeds that start as ones, so that a bucket without keys does not look bumped.
///
/// With the library's zeros, a key outside the set may be bumped past the last level, where the
/// library panics or reads out of bounds. The keys of the set get the same values either way.
#[derive(Clone, Copy)]
pub struct Filled<S>(S);

impl<S: SeedSize<VecElement = u8>> SeedSize for Filled<S> {
    type VecElement = u8;

    fn new_zeroed_seed_vec(&self, count: usize) -> Box<[u8]> {
        let mut seeds = self.0.new_zeroed_seed_vec(count);
        seeds.fill(u8::MAX);
        seeds
    }

    fn new_seed_vec(&self, seed: u16, count: usize) -> Box<[u8]> {
        self.0.new_seed_vec(seed, count)
    }

    #[inline(always)]
    unsafe fn get_seed(&self, seeds: &[u8], index: usize) -> u16 {
        // SAFETY: the caller keeps the contract of this very method.
        unsafe { self.0.get_seed(seeds, index) }
    }

    #[inline(always)]
    unsafe fn set_seed(&self, seeds: &mut [u8], index: usize, seed: u16) {
        // SAFETY: the caller keeps the contract of this very method.
        unsafe { self.0.set_seed(seeds, index, seed) }
    }

    fn write_seed_vec(&self, out: &mut dyn io::Write, seeds: &[u8]) -> io::Result<()> {
        self.0.write_seed_vec(out, seeds)
    }

    fn read_seed_vec(input: &mut dyn io::Read, count: usize) -> io::Result<(Self, Box<[u8]>)> {
        let (size, seeds) = S::read_seed_vec(input, count)?;
        Ok((Self(size), seeds))
    }
}

impl<S: SeedSize> From<Filled<S>> for u8 {
    #[inline(always)]
    fn from(size: Filled<S>) -> u8 {
        size.0.into()
    }
}

impl<S: SeedSize> TryFrom<u8> for Filled<S> {
    type Error = &'static str;

    fn try_from(bits: u8) -> Result<Self, Self::Error> {
        S::try_from(bits).map(Self)
    }
}

pub(crate) fn params<S: SeedSize>(settings: &Settings) -> Result<Params<S>, &'static str> {
    let seed_size = S::try_from(settings.get::<u8>("seed_bits"))?;
    let hundredths = (100.0 * settings.get::<f64>("bucket_size")).round() as u16;
    // 0 leaves the choice to the library.
    Ok(Params::new_psl(seed_size, hundredths, settings.optional("slice").unwrap_or(0)))
}

/// A way to choose seeds.
pub trait Chooser: SeedChooser + Sync + 'static {
    fn of(settings: &Settings) -> Self;
}

impl Chooser for SeedOnly {
    fn of(_: &Settings) -> Self {
        Self
    }
}

impl Chooser for ShiftOnly {
    fn of(_: &Settings) -> Self {
        Self
    }
}

impl<const WRAP: u8> Chooser for ShiftOnlyWrapped<WRAP> {
    fn of(_: &Settings) -> Self {
        Self
    }
}

impl<const WRAP: u8> Chooser for ShiftSeedWrapped<WRAP> {
    fn of(settings: &Settings) -> Self {
        Self(settings.get("shift_bits"))
    }
}
