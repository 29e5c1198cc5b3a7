//! Takes a fiber or a leaf, and gives the coroutine that an N entry returns.

use crate::machine::Resumable;
use core::fmt;

#[must_use = "a coroutine does nothing until it is started"]
pub struct InTurn<K>(pub(crate) K);

#[inline]
pub fn coroutine<K: Resumable>(body: K) -> InTurn<K> {
    InTurn(body)
}

impl<K: Resumable> fmt::Debug for InTurn<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Coroutine").field(&self.0.phase()).finish()
    }
}
