//! Using the processor's wider instructions when it has them.

/// The instruction set that construction runs with. All give the same function.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Instructions {
    /// The best that this processor has, detected at run time.
    #[default]
    Detected,
    /// Only those that the program was compiled for.
    Portable,
}

impl Instructions {
    /// Runs `kernel`, compiled for this instruction set.
    ///
    /// Only code that is inlined into the kernel benefits, so mark it `#[inline(always)]`.
    #[inline]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if self == Self::Detected {
            if x86::has_avx512() {
                // SAFETY: every feature that the function enables was just detected.
                return unsafe { x86::with_avx512(kernel) };
            }
            if x86::has_avx2() {
                // SAFETY: every feature that the function enables was just detected.
                return unsafe { x86::with_avx2(kernel) };
            }
        }
        kernel()
    }

    /// Whether hand-written AVX2 may run, with BMI2 and POPCNT.
    #[inline]
    pub fn allow_avx2(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self == Self::Detected && x86::has_avx2();
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    /// Whether hand-written AVX-512 (F, DQ, BW, VL and CD) may run.
    #[inline]
    pub fn allow_avx512(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self == Self::Detected && x86::has_avx512();
        #[cfg(not(target_arch = "x86_64"))]
        false
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::is_x86_feature_detected as has;

    #[inline]
    pub fn has_avx2() -> bool {
        has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt")
    }

    #[inline]
    pub fn has_avx512() -> bool {
        has_avx2()
            && has!("avx512f")
            && has!("avx512dq")
            && has!("avx512bw")
            && has!("avx512vl")
            && has!("avx512cd")
    }

    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
    pub fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
    #[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,avx512cd")]
    pub fn with_avx512<R>(kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}

/// Hints that `address` will be used soon. Any address is allowed.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and SSE is part of x86-64.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults, and changes no register and no memory.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{0}]", in(reg) address, options(readonly, nostack, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}

/// For each mask of four words, the 32-bit lanes that bring the chosen ones to the front of a vector.
/// AVX2 has no instruction for that.
pub const fn packings() -> [[u32; 8]; 16] {
    let (mut table, mut mask) = ([[0; 8]; 16], 0);
    while mask < table.len() {
        let (mut lane, mut filled) = (0, 0);
        while lane < 8 {
            table[mask][filled] = lane;
            filled += mask >> (lane / 2) & 1;
            lane += 1;
        }
        mask += 1;
    }
    table
}
