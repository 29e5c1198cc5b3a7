//! A recursive-descent JSON parser and printer (RFC 8259) that no nesting overflows.
//!
//! `#[cps]` on one type and two impl blocks is all that sets it apart from a plain one.
//!
//! ```text
//! cargo run --example json              # a document nested 1,000,000 deep
//! cargo run --example json -- FILE      # prints FILE without its white space; `-` is standard input
//! ```

use kont::cps;
use std::fmt::{self, Display, Formatter, Write as _};
use std::io::{self, Read, Write as _};
use std::process::ExitCode;

#[cps(drop)]
#[derive(Clone, Debug, PartialEq)]
pub enum Json {
    Null,
    Bool(bool),
    /// As written, so that no digit is lost.
    Number(String),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

#[derive(Debug)]
pub struct Error {
    line: usize,
    column: usize,
    cause: String,
}

impl Error {
    /// An error just after the text `before`. Columns count characters.
    fn after(before: &str, cause: impl Into<String>) -> Self {
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        let (line, column) = (before.matches('\n').count() + 1, last_line.chars().count() + 1);
        Self { line, column, cause: cause.into() }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.cause)
    }
}

pub fn parse(bytes: &[u8]) -> Result<Json, Error> {
    let mut parser = Parser { text: decode(bytes)?, at: 0 };
    let value = parser.value()?;
    match parser.token() {
        None => Ok(value),
        Some(_) => Err(parser.expected("the end of the input")),
    }
}

fn decode(bytes: &[u8]) -> Result<&str, Error> {
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, ..] | [_, 0, ..] = bytes {
        return Err(Error::after("", "this looks like UTF-16 or UTF-32: save it as UTF-8"));
    }
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    str::from_utf8(bytes).map_err(|error| {
        let before = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        Error::after(&before, "invalid UTF-8: save the file as UTF-8")
    })
}

struct Parser<'t> {
    text: &'t str,
    at: usize,
}

#[cps]
impl Parser<'_> {
    fn value(&mut self) -> Result<Json, Error> {
        match self.token() {
            Some(b'[') => self.array(),
            Some(b'{') => self.object(),
            Some(b'"') => self.string().map(Json::String),
            Some(b'-' | b'0'..=b'9') => self.number(),
            Some(b't') if self.eat_word("true") => Ok(Json::Bool(true)),
            Some(b'f') if self.eat_word("false") => Ok(Json::Bool(false)),
            Some(b'n') if self.eat_word("null") => Ok(Json::Null),
            _ => Err(self.expected("a value")),
        }
    }

    fn array(&mut self) -> Result<Json, Error> {
        self.at += 1;
        let mut items = Vec::new();
        while !self.eat_token(b']') {
            if !items.is_empty() {
                self.expect(b',', "`,` or `]`")?;
            }
            items.push(self.value()?);
        }
        Ok(Json::Array(items))
    }

    fn object(&mut self) -> Result<Json, Error> {
        self.at += 1;
        let mut members = Vec::new();
        while !self.eat_token(b'}') {
            if !members.is_empty() {
                self.expect(b',', "`,` or `}`")?;
            }
            let key = self.string()?;
            self.expect(b':', "`:`")?;
            members.push((key, self.value()?));
        }
        Ok(Json::Object(members))
    }
}

