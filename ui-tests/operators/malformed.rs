use kont::prelude::*;

#[cps(yields(u8))]
fn each_form() {
    reset!(1);
    here!(|a, b| a);
    catch!(|l| 1);
    shift!(|| 1);
    go!();
    yield_!(1, 2);
    c!();
    c!(1 + 2);
    tail!(3);
    n2c!(4);
    reset!(|| shift!(|k| k(1)));
    reset!(|| shift!(|rest| c!(rest(1))));
    let _ = C![u8];
}

fn main() {}
