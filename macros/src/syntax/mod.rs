//! Helpers on tokens and syntax trees. They know Rust, and nothing of kont.

pub mod attributes;
pub mod edition;
pub mod elision;
pub mod expressions;
pub mod hygiene;
pub mod printing;
pub mod standard;
pub mod tokens;
pub mod types;
pub mod visit;
pub mod visit_mut;
