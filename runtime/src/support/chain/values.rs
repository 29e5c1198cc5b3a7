//! The methods of `Option`, `Result` and `bool`, over closures that are C code.
//!
//! Each has the generics and the parameters of std's in the same order, and so drops them alike.

/// The receiver of one link.
pub struct Links<V>(pub(super) V);

impl<T> Links<Option<T>> {
    #[inline]
    pub async fn map<U, F: AsyncFnOnce(T) -> U>(self, f: F) -> Option<U> {
        Some(f(self.0?).await)
    }

    #[inline]
    pub async fn map_or<U, F: AsyncFnOnce(T) -> U>(self, default: U, f: F) -> U {
        let Some(value) = self.0 else { return default };
        f(value).await
    }

    #[inline]
    pub async fn map_or_else<U, D, F>(self, default: D, f: F) -> U
    where
        D: AsyncFnOnce() -> U,
        F: AsyncFnOnce(T) -> U,
    {
        let Some(value) = self.0 else { return default().await };
        f(value).await
    }

    /// `map_or_else`, whose default is no closure literal.
    #[inline]
    pub async fn map_or_call<U, D: FnOnce() -> U, F: AsyncFnOnce(T) -> U>(
        self,
        default: D,
        f: F,
    ) -> U {
        let Some(value) = self.0 else { return default() };
        f(value).await
    }

    #[inline]
    pub async fn and_then<U, F: AsyncFnOnce(T) -> Option<U>>(self, f: F) -> Option<U> {
        f(self.0?).await
    }

    #[inline]
    pub async fn or_else<F: AsyncFnOnce() -> Option<T>>(self, f: F) -> Option<T> {
        if self.0.is_some() { self.0 } else { f().await }
    }

    #[inline]
    pub async fn unwrap_or_else<F: AsyncFnOnce() -> T>(self, f: F) -> T {
        let Some(value) = self.0 else { return f().await };
        value
    }

    #[inline]
    pub async fn ok_or_else<E, F: AsyncFnOnce() -> E>(self, f: F) -> Result<T, E> {
        let Some(value) = self.0 else { return Err(f().await) };
        Ok(value)
    }

    #[inline]
    pub async fn filter<F: AsyncFnOnce(&T) -> bool>(self, f: F) -> Option<T> {
        let value = self.0?;
        f(&value).await.then_some(value)
    }

    #[inline]
    pub async fn inspect<F: AsyncFnOnce(&T)>(self, f: F) -> Option<T> {
        f(self.0.as_ref()?).await;
        self.0
    }

    #[inline]
    pub async fn is_some_and(self, f: impl AsyncFnOnce(T) -> bool) -> bool {
        let Some(value) = self.0 else { return false };
        f(value).await
    }

    #[inline]
    pub async fn is_none_or(self, f: impl AsyncFnOnce(T) -> bool) -> bool {
        let Some(value) = self.0 else { return true };
        f(value).await
    }
}

impl<T, E> Links<Result<T, E>> {
    #[inline]
    pub async fn map<U, F: AsyncFnOnce(T) -> U>(self, f: F) -> Result<U, E> {
        Ok(f(self.0?).await)
    }

    #[inline]
    pub async fn map_or<U, F: AsyncFnOnce(T) -> U>(self, default: U, f: F) -> U {
        let Ok(value) = self.0 else { return default };
        f(value).await
    }

    #[inline]
    pub async fn map_or_else<U, D, F>(self, default: D, f: F) -> U
    where
        D: AsyncFnOnce(E) -> U,
        F: AsyncFnOnce(T) -> U,
    {
        match self.0 {
            Ok(value) => f(value).await,
            Err(error) => default(error).await,
        }
    }

    /// `map_or_else`, whose default is no closure literal.
    #[inline]
    pub async fn map_or_call<U, D: FnOnce(E) -> U, F: AsyncFnOnce(T) -> U>(
        self,
        default: D,
        f: F,
    ) -> U {
        match self.0 {
            Ok(value) => f(value).await,
            Err(error) => default(error),
        }
    }

    #[inline]
    pub async fn map_err<U, F: AsyncFnOnce(E) -> U>(self, f: F) -> Result<T, U> {
        match self.0 {
            Ok(value) => Ok(value),
            Err(error) => Err(f(error).await),
        }
    }

    #[inline]
    pub async fn and_then<U, F: AsyncFnOnce(T) -> Result<U, E>>(self, f: F) -> Result<U, E> {
        f(self.0?).await
    }

    #[inline]
    pub async fn or_else<U, F: AsyncFnOnce(E) -> Result<T, U>>(self, f: F) -> Result<T, U> {
        match self.0 {
            Ok(value) => Ok(value),
            Err(error) => f(error).await,
        }
    }

    #[inline]
    pub async fn unwrap_or_else<F: AsyncFnOnce(E) -> T>(self, f: F) -> T {
        match self.0 {
            Ok(value) => value,
            Err(error) => f(error).await,
        }
    }

    #[inline]
    pub async fn inspect<F: AsyncFnOnce(&T)>(self, f: F) -> Result<T, E> {
        if let Ok(value) = &self.0 {
            f(value).await;
        }
        self.0
    }

    #[inline]
    pub async fn is_ok_and(self, f: impl AsyncFnOnce(T) -> bool) -> bool {
        let Ok(value) = self.0 else { return false };
        f(value).await
    }

    #[inline]
    pub async fn is_err_and(self, f: impl AsyncFnOnce(E) -> bool) -> bool {
        let Err(error) = self.0 else { return false };
        f(error).await
    }
}

impl Links<bool> {
    #[inline]
    pub async fn then<T, F: AsyncFnOnce() -> T>(self, f: F) -> Option<T> {
        if self.0 { Some(f().await) } else { None }
    }
}
