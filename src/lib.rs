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
    data "../docs/data.md"
    differences "../docs/differences.md"
    direct_style "../docs/direct-style.md"
    errors "../docs/errors.md"
    fixing_an_overflow "../docs/fixing-an-overflow.md"
    glossary "../docs/glossary.md"
    glue "../docs/glue.md"
    how_it_works "../docs/how-it-works.md"
    migrating "../docs/migrating.md"
    performance "../docs/performance.md"
    targets "../docs/targets.md"
    testing "../docs/testing.md"
    tour "../docs/tour.md"
}
