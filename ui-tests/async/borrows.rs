use kont::prelude::*;

#[cps(throws(&'t str))]
async fn throws_a_local<'t>(_: &'t str) {
    let local = String::new();
    go!(&local)
}

#[cps(yields(&'t str))]
async fn yields_a_local<'t>(_: &'t str) {
    let local = String::new();
    yield_!(&local);
}

#[cps(yields(u8))]
async fn reads(_: &str) {}

fn main() {
    let _stream;
    {
        let text = String::new();
        _stream = reads(&text);
    }
}
