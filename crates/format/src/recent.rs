//! A cache of the last few things that were decoded.

/// Holds `N` values in place, and gives up the oldest first.
#[derive(Clone, Debug)]
pub struct Recent<T, const N: usize> {
    keys: [u64; N],
    values: [T; N],
    oldest: usize,
}

impl<T: Copy, const N: usize> Recent<T, N> {
    /// An empty cache, whose room is filled with `blank`.
    pub const fn new(blank: T) -> Self {
        Self { keys: [u64::MAX; N], values: [blank; N], oldest: 0 }
    }

    /// The value of `key`, which `decode` writes if it is not here.
    #[inline(always)]
    pub fn get(&mut self, key: u64, decode: impl FnOnce(&mut T)) -> &T {
        let slot = self.keys.iter().position(|&held| held == key);
        let slot = slot.unwrap_or(self.oldest);
        if self.keys[slot] != key {
            (self.keys[slot], self.oldest) = (key, (slot + 1) % N);
            decode(&mut self.values[slot]);
        }
        &self.values[slot]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_decoded_again_only_once_it_has_been_pushed_out() {
        let (mut recent, mut decoded) = (Recent::<u64, 2>::new(0), Vec::new());
        for key in [1, 2, 1, 3, 2, 1] {
            let value = recent.get(key, |value| {
                decoded.push(key);
                *value = 10 * key;
            });
            assert_eq!(*value, 10 * key);
        }
        assert_eq!(decoded, [1, 2, 3, 1]);
    }
}
