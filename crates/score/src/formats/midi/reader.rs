//! The numbers and chunks of which a MIDI file is made.

use crate::error::{Error, Result};

/// Reads `bytes` from `at`, which stays an offset in the whole file.
pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8], at: usize) -> Self {
        Self { bytes, at }
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    pub(super) fn fault(&self, cause: &str) -> Error {
        Error::new(format!("at byte {}, {cause}", self.at))
    }

    pub(super) fn take(&mut self, count: u32) -> Result<&'a [u8]> {
        let taken =
            self.rest().get(..count as usize).ok_or_else(|| self.fault("the data is cut short"))?;
        self.at += taken.len();
        Ok(taken)
    }

    pub(super) fn number(&mut self, length: u32) -> Result<u32> {
        Ok(big_endian(self.take(length)?))
    }

    pub(super) fn variable_number(&mut self) -> Result<u32> {
        let mut number = 0;
        for _ in 0..4 {
            let byte = self.number(1)?;
            number = number << 7 | byte & 0x7F;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(self.fault("a number is over four bytes long"))
    }

    pub(super) fn counted_bytes(&mut self) -> Result<&'a [u8]> {
        let count = self.variable_number()?;
        self.take(count)
    }

    pub(super) fn chunk(&mut self) -> Result<(&'a [u8], Self)> {
        let (name, length) = (self.take(4)?, self.number(4)?);
        let start = self.at;
        self.take(length)?;
        Ok((name, Self { bytes: &self.bytes[..self.at], at: start }))
    }
}

pub(super) fn big_endian(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u32::from(byte))
}
