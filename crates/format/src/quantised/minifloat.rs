//! Unsigned floats of a few bits, whose steps are even in decibels or cents, as hearing is.

/// Code 0 is zero, and no code is infinite.
#[derive(Clone, Copy)]
pub(super) struct Minifloat {
    pub bits: u32,
    pub mantissa_bits: u32,
    /// The power of two that the highest code falls just short of.
    pub ceiling: i32,
}

impl Minifloat {
    /// The bits of the `f32` that code 0 would otherwise be.
    const fn bias(self) -> u32 {
        ((127 + self.ceiling - (1 << (self.bits - self.mantissa_bits))) as u32) << 23
    }

    /// The nearest code.
    #[inline(always)]
    pub(super) fn encode(self, value: f32) -> u32 {
        let shift = 23 - self.mantissa_bits;
        let above = if value > 0.0 { value.to_bits().saturating_sub(self.bias()) } else { 0 };
        ((above + (1 << (shift - 1))) >> shift).min((1 << self.bits) - 1)
    }

    #[inline(always)]
    pub(super) const fn decode(self, code: u32) -> f32 {
        match code {
            0 => 0.0,
            code => f32::from_bits((code << (23 - self.mantissa_bits)) + self.bias()),
        }
    }

    /// The value of each byte, times `scale` and rounded.
    pub(super) const fn table(self, scale: f32) -> [u16; 256] {
        let (mut table, mut code) = ([0; _], 0);
        while code < table.len() {
            table[code] = (self.decode(code as u32) * scale + 0.5) as u16;
            code += 1;
        }
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BYTE: Minifloat = Minifloat { bits: 8, mantissa_bits: 4, ceiling: 0 };

    #[test]
    fn codes_rise_and_each_comes_back() {
        assert!((0..256_u32).map(|code| BYTE.decode(code)).is_sorted_by(|a, b| a < b));
        assert!((0..256).all(|code| BYTE.encode(BYTE.decode(code)) == code));
        assert_eq!([0.5, 0.76, 31.0 / 32.0].map(|value| BYTE.encode(value)), [240, 248, 255]);
    }

    #[test]
    fn what_is_out_of_range_goes_to_the_nearer_end() {
        let codes = [-1.0, f32::NAN, 1e-9, 7.0, f32::INFINITY].map(|value| BYTE.encode(value));
        assert_eq!(codes, [0, 0, 0, 255, 255]);
    }
}
