//! Voicebanks as users have them, each form as a small file made here.

mod archives;
mod audio;
mod bank;
mod damage;
mod encodings;
mod files;
mod labels;
mod limits;
mod lossy;
mod names;
mod oto;
mod real;
mod settings;
mod styles;
mod subbanks;
mod terms;
