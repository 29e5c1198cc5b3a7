//! The data that the stages hand on, and the questions that can be asked of it.

mod call_graph;
mod data;
mod delimiters;
mod function;
mod glued;
pub mod names;
mod operations;
mod operator;
mod options;
mod parameters;
mod sided_types;
mod signature_glue;
mod stages;
mod surroundings;
mod survey;
mod unit;
mod written_out;
mod written_types;

pub use call_graph::*;
pub use data::*;
pub use delimiters::*;
pub use function::*;
pub use glued::*;
pub use names::Runtime;
pub use operations::*;
pub use operator::*;
pub use options::*;
pub use parameters::*;
pub use sided_types::*;
pub use signature_glue::*;
pub use stages::*;
pub use surroundings::*;
pub use survey::*;
pub use unit::*;
pub use written_out::*;
pub use written_types::*;
