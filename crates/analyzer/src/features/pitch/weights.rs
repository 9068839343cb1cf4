//! The pitch network's weights. `cargo xtask train` writes this file.

/// For each neuron: the weights of the bins below and above, and a bias.
pub(super) const HIDDEN: [[f32; 3]; 4] = [
    [0.19045, -1.44915, 0.712],
    [0.29033, 1.74345, -0.8512],
    [1.47207, -0.22034, -0.67432],
    [-1.78828, -0.2386, 0.83561],
];
pub(super) const OUTPUT: [f32; 4] = [-1.15719, -0.88309, -1.22913, -0.9338];
pub(super) const OUTPUT_BIAS: f32 = 0.01659;