/// The tokens, which do not recurse.
impl Parser<'_> {
    fn number(&mut self) -> Result<Json, Error> {
        let start = self.at;
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        } else if let Some(b'0'..=b'9') = self.peek() {
            return Err(self.error("a number may not have a leading zero"));
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            self.at += usize::from(matches!(self.peek(), Some(b'+' | b'-')));
            self.digits()?;
        }
        Ok(Json::Number(self.text[start..self.at].to_owned()))
    }

    fn digits(&mut self) -> Result<(), Error> {
        match self.take_while(|byte| byte.is_ascii_digit()) {
            "" => Err(self.expected("a digit")),
            _ => Ok(()),
        }
    }

    fn string(&mut self) -> Result<String, Error> {
        self.expect(b'"', "a string in double quotes")?;
        let mut string = String::new();
        loop {
            string.push_str(self.take_while(|byte| !needs_escape(byte)));
            if self.eat(b'"') {
                return Ok(string);
            } else if self.eat(b'\\') {
                string.push(self.escape()?);
            } else {
                return Err(self.expected("a closing `\"` or an escape"));
            }
        }
    }

    fn escape(&mut self) -> Result<char, Error> {
        if self.eat(b'u') {
            return self.unicode_escape();
        }
        let escaped = match self.peek() {
            Some(byte @ (b'"' | b'\\' | b'/')) => char::from(byte),
            Some(b'b') => '\x08',
            Some(b'f') => '\x0C',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            _ => return Err(self.expected("one of `\"\\/bfnrtu` after a backslash")),
        };
        self.at += 1;
        Ok(escaped)
    }

    fn unicode_escape(&mut self) -> Result<char, Error> {
        let before = &self.text[..self.at - r"\u".len()];
        let first = self.code_unit()?;
        let is_high = (0xD800..0xDC00).contains(&first);
        let second = if is_high && self.eat_word(r"\u") { Some(self.code_unit()?) } else { None };
        let decoded = char::decode_utf16([first].into_iter().chain(second)).next();
        decoded.and_then(Result::ok).ok_or_else(|| Error::after(before, "an unpaired surrogate"))
    }

    fn code_unit(&mut self) -> Result<u16, Error> {
        (0..4).try_fold(0, |unit, _| {
            let digit = self.peek().and_then(|byte| char::from(byte).to_digit(16));
            let digit = digit.ok_or_else(|| self.expected("a hexadecimal digit"))?;
            self.at += 1;
            Ok(unit << 4 | digit as u16)
        })
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Skips white space, and peeks.
    fn token(&mut self) -> Option<u8> {
        while let Some(b' ' | b'\t' | b'\n' | b'\r') = self.peek() {
            self.at += 1;
        }
        self.peek()
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &str {
        let start = self.at;
        self.at += self.text.as_bytes()[start..].iter().take_while(|&&byte| wanted(byte)).count();
        &self.text[start..self.at]
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn eat_token(&mut self, byte: u8) -> bool {
        self.token();
        self.eat(byte)
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let found = self.text[self.at..].starts_with(word);
        self.at += if found { word.len() } else { 0 };
        found
    }

    fn expect(&mut self, byte: u8, what: &str) -> Result<(), Error> {
        if self.eat_token(byte) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn expected(&self, what: &str) -> Error {
        self.error(match self.text[self.at..].chars().next() {
            Some(found) => format!("expected {what}, found {found:?}"),
            None => format!("expected {what}, found the end of the input"),
        })
    }

    fn error(&self, cause: impl Into<String>) -> Error {
        Error::after(&self.text[..self.at], cause)
    }
}

#[cps]
impl Json {
    fn print(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Json::Null => f.write_str("null"),
            Json::Bool(value) => value.fmt(f),
            Json::Number(digits) => f.write_str(digits),
            Json::String(string) => print_string(string, f),
            Json::Array(items) => {
                f.write_char('[')?;
                for (index, item) in items.iter().enumerate() {
                    f.write_str(if index == 0 { "" } else { "," })?;
                    Self::print(item, f)?;
                }
                f.write_char(']')
            }
            Json::Object(members) => {
                f.write_char('{')?;
                for (index, (key, value)) in members.iter().enumerate() {
                    f.write_str(if index == 0 { "" } else { "," })?;
                    print_string(key, f)?;
                    f.write_char(':')?;
                    Self::print(value, f)?;
                }
                f.write_char('}')
            }
        }
    }
}

impl Display for Json {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.print(f)
    }
}

fn print_string(mut rest: &str, f: &mut Formatter<'_>) -> fmt::Result {
    f.write_char('"')?;
    while let Some(at) = rest.bytes().position(needs_escape) {
        f.write_str(&rest[..at])?;
        match rest.as_bytes()[at] {
            b'\n' => f.write_str(r"\n"),
            b'\r' => f.write_str(r"\r"),
            b'\t' => f.write_str(r"\t"),
            byte @ (b'"' | b'\\') => write!(f, r"\{}", char::from(byte)),
            byte => write!(f, r"\u{byte:04x}"),
        }?;
        rest = &rest[at + 1..];
    }
    f.write_str(rest)?;
    f.write_char('"')
}

fn needs_escape(byte: u8) -> bool {
    matches!(byte, b'"' | b'\\' | ..0x20)
}

fn round_trip_deep_document() -> Result<(), String> {
    const DEPTH: usize = 1_000_000;
    let text = r#"[{"a":"#.repeat(DEPTH / 2) + "null" + &"}]".repeat(DEPTH / 2);
    if parse(text.as_bytes()).map_err(|error| error.to_string())?.to_string() != text {
        return Err("the printed document differs from the parsed one".into());
    }
    println!("parsed and printed back a document nested {DEPTH} deep ({} bytes)", text.len());
    Ok(())
}

fn print_file(path: &std::path::Path) -> Result<(), String> {
    let mut bytes = Vec::new();
    let read = match path.to_str() {
        Some("-") => io::stdin().read_to_end(&mut bytes).map(|_| bytes),
        _ => std::fs::read(path),
    };
    let failed = |cause: &dyn Display| format!("{}: {cause}", path.display());
    let json = parse(&read.map_err(|error| failed(&error))?).map_err(|error| failed(&error))?;
    let mut out = io::BufWriter::new(io::stdout().lock());
    match writeln!(out, "{json}").and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.to_string()),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let outcome = match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [] => round_trip_deep_document(),
        [path] => print_file(path.as_ref()),
        _ => Err("usage: json [FILE | -]".into()),
    };
    let Err(message) = outcome else { return ExitCode::SUCCESS };
    eprintln!("{message}");
    ExitCode::FAILURE
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_what_it_parsed() {
        let text = "\u{FEFF} { \"a\" : [ -0.5E+3, true, false, null, [ ], { } ] ,\r\n \"\": 10 } ";
        let printed = r#"{"a":[-0.5E+3,true,false,null,[],{}],"":10}"#;
        assert_eq!(parse(text.as_bytes()).unwrap().to_string(), printed);
    }

    #[test]
    fn escapes() {
        let json = parse(br#""\"\\\/\b\f\n\r\t\u00e9\uD83D\ude00""#).unwrap();
        assert_eq!(json, Json::String("\"\\/\x08\x0C\n\r\té😀".into()));
        assert_eq!(json.to_string(), r#""\"\\/\u0008\u000c\n\r\té😀""#);
    }

    #[test]
    fn errors_give_their_place_and_cause() {
        let cases: &[(&[u8], &str)] = &[
            (b"", "line 1, column 1: expected a value, found the end of the input"),
            (b"[1,\n ]", "line 2, column 2: expected a value, found ']'"),
            (b"[1 2]", "line 1, column 4: expected `,` or `]`, found '2'"),
            (b"{a:1}", "line 1, column 2: expected a string in double quotes, found 'a'"),
            ("\"é\" x".as_bytes(), "line 1, column 5: expected the end of the input, found 'x'"),
            (b"01", "line 1, column 2: a number may not have a leading zero"),
            (b"1.e", "line 1, column 3: expected a digit, found 'e'"),
            (b"\"\t\"", r#"line 1, column 2: expected a closing `"` or an escape, found '\t'"#),
            (br#""\ud800x""#, "line 1, column 2: an unpaired surrogate"),
            (b"\"caf\xE9\"", "line 1, column 5: invalid UTF-8: save the file as UTF-8"),
            (b"[\0]\0", "line 1, column 1: this looks like UTF-16 or UTF-32: save it as UTF-8"),
        ];
        for (text, message) in cases {
            assert_eq!(parse(text).unwrap_err().to_string(), *message);
        }
    }

    #[test]
    fn deep_documents_on_a_small_thread() {
        let run = || {
            round_trip_deep_document().unwrap();
            assert_eq!(parse(&[b'['; 1_000_000]).unwrap_err().column, 1_000_001);
        };
        std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
    }
}
