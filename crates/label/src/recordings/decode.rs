//! Reads a recording once, and keeps only what labelling needs of it.

use std::fs::File;
use std::hash::{Hash, Hasher};
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use ovpack_voicebank::{AudioStream, Error};
use twox_hash::XxHash3_64;

use super::contour::Contour;
use crate::align::{FeatureExtractor, Features};

pub(crate) struct Sound {
    pub(crate) features: Features,
    pub(crate) contour: Contour,
    pub(crate) is_lossy: bool,
}

pub(crate) fn decode(path: &Path) -> Result<Sound, Error> {
    let stream = AudioStream::open(path)?;
    let (sample_rate, is_lossy) = (stream.sample_rate(), stream.is_lossy());
    let (mut features, mut contour) =
        (FeatureExtractor::new(sample_rate), Contour::new(sample_rate));
    for chunk in stream {
        let chunk = chunk?;
        features.push(&chunk);
        contour.push(&chunk);
    }
    Ok(Sound { features: features.finish(), contour, is_lossy })
}

/// Changes when the file does, or what it should say. Times of change are no guide, since copying
/// a voice resets them.
pub(crate) fn hash(path: &Path, script: impl Hash) -> io::Result<String> {
    let mut hasher = XxHash3_64::new();
    let mut file = BufReader::with_capacity(1 << 18, File::open(path)?);
    loop {
        let bytes = file.fill_buf()?;
        if bytes.is_empty() {
            break;
        }
        hasher.write(bytes);
        let length = bytes.len();
        file.consume(length);
    }
    script.hash(&mut hasher);
    Ok(format!("{:016x}", hasher.finish()))
}
