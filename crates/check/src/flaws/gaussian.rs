//! How each half-phone of a subbank usually looks: a Gaussian over mel spectra, whose covariance
//! is shrunk towards the pooled one (Friedman, "Regularized discriminant analysis", 1989).
//!
//! Distances are Mahalanobis's, squared, so that what varies between the takes of one sound
//! counts for little and what tells sounds apart counts for much.

use std::array;
use std::collections::BTreeMap;

use ovpack_analyzer::inspect::{MelSpectrum, median_spectrum};
use ovpack_format::TIMBRE_BANDS;

use super::measures::HalfPhone;
use super::norms::FEWEST_EXAMPLES;

/// The variance, in square decibels, that each band is granted however alike the takes are.
const LEAST_VARIANCE: f32 = 1.0;
/// A sound's covariance leans on that of all sounds, as if it were so many more examples.
const POOLED_EXAMPLES: f32 = 40.0;

type Matrix = [MelSpectrum; TIMBRE_BANDS];

pub(super) struct GaussianModel {
    pooled: Covariance,
    phones: BTreeMap<HalfPhone, Distribution>,
}

struct Distribution {
    centre: MelSpectrum,
    /// The centre, whitened by the pooled spread.
    white_centre: MelSpectrum,
    spread: Covariance,
    /// The share of the spread that one example gives.
    leverage: f32,
}

impl GaussianModel {
    /// Each example is one take's spectra of a sound.
    pub(super) fn fit(examples: impl Iterator<Item = (HalfPhone, Vec<MelSpectrum>)>) -> Self {
        let mut all = BTreeMap::<_, Vec<_>>::new();
        examples.for_each(|(phone, spectra)| all.entry(phone).or_default().push(spectra));
        all.retain(|_, examples| examples.len() >= FEWEST_EXAMPLES);
        let all: Vec<_> =
            all.into_iter().map(|(it, all)| (it, Scatter::of(&all.concat()))).collect();

        let count: f32 = all.iter().map(|(_, scatter)| scatter.count).sum();
        let pool = |sum: Matrix, (_, it): &(_, Scatter)| mix(&sum, 1.0, &it.sums, 1.0 / count);
        let covariance = all.iter().fold(Matrix::default(), pool);
        let pooled = Covariance::new(&covariance);
        let distribution = |(phone, Scatter { centre, sums, count })| {
            let leverage = 1.0 / (count + POOLED_EXAMPLES);
            let spread =
                Covariance::new(&mix(&sums, leverage, &covariance, POOLED_EXAMPLES * leverage));
            (phone, Distribution { centre, white_centre: pooled.whiten(&centre), spread, leverage })
        };
        Self { phones: all.into_iter().map(distribution).collect(), pooled }
    }

    pub(super) fn knows(&self, phone: HalfPhone) -> bool {
        self.phones.contains_key(&phone)
    }

    /// How far a spectrum is from each sound if all have the same spread, which is quick to find.
    pub(super) fn distances(
        &self,
        spectrum: &MelSpectrum,
    ) -> impl Iterator<Item = (HalfPhone, f32)> {
        let point = self.pooled.whiten(spectrum);
        let distance = move |it: &Distribution| square(&difference(&point, &it.white_centre));
        self.phones.iter().map(move |(&phone, it)| (phone, distance(it)))
    }

    /// How unlikely an example of `own` is for each sound, by that sound's spread, on the scale of
    /// a distance. The example is first taken out of its own sound, whose spread it has widened.
    pub(super) fn surprises(
        &self,
        example: MelSpectrum,
        own: HalfPhone,
    ) -> impl Iterator<Item = (HalfPhone, f32)> {
        self.phones.iter().map(move |(&phone, it)| {
            let distance = square(&it.spread.whiten(&difference(&example, &it.centre)));
            // By the Sherman-Morrison formula.
            let left = if phone == own { (1.0 - it.leverage * distance).max(0.05) } else { 1.0 };
            (phone, distance / left + left.ln() + it.spread.log_volume - self.pooled.log_volume)
        })
    }
}

/// The sums of products of some spectra about their median.
struct Scatter {
    centre: MelSpectrum,
    sums: Matrix,
    count: f32,
}

impl Scatter {
    fn of(spectra: &[MelSpectrum]) -> Self {
        let centre = median_spectrum(spectra);
        let mut sums = Matrix::default();
        for error in spectra.iter().map(|spectrum| difference(spectrum, &centre)) {
            for (row, factor) in sums.iter_mut().zip(error) {
                *row = array::from_fn(|band| row[band] + factor * error[band]);
            }
        }
        Self { centre, sums, count: spectra.len() as f32 }
    }
}

/// A covariance, as its lower Cholesky factor and the logarithm of its determinant.
struct Covariance {
    factor: Matrix,
    log_volume: f32,
}

impl Covariance {
    fn new(covariance: &Matrix) -> Self {
        let mut factor = Matrix::default();
        for row in 0..TIMBRE_BANDS {
            for column in 0..=row {
                let known: f32 = (0..column).map(|k| factor[row][k] * factor[column][k]).sum();
                let rest = covariance[row][column] - known;
                factor[row][column] = match row == column {
                    true => (rest.max(0.0) + LEAST_VARIANCE).sqrt(),
                    false => rest / factor[column][column],
                };
            }
        }
        let log_volume = (0..TIMBRE_BANDS).map(|band| 2.0 * factor[band][band].ln()).sum();
        Self { factor, log_volume }
    }

    fn whiten(&self, spectrum: &MelSpectrum) -> MelSpectrum {
        let mut point = MelSpectrum::default();
        for (band, row) in self.factor.iter().enumerate() {
            let known: f32 = row.iter().zip(&point[..band]).map(|(a, b)| a * b).sum();
            point[band] = (spectrum[band] - known) / row[band];
        }
        point
    }
}

fn mix(a: &Matrix, of_a: f32, b: &Matrix, of_b: f32) -> Matrix {
    array::from_fn(|row| array::from_fn(|column| of_a * a[row][column] + of_b * b[row][column]))
}

fn difference(a: &MelSpectrum, b: &MelSpectrum) -> MelSpectrum {
    array::from_fn(|band| a[band] - b[band])
}

fn square(vector: &MelSpectrum) -> f32 {
    vector.iter().map(|value| value * value).sum()
}

#[cfg(test)]
mod tests {
    use ovpack_format::Phoneme;

    use super::*;

    #[test]
    fn a_mislabelled_example_is_judged_by_the_others_and_not_by_the_widest_band() {
        let [a, i] =
            ["A", "i"].map(|it| HalfPhone { phoneme: Phoneme::named(it).unwrap(), is_last: true });
        // The sounds are 12 dB apart in band 0, and band 1 varies by far more within each.
        let example = |telling: f32, idle: f32| -> MelSpectrum {
            array::from_fn(|band| [telling, idle].get(band).copied().unwrap_or(0.0))
        };
        let sound = |it, level| (-10..10).map(move |n| (it, vec![example(level, 4.0 * n as f32)]));
        let stray = example(12.0, 30.0);
        let model =
            GaussianModel::fit(sound(a, 0.0).chain(sound(i, 12.0)).chain([(a, vec![stray])]));

        let surprises: Vec<_> = model.surprises(stray, a).map(|it| it.1).collect();
        assert!(surprises[0] > 40.0 && surprises[1] < 5.0, "{surprises:?}");
        let distances: Vec<_> = model.distances(&example(0.0, 30.0)).map(|it| it.1).collect();
        assert!(distances[0] < 3.0 && distances[1] > 20.0, "{distances:?}");
    }
}
