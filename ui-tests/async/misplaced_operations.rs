use kont::prelude::*;

#[cps]
mod visible {
    use kont::prelude::*;

    #[cps]
    pub async fn waits() {}

    pub fn plain() {
        c!(waits());
    }

    #[cps]
    async fn calls(future: std::future::Ready<()>) {
        c!(waits());
        c!(plain().await);
        c!(future.await);
    }
}

#[cps]
fn unseen_from_plain() {
    c!(visible::waits());
}

#[cps]
async fn unseen_is_not_async() {
    c!(visible::plain().await);
}

#[cps(local)]
async fn operators(label: Label<'_, u8>) {
    reset!(|| visible::waits().await);
    let _: u8 = shift!(|k| k.resume(1));
    let _: u8 = go!(label, 1);
    tail!(visible::waits().await)
}

#[cps(yields(u8))]
async fn yields_in_a_delimiter() {
    reset!(|| yield_!(1));
}

macro_rules! race {
    ($value:expr) => {
        async { $value }.await
    };
}

#[cps]
async fn in_a_macros_block() {
    race!(c!(visible::waits().await));
}

#[cps(throws(u8))]
async fn throws() {}

#[cps]
async fn lacks_the_effect() {
    c!(throws().await);
}

fn main() {}
