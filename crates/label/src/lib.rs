//! Labels a singer's recordings from their prompts.

#[doc(hidden)]
pub mod align;
