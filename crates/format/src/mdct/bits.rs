//! Fields of bits, and Rice codes in groups of eight. Bits fill each byte from its lowest.
//!
//! A group has its eight quotients first and then its eight remainders, so that each part is
//! decoded from one machine word, with no branch and in the same time whatever it holds.

pub(super) const GROUP: usize = 8;
/// What a word holds from any bit of its first byte on.
const WORD_BITS: u32 = 56;
/// The most bits in a remainder.
pub(super) const LARGEST_PARAMETER: u32 = WORD_BITS / GROUP as u32;

/// Reads zeros beyond the end of its bytes.
pub(super) struct BitReader<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> BitReader<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    #[inline(always)]
    pub(super) fn field(&mut self, bits: u32) -> u64 {
        let value = self.word() & ((1 << bits) - 1);
        self.position += bits as usize;
        value
    }

    #[inline(always)]
    pub(super) fn group(&mut self, parameter: u32) -> [i32; GROUP] {
        // The place of each quotient's closing 1, after that of the one before the group.
        let (mut word, mut ends) = (self.word(), [-1; GROUP + 1]);
        for end in &mut ends[1..] {
            *end = word.trailing_zeros() as i32;
            word &= word.wrapping_sub(1);
        }
        self.position += ends[GROUP] as usize + 1;
        let remainders = self.field(GROUP as u32 * parameter);
        let mut values = [0; GROUP];
        for (index, value) in values.iter_mut().enumerate() {
            let remainder = (remainders >> (index as u32 * parameter)) as i32;
            let quotient = ends[index + 1] - ends[index] - 1;
            let code = quotient << parameter | remainder & ((1 << parameter) - 1);
            *value = (code >> 1) ^ -(code & 1);
        }
        values
    }

    #[inline(always)]
    fn word(&self) -> u64 {
        let rest = self.bytes.get(self.position / 8..).unwrap_or_default();
        let word = match rest.first_chunk() {
            Some(bytes) => u64::from_le_bytes(*bytes),
            None => rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        word >> (self.position % 8)
    }
}

/// Starts on a whole byte, and pads its last with zeros.
pub(super) struct BitWriter<'a> {
    bytes: &'a mut Vec<u8>,
    /// How many bits of the last byte are in use; 0 if it is full.
    used: u32,
}

impl<'a> BitWriter<'a> {
    pub(super) fn new(bytes: &'a mut Vec<u8>) -> Self {
        Self { bytes, used: 0 }
    }

    #[inline(always)]
    pub(super) fn field(&mut self, value: u64, bits: u32) {
        let begun = if self.used > 0 { self.bytes.pop().unwrap_or(0) } else { 0 };
        let end = self.bytes.len() + (self.used + bits).div_ceil(8) as usize;
        self.bytes.extend_from_slice(&(value << self.used | u64::from(begun)).to_le_bytes());
        self.bytes.truncate(end);
        self.used = (self.used + bits) % 8;
    }

    /// The values must [`fit`].
    #[inline(always)]
    pub(super) fn group(&mut self, values: &[i32; GROUP], parameter: u32) {
        let (mut quotients, mut length, mut remainders) = (0, 0, 0);
        for (index, &value) in values.iter().enumerate() {
            let code = zigzag(value);
            length += (code >> parameter) + 1;
            quotients |= 1 << (length - 1);
            remainders |= u64::from(code & ((1 << parameter) - 1)) << (index as u32 * parameter);
        }
        self.field(quotients, length);
        self.field(remainders, GROUP as u32 * parameter);
    }
}

/// Whether the quotients of a group take no more than a word.
#[inline(always)]
pub(super) fn fit(values: &[i32; GROUP], parameter: u32) -> bool {
    let lengths = values.iter().map(|&value| (zigzag(value) >> parameter).min(WORD_BITS) + 1);
    lengths.sum::<u32>() <= WORD_BITS
}

/// Counts 0, -1, 1, -2, 2 and so on.
#[inline(always)]
fn zigzag(value: i32) -> u32 {
    ((value << 1) ^ (value >> 31)) as u32
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { failure_persistence: None, ..Default::default() })]

        #[test]
        fn what_is_written_is_read(
            lead in 1..9_u32,
            parameter in 0..=LARGEST_PARAMETER,
            shares in prop::array::uniform8(-3.4..3.4_f32),
        ) {
            let values = shares.map(|share| (share * (1 << parameter) as f32) as i32);
            prop_assert!(fit(&values, parameter));
            let mut bytes = Vec::new();
            let mut writer = BitWriter::new(&mut bytes);
            writer.field(1, lead);
            writer.group(&values, parameter);
            writer.field(5, 3);
            let mut reader = BitReader::new(&bytes);
            let read = (reader.field(lead), reader.group(parameter), reader.field(3));
            prop_assert_eq!(read, (1, values, 5));
            prop_assert_eq!(reader.position.div_ceil(8), bytes.len());
        }
    }
}
