//! Generators and coroutines, after the ideas in genawaiter's documentation.

mod odd_numbers {
    use kont::prelude::*;

    #[test]
    fn odd_numbers_under_ten() {
        let mut odds = generator!(|| {
            let mut n = 1;
            while n < 10 {
                yield_!(n);
                n += 2;
            }
        });
        assert_eq!(odds.next(), Some(1));
        assert_eq!(odds.collect::<Vec<_>>(), [3, 5, 7, 9]);
    }
}

mod resume_arguments {
    use kont::prelude::*;

    #[cps(yields(()), resumes(&'static str))]
    fn printer(lines: &mut Vec<String>) {
        loop {
            let text = yield_!();
            lines.push(text.to_uppercase());
        }
    }

    #[test]
    fn each_resume_brings_a_line() {
        let mut lines = Vec::new();
        {
            let mut co = printer(&mut lines);
            co.start();
            co.resume("hello");
            co.resume("world");
        }
        assert_eq!(lines, ["HELLO", "WORLD"]);
    }
}

mod completion_value {
    use kont::prelude::*;
    use std::num::ParseIntError;

    #[cps(yields(i32))]
    fn total(text: &str) -> Result<i32, ParseIntError> {
        let mut sum = 0;
        for word in text.split_whitespace() {
            sum += word.parse::<i32>()?;
            yield_!(sum);
        }
        Ok(sum)
    }

    #[test]
    fn the_result_follows_the_items() {
        let mut co = total("4 6");
        assert_eq!(co.start(), State::Yielded(4));
        assert_eq!(co.resume(()), State::Yielded(10));
        assert_eq!(co.resume(()), State::Complete(Ok(10)));
    }
}

mod multiples {
    use kont::prelude::*;

    fn multiples(of: u32) -> Box<dyn Iterator<Item = u32>> {
        Box::new(generator!(move || {
            let mut current = of;
            loop {
                yield_!(current);
                current += of;
            }
        }))
    }

    #[cps(yields(u32))]
    fn merged(steps: &[u32]) {
        let mut sources: Vec<_> = steps.iter().map(|&step| multiples(step).peekable()).collect();
        loop {
            let least =
                sources.iter_mut().filter_map(|source| source.peek().copied()).min().unwrap();
            for source in &mut sources {
                source.next_if_eq(&least);
            }
            yield_!(least);
        }
    }

    #[test]
    fn multiples_of_three_or_five() {
        assert_eq!(merged(&[3, 5]).take(7).collect::<Vec<_>>(), [3, 5, 6, 9, 10, 12, 15]);
    }
}

mod read_lines {
    use kont::prelude::*;
    use std::io::{self, BufRead};

    #[cps(yields(io::Result<String>))]
    fn paragraphs(reader: impl BufRead) {
        let mut text = String::new();
        for line in reader.lines() {
            let line = line?;
            if line.is_empty() {
                yield_!(Ok(std::mem::take(&mut text)));
            } else {
                text += &line;
            }
        }
        yield_!(Ok(text));
    }

    #[test]
    fn bad_bytes_end_the_text() {
        let items: Vec<_> = paragraphs(&b"a\nb\n\n\xff\nc"[..]).map(Result::ok).collect();
        assert_eq!(items, [Some("ab".to_owned()), None]);
    }
}
