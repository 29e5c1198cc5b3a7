//! What generated code calls for an `async fn` or a `send` generator.

mod bridge;
mod callees;
mod entries;
mod stream;

pub use bridge::{OnMachine, catching, deferred};
pub use callees::{AsyncTwin, SendTwin, local, send_unless_local, sendable_generator};
pub use entries::{future, resumable};
pub use stream::{FeatureStream, FusedStream, Stream, next, require, stream};

pub use crate::machine::task::{Body, Local, Sendable, TaskLabel, TaskYielder};
pub use crate::machine::task::{asking, emit, throw};
pub use core::convert::Infallible;
pub use core::marker::{Send, Unpin};
