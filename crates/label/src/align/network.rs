//! The starting model: a time-delay neural network (Waibel and others, 1989) that gives each frame
//! the probability of each class of sound, and that of a boundary. `training/aligner` makes it.
//!
//! Its file holds a line with the classes' names, and their priors. Each layer follows: a byte
//! each for its taps, dilation, inputs and outputs; a scale and then a bias for each output; and
//! the weights as signed bytes, by tap, input and output. Other numbers are little-endian `f32`.

use std::sync::LazyLock;

use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, Array3, s};

pub(super) static NETWORK: LazyLock<Network> =
    LazyLock::new(|| Network::parse(include_bytes!("network.bin")));

/// The input covers this many decibels below the loud level.
const RANGE_DB: f32 = 80.0;

pub(super) struct Network {
    pub names: Vec<&'static str>,
    /// The share of each class in the training data.
    pub priors: Vec<f32>,
    layers: Vec<Layer>,
}

struct Layer {
    dilation: usize,
    /// By tap, input and output.
    weights: Array3<f32>,
    biases: Array1<f32>,
}

impl Network {
    fn parse(file: &'static [u8]) -> Self {
        let line = file.iter().position(|&byte| byte == b'\n').expect("the file names its classes");
        let names = str::from_utf8(&file[..line]).expect("the names are text");
        let names: Vec<&str> = names.split(' ').collect();
        let mut rest = &file[line + 1..];
        let priors = read_floats(&mut rest, names.len());
        let mut layers = Vec::new();
        while let Some(shape) = rest.split_off(..4) {
            let [taps, dilation, inputs, outputs] = std::array::from_fn(|n| usize::from(shape[n]));
            let scales = read_floats(&mut rest, outputs);
            let biases = read_floats(&mut rest, outputs).into();
            let bytes = rest.split_off(..taps * inputs * outputs).expect("the file is whole");
            let weights = Array3::from_shape_fn((taps, inputs, outputs), |(tap, input, output)| {
                let byte = bytes[(tap * inputs + input) * outputs + output];
                f32::from(byte.cast_signed()) * scales[output]
            });
            layers.push(Layer { dilation, weights, biases });
        }
        Self { names, priors, layers }
    }

    /// How many frames an output depends on, on each side of its own.
    pub(super) fn context(&self) -> usize {
        self.layers.iter().map(Layer::context).sum()
    }

    /// The logit of each class, and last that of a boundary at the frame's start, for all but
    /// [`Self::context`] frames at each end. `levels` are in decibels above the loud level.
    pub(super) fn logits(&self, levels: Array2<f32>) -> Array2<f32> {
        let (last, hidden) = self.layers.split_last().expect("the network has layers");
        let mut rows = levels.mapv_into(|level| level.max(-RANGE_DB) * (4.0 / RANGE_DB) + 2.0);
        for (index, layer) in hidden.iter().enumerate() {
            let mut output = layer.convolve(&rows).mapv_into(|sum| sum.max(0.0));
            if index > 0 {
                output += &rows.slice(s![layer.context()..layer.context() + output.nrows(), ..]);
            }
            rows = output;
        }
        last.convolve(&rows)
    }
}

impl Layer {
    fn context(&self) -> usize {
        self.weights.dim().0 / 2 * self.dilation
    }

    fn convolve(&self, rows: &Array2<f32>) -> Array2<f32> {
        let frames = rows.nrows() - 2 * self.context();
        let mut sums = Array2::zeros((frames, self.biases.len())) + &self.biases;
        for (tap, weights) in self.weights.outer_iter().enumerate() {
            let first = tap * self.dilation;
            general_mat_mul(
                1.0,
                &rows.slice(s![first..first + frames, ..]),
                &weights,
                1.0,
                &mut sums,
            );
        }
        sums
    }
}

fn read_floats(rest: &mut &[u8], count: usize) -> Vec<f32> {
    let bytes = rest.split_off(..4 * count).expect("the file is whole");
    bytes.as_chunks().0.iter().map(|&each| f32::from_le_bytes(each)).collect()
}
