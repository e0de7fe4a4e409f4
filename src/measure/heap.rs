//! The allocator, which can tell how much a value holds by watching it being dropped.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// Counting per thread costs a method's threads no contention.
    static FREED: Cell<u64> = const { Cell::new(0) };
}

pub struct CountingAllocator;

// SAFETY: every call goes unchanged to the system's allocator. The counter needs no allocation
// and has no destructor, so it can be used at any time.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of this very method.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of this very method.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the contract of this very method.
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        FREED.set(FREED.get().wrapping_add(layout.size() as u64));
        // SAFETY: the caller keeps the contract of this very method.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Drops `value`, and returns the bytes that this gave back.
pub fn bytes_held_by<T>(value: T) -> u64 {
    let before = FREED.get();
    drop(std::hint::black_box(value));
    FREED.get().wrapping_sub(before)
}
