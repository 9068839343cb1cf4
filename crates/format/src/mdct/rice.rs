//! Rice codes (Rice, 1979), in groups of eight that share a parameter.
//!
//! The remainders of all groups come first, and then all the quotients. Apart, the first are whole
//! bytes, the second are found a byte at a time from a table, and putting them together vectorises.

pub(super) const GROUP: usize = 8;
pub(super) const LARGEST_PARAMETER: u8 = 7;
/// Beyond any that the analyzer needs. It bounds the work on damaged bytes.
const LARGEST_QUOTIENT: u32 = 63;

/// For each byte, the places of its ones from the lowest, and their count.
static ONES: [(u64, usize); 256] = {
    let (mut table, mut byte) = ([(0, 0); _], 1_usize);
    while byte < table.len() {
        let (higher, count) = table[byte & (byte - 1)];
        table[byte] = (higher << 8 | byte.trailing_zeros() as u64, count + 1);
        byte += 1;
    }
    table
};
const EACH_BYTE: u64 = u64::MAX / 255;

/// Appends a group of values for each parameter.
#[inline(always)]
pub(super) fn write(parameters: &[u8], values: &[i32], bytes: &mut Vec<u8>) {
    let groups = || parameters.iter().zip(values.as_chunks::<GROUP>().0);
    // It counts 0, -1, 1, -2, 2 and so on.
    let zigzag = |value: i32| ((value << 1) ^ (value >> 31)) as u32;
    for (&parameter, values) in groups() {
        let remainders = u64::from_le_bytes(values.map(|value| zigzag(value) as u8));
        bytes.extend(&transpose_bits(remainders).to_le_bytes()[..parameter.into()]);
    }
    let (mut word, mut length) = (0_u128, 0);
    for (&parameter, values) in groups() {
        for &value in values {
            length += (zigzag(value) >> parameter).min(LARGEST_QUOTIENT) + 1;
            word |= 1 << (length - 1);
            if length >= u64::BITS {
                bytes.extend((word as u64).to_le_bytes());
                (word, length) = (word >> u64::BITS, length - u64::BITS);
            }
        }
    }
    bytes.extend(&word.to_le_bytes()[..length.div_ceil(8) as usize]);
}

/// Reads a group for each parameter into the start of `values`, and returns the bytes that follow.
/// `ROOM` is two groups more than the most values. Values whose bytes are missing are left.
#[inline(always)]
pub(super) fn read<'a, const ROOM: usize>(
    parameters: &[u8],
    mut bytes: &'a [u8],
    values: &mut [i32],
) -> &'a [u8] {
    let count = (GROUP * parameters.len()).min(ROOM - 2 * GROUP);
    let (mut remainders, mut shifts) = ([0; ROOM], [0; ROOM]);
    let groups = remainders.as_chunks_mut().0.iter_mut().zip(shifts.as_chunks_mut().0);
    for (&parameter, (remainders, shifts)) in parameters.iter().zip(groups) {
        let planes = first_word(bytes) & ((1 << (8 * u32::from(parameter))) - 1);
        (*remainders, *shifts) = (transpose_bits(planes).to_le_bytes(), [parameter; GROUP]);
        bytes = &bytes[bytes.len().min(parameter.into())..];
    }

    // The place of each quotient's closing 1, modulo 256, after that of the one before the first.
    let mut ends = [0; ROOM];
    ends[0] = u8::MAX;
    let (mut found, mut used) = (0, 0);
    for &byte in bytes.iter().take(count * (LARGEST_QUOTIENT as usize + 1) / 8) {
        if found >= count {
            break;
        }
        let (places, ones) = ONES[usize::from(byte)];
        let places = places + EACH_BYTE * u64::from((8 * used) as u8);
        ends[found + 1..][..8].copy_from_slice(&places.to_le_bytes());
        (found, used) = (found + ones, used + 1);
    }

    for (index, value) in values.iter_mut().enumerate().take(count.min(found)) {
        let quotient = ends[index + 1].wrapping_sub(ends[index]).wrapping_sub(1);
        let code = i32::from(quotient) << (shifts[index] & LARGEST_PARAMETER)
            | i32::from(remainders[index]);
        *value = (code >> 1) ^ -(code & 1);
    }
    &bytes[used..]
}

/// With zeros for the bytes that are missing.
#[inline(always)]
fn first_word(bytes: &[u8]) -> u64 {
    match bytes.first_chunk() {
        Some(word) => u64::from_le_bytes(*word),
        None => bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// Moves bit `j` of byte `i` to bit `i` of byte `j`, by exchanging ever larger squares.
#[inline(always)]
fn transpose_bits(mut matrix: u64) -> u64 {
    for (distance, mask) in
        [(7, 0x00AA_00AA_00AA_00AA), (14, 0x0000_CCCC_0000_CCCC), (28, 0xF0F0_F0F0)]
    {
        let changed = (matrix ^ matrix >> distance) & mask;
        matrix ^= changed | changed << distance;
    }
    matrix
}

#[cfg(test)]
mod tests {
    use proptest::{array::uniform8, collection::vec, prelude::*};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

        #[test]
        fn what_is_written_is_read(
            groups in vec((0..=LARGEST_PARAMETER, uniform8(-31.0..31.0_f32)), 0..9),
        ) {
            let parameters: Vec<_> = groups.iter().map(|group| group.0).collect();
            let scaled = |(bits, shares): &(u8, [f32; 8])| shares.map(|it| it * (1 << bits) as f32);
            let values: Vec<_> = groups.iter().flat_map(scaled).map(|it| it as i32).collect();
            let (mut bytes, mut found) = (Vec::new(), vec![0; values.len()]);
            write(&parameters, &values, &mut bytes);
            bytes.push(255);
            prop_assert_eq!(read::<80>(&parameters, &bytes, &mut found), [255]);
            prop_assert_eq!(found, values);
        }
    }
}
