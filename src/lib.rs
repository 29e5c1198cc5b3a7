//! Holds the examples and tests of the workspace. The library is `kont`, in `runtime/`.

/// Makes the code on each page of the manual a doctest.
macro_rules! manual {
    ($($name:ident $path:literal)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

manual! {
    readme "../README.md"
    annotations "../docs/annotations.md"
    asynchronous "../docs/async.md"
    calls "../docs/calls.md"
    control "../docs/control.md"
    direct_style "../docs/direct-style.md"
    data "../docs/data.md"
    errors "../docs/errors.md"
    glue "../docs/glue.md"
    migrating "../docs/migrating.md"
    targets "../docs/targets.md"
}
