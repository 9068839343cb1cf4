//! Adapts to the singer: a Student's t density over mel cepstra for each state, learnt from the
//! readings found so far, with its covariance shrunk towards the pooled one (Friedman, 1989).
//!
//! No stretch of sound is scored by densities that learnt from it, or a mistake would confirm
//! itself (cross-validation training: Shinozaki and Ostendorf, 2008).

use std::f32::consts::PI;
use std::ops::Range;
use std::sync::LazyLock;

use ndarray::{Array1, Array2, s};
use rayon::prelude::*;

use super::evidence::Evidence;
use super::features::{BANDS, decibels};
use super::reading::Reading;
use super::scores::Scores;
use super::state::State;

const CEPSTRA: usize = 16;
const FOLDS: usize = 8;
/// Levels further below the loud level than this count as alike.
const RANGE_DB: f32 = 65.0;
/// Frames' worth of the pooled covariance.
const SHRINKAGE: f32 = 60.0;
const DEGREES_OF_FREEDOM: f32 = 8.0;
const DENSITY_SCALE: f32 = 0.5;
const LEAST_RATIO: f32 = 0.02;
/// The singer's share of a score, beside the network's, when there is plenty to learn from.
const MOST_WEIGHT: f32 = 0.5;
/// The number of segments of a state that earn it half of that.
const HALF_WEIGHT_SEGMENTS: f32 = 3.0;
/// A segment counts for no more than this many frames.
const MOST_FRAMES: f32 = 20.0;
const MOST_DOUBT: f32 = 0.8;
const BLOCK: usize = 128;

/// The discrete cosine transform, by band and coefficient.
static COSINES: LazyLock<Array2<f32>> = LazyLock::new(|| {
    Array2::from_shape_fn((BANDS, CEPSTRA), |(band, order)| {
        (PI * order as f32 * (band as f32 + 0.5) / BANDS as f32).cos() * (2.0 / BANDS as f32).sqrt()
    })
});

/// The densities for each fold, learnt from the other folds.
pub(super) struct Singer(Vec<Densities>);

struct Densities {
    /// For each density in turn, the columns that take a frame to its whitened deviation.
    whitening: Array2<f32>,
    /// For each density: its state, its weight beside the network, and its log at its mean.
    entries: Vec<(State, f32, f32)>,
}

/// Weighted sums of the products of cepstra, which end in a 1: so of the cepstra and weights too.
#[derive(Clone)]
struct Moments {
    products: Array2<f64>,
    segments: f32,
}

impl Singer {
    pub(super) fn learn<'a>(
        recordings: impl Iterator<Item = (&'a Evidence<'a>, &'a [Reading])>,
    ) -> Self {
        let mut folds = vec![vec![Moments::new(); State::count()]; FOLDS];
        for (index, (evidence, readings)) in recordings.enumerate() {
            let readings = readings.iter().filter(|reading| reading.doubt < MOST_DOUBT);
            for segment in readings.flat_map(|reading| &reading.segments) {
                let frames = segment.frames();
                if !frames.is_empty() && !segment.is_aside {
                    let fold = fold(index, evidence, frames.start.midpoint(frames.end));
                    let weight = (MOST_FRAMES / frames.len() as f32).min(1.0);
                    let (rows, moments) =
                        (cepstra(evidence, frames), &mut folds[fold][segment.state.index()]);
                    moments.products.zip_mut_with(&rows.t().dot(&rows), |sum, &x| {
                        *sum += f64::from(weight * x)
                    });
                    moments.segments += 1.0;
                }
            }
        }
        let without = |left_out: usize| {
            let others = || (0..FOLDS).filter(|&fold| fold != left_out).map(|fold| &folds[fold]);
            let sum = |state: State| Moments::sum(others().map(|fold| &fold[state.index()]));
            Densities::new(&State::all().map(sum).collect::<Vec<_>>())
        };
        Self((0..FOLDS).map(without).collect())
    }

    /// The network's scores for the recording at `index`, blended with the singer's.
    pub(super) fn scores(&self, index: usize, evidence: &Evidence) -> Scores {
        let mut scores = evidence.scores.clone();
        let states = State::count();
        scores.bytes.par_chunks_mut(BLOCK * states).enumerate().for_each(|(block, mut bytes)| {
            let frames: Vec<usize> = (block * BLOCK..).take(bytes.len() / states).collect();
            for run in
                frames.chunk_by(|&one, &next| evidence.stretch(one) == evidence.stretch(next))
            {
                let rows = cepstra(evidence, run[0]..run[0] + run.len());
                let bytes =
                    bytes.split_off_mut(..run.len() * states).expect("the block holds the run");
                self.0[fold(index, evidence, run[0])].blend(&rows, bytes);
            }
        });
        scores
    }
}

/// Neighbouring recordings, and neighbouring stretches of one, fall into different folds.
fn fold(recording: usize, evidence: &Evidence, frame: usize) -> usize {
    (3 * recording + evidence.stretch(frame)) % FOLDS
}

