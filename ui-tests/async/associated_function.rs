struct Store;

impl Store {
    #[kont::cps]
    async fn count(n: u32) -> u32 {
        if n == 0 { 0 } else { 1 + Store::count(n - 1).await }
    }
}

fn main() {}
