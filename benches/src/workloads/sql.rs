//! A published parser with one attribute on it, on ordinary SQL.

use crate::row::{KONT, Row};

const SQL: &str = "
    SELECT c.name, count(*) AS orders, sum(o.price * (1 - o.discount)) AS revenue
    FROM customers c JOIN orders o ON o.customer = c.id AND o.placed >= '2020-01-01'
    WHERE c.region IN ('north', 'east') AND (o.price > 100 OR o.priority = 1)
    GROUP BY c.name HAVING count(*) > 2 ORDER BY revenue DESC LIMIT 10;
    INSERT INTO audit (id, action, at) VALUES (1, 'login', now()), (2, 'logout', now());
    UPDATE stock SET amount = amount - 1 WHERE item = (SELECT id FROM items WHERE name LIKE 'bolt%');
    WITH recent AS (SELECT * FROM events WHERE at BETWEEN 10 AND 20)
    SELECT CASE WHEN kind = 1 THEN 'a' ELSE 'b' END, CAST(size AS INT) FROM recent;
    CREATE TABLE notes (id INT PRIMARY KEY, body TEXT NOT NULL, score DECIMAL(5, 2) DEFAULT 0);
";

/// The statements as the crate prints them, and the work to time.
macro_rules! contender {
    ($krate:ident) => {{
        let parse = |sql| {
            let dialect = $krate::dialect::GenericDialect;
            $krate::parser::Parser::parse_sql(&dialect, sql).expect("the text is SQL")
        };
        let printed = Vec::from_iter(parse(SQL).iter().map(ToString::to_string));
        (printed, move |sql| parse(sql).len() as u64)
    }};
}

pub fn row() -> Row {
    let ((printed, with_kont), (expected, plain)) =
        (contender!(annotated_sqlparser), contender!(sqlparser));
    assert_eq!(printed, expected);
    Row::new("sql", "sqlparser 0.52.0, with `#[cps]` on `impl Parser`", SQL.len() as u64)
        .with(KONT, SQL, with_kont)
        .with("the plain crate", SQL, plain)
}