/// A row for each frame, with a 1 at its end.
fn cepstra(evidence: &Evidence, frames: Range<usize>) -> Array2<f32> {
    let spectra = &evidence.features.spectra[frames];
    let levels = Array2::from_shape_fn((spectra.len(), BANDS), |(frame, band)| {
        (decibels(spectra[frame][band]) - evidence.loud_level).max(-RANGE_DB) + RANGE_DB / 2.0
    });
    let mut rows = Array2::ones((spectra.len(), CEPSTRA + 1));
    rows.slice_mut(s![.., ..CEPSTRA]).assign(&levels.dot(&*COSINES));
    rows
}

impl Moments {
    fn new() -> Self {
        Self { products: Array2::zeros((CEPSTRA + 1, CEPSTRA + 1)), segments: 0.0 }
    }

    fn sum<'a>(all: impl Iterator<Item = &'a Self>) -> Self {
        all.fold(Self::new(), |sum, each| Self {
            products: sum.products + &each.products,
            segments: sum.segments + each.segments,
        })
    }

    fn frames(&self) -> f64 {
        self.products[[CEPSTRA, CEPSTRA]]
    }

    fn mean(&self) -> Array1<f64> {
        &self.products.slice(s![CEPSTRA, ..CEPSTRA]) / self.frames().max(f64::EPSILON)
    }

    /// The covariance times the number of frames.
    fn scatter(&self) -> Array2<f64> {
        let mean = self.mean();
        Array2::from_shape_fn((CEPSTRA, CEPSTRA), |(i, j)| {
            self.products[[i, j]] - self.frames() * mean[i] * mean[j]
        })
    }
}

impl Densities {
    fn new(states: &[Moments]) -> Self {
        let all = Moments::sum(states.iter());
        // The identity keeps it invertible for a voice that never varies.
        let pooled =
            states.iter().fold(Array2::<f64>::eye(CEPSTRA) * (all.frames() + 1.0), |sum, each| {
                sum + each.scatter()
            }) / (all.frames() + 1.0);
        let heard = State::all().zip(states).filter(|(_, moments)| moments.segments > 0.0);
        let weighted = heard.map(|(state, moments)| {
            (
                state,
                moments,
                MOST_WEIGHT * moments.segments / (moments.segments + HALF_WEIGHT_SEGMENTS),
            )
        });
        // One density of everything stands for the sounds that have none of their own.
        let all: Vec<_> = weighted.chain([(State::SILENCE, &all, 0.0)]).collect();
        let mut whitening = Array2::zeros((CEPSTRA + 1, all.len() * CEPSTRA));
        let mut entries = Vec::new();
        for (index, (state, moments, weight)) in all.into_iter().enumerate() {
            let shrinkage = f64::from(SHRINKAGE);
            let covariance =
                (moments.scatter() + &pooled * shrinkage) / (moments.frames() + shrinkage);
            let inverse = inverse_cholesky(&covariance);
            let mut columns = whitening.slice_mut(s![.., index * CEPSTRA..(index + 1) * CEPSTRA]);
            columns.slice_mut(s![..CEPSTRA, ..]).assign(&inverse.t().mapv(|x| x as f32));
            columns.row_mut(CEPSTRA).assign(&inverse.dot(&moments.mean()).mapv(|x| -x as f32));
            entries.push((state, weight, inverse.diag().iter().map(|x| x.ln() as f32).sum()));
        }
        Self { whitening, entries }
    }

    fn blend(&self, cepstra: &Array2<f32>, scores: &mut [i8]) {
        let deviations = cepstra.dot(&self.whitening);
        let mut densities = vec![0.0; self.entries.len()];
        for (row, scores) in deviations.rows().into_iter().zip(scores.chunks_mut(State::count())) {
            let deviations = row.as_slice().expect("rows are contiguous").as_chunks::<CEPSTRA>().0;
            for ((density, deviation), entry) in
                densities.iter_mut().zip(deviations).zip(&self.entries)
            {
                let distance: f32 = deviation.iter().map(|x| x * x).sum();
                let tail = (DEGREES_OF_FREEDOM + CEPSTRA as f32) / 2.0;
                let log = entry.2 - tail * (1.0 + distance / DEGREES_OF_FREEDOM).ln();
                *density = (DENSITY_SCALE * log).exp();
            }
            let mean = densities.iter().sum::<f32>() / densities.len() as f32 + f32::MIN_POSITIVE;
            for (density, &(state, weight, _)) in densities.iter().zip(&self.entries) {
                let (score, own) =
                    (&mut scores[state.index()], (density / mean + LEAST_RATIO).ln());
                *score = Scores::encode((1.0 - weight) * Scores::decode(*score) + weight * own);
            }
        }
    }
}

/// The inverse of the lower triangle whose product with its transpose is `matrix`.
fn inverse_cholesky(matrix: &Array2<f64>) -> Array2<f64> {
    let size = matrix.nrows();
    let (mut lower, mut inverse) =
        (Array2::<f64>::zeros((size, size)), Array2::zeros((size, size)));
    for i in 0..size {
        for j in 0..=i {
            let rest = matrix[[i, j]] - (0..j).map(|k| lower[[i, k]] * lower[[j, k]]).sum::<f64>();
            lower[[i, j]] = if i == j { rest.sqrt() } else { rest / lower[[j, j]] };
        }
        for j in 0..=i {
            let known: f64 = (j..i).map(|k| lower[[i, k]] * inverse[[k, j]]).sum();
            inverse[[i, j]] = (f64::from(i == j) - known) / lower[[i, i]];
        }
    }
    inverse
}
