//! Lets serde take an array of the pack's records as one run of bytes: a copy, and not a call for
//! each number. Use it as `#[serde(with = "pod_array")]`.

use bytemuck::Pod;
use serde::{Deserialize, Deserializer, Serializer};

pub(crate) fn serialize<T: Pod, S: Serializer>(array: &[T], out: S) -> Result<S::Ok, S::Error> {
    out.serialize_bytes(bytemuck::cast_slice(array))
}

pub(crate) fn deserialize<'de, T: Pod, D: Deserializer<'de>>(input: D) -> Result<Vec<T>, D::Error> {
    <&[u8]>::deserialize(input).map(bytemuck::pod_collect_to_vec)
}
