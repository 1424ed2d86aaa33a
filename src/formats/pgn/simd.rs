//! Searching short runs of bytes, for which a call of `memchr` costs more than it saves.
//!
//! A test must have no short circuits (`|` for `||`), or the compiler cannot turn it into vector
//! instructions.

/// The first byte that `is_sought`, tested sixteen at a time.
#[inline(always)]
pub fn position(bytes: &[u8], is_sought: impl Fn(u8) -> bool) -> Option<usize> {
    let mut rest = bytes;
    while let Some((block, after)) = rest.split_first_chunk::<16>() {
        if let hits @ 1.. = mask(block, &is_sought) {
            return Some(bytes.len() - rest.len() + hits.trailing_zeros() as usize);
        }
        rest = after;
    }
    rest.iter().position(|b| is_sought(*b)).map(|at| bytes.len() - rest.len() + at)
}

/// A bit for each byte that `is_sought`, the first byte's lowest. `N` is 16, 32, 48 or 64.
#[inline(always)]
pub fn mask<const N: usize>(block: &[u8; N], is_sought: impl Fn(u8) -> bool) -> u64 {
    let mut bits = 0;
    for lane in 0..N / 16 {
        let mut hits = [0_u8; 16];
        for at in 0..16 {
            hits[at] = u8::from(is_sought(block[16 * lane + at])).wrapping_neg();
        }
        bits |= u64::from(top_bits(hits)) << (16 * lane);
    }
    bits
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn top_bits(hits: [u8; 16]) -> u16 {
    use std::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};
    // SAFETY: this is compiled only where SSE2 is, and the unaligned load reads just `hits`.
    unsafe { _mm_movemask_epi8(_mm_loadu_si128(hits.as_ptr().cast())) as u16 }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use top_bits_by_multiplying as top_bits;

/// SWAR: one product gathers the top bits of eight bytes in its highest byte.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn top_bits_by_multiplying(hits: [u8; 16]) -> u16 {
    let gather =
        |word: u64| (word & 0x8080_8080_8080_8080).wrapping_mul(0x0002_0408_1020_4081) >> 56;
    let both = u128::from_le_bytes(hits);
    (gather(both as u64) | gather((both >> 64) as u64) << 8) as u16
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_processor_gathers_the_same_bits() {
        for bits in 0..=u16::MAX {
            let hits = std::array::from_fn(|at| if bits >> at & 1 == 1 { 0xff } else { 0 });
            assert_eq!([top_bits(hits), top_bits_by_multiplying(hits)], [bits; 2]);
        }
    }
}
