//! A cache of the last few things that were decoded.

/// Holds `N` values in place, each in the slot that its key falls on. So a run of up to `N` keys
/// is held whole, and finding one takes no search.
#[derive(Clone, Debug)]
pub struct Recent<T, const N: usize> {
    keys: [usize; N],
    values: [T; N],
}

impl<T: Copy, const N: usize> Recent<T, N> {
    /// An empty cache, whose room is filled with `blank`.
    pub const fn new(blank: T) -> Self {
        Self { keys: [usize::MAX; N], values: [blank; N] }
    }

    /// The values of at most `N` consecutive keys. `decode` writes any that is not here.
    #[inline(always)]
    pub fn get<const COUNT: usize>(
        &mut self,
        keys: [usize; COUNT],
        mut decode: impl FnMut(usize, &mut T),
    ) -> [&T; COUNT] {
        for key in keys {
            if std::mem::replace(&mut self.keys[key % N], key) != key {
                decode(key, &mut self.values[key % N]);
            }
        }
        keys.map(|key| &self.values[key % N])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_decoded_again_only_once_it_has_been_pushed_out() {
        let (mut recent, mut decoded) = (Recent::<usize, 2>::new(0), Vec::new());
        for key in [1, 2, 1, 3, 2, 1] {
            let values = recent.get([key], |key, value| {
                decoded.push(key);
                *value = 10 * key;
            });
            assert_eq!(values, [&(10 * key)]);
        }
        assert_eq!(decoded, [1, 2, 3, 1]);
    }
}
