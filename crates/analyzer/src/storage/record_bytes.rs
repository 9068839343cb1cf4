//! Records as the bytes that a pack holds.

use bytemuck::{Pod, pod_collect_to_vec};

/// The bytes of the records as they are, or as `Quantised`.
pub(crate) fn record_bytes<Plain: Pod, Quantised: Pod + From<Plain>>(
    records: &[Plain],
    is_quantised: bool,
) -> Vec<u8> {
    match is_quantised {
        true => pod_collect_to_vec(&Vec::from_iter(records.iter().copied().map(Quantised::from))),
        false => pod_collect_to_vec(records),
    }
}
