//! The timings as a bar chart of kont's time over its peer's, on a logarithmic axis.

use crate::timing::Timed;

const ROW_HEIGHT: usize = 22;
const WIDTH: usize = 900;

fn x(ratio: f64) -> f64 {
    640.0 + 56.0 * ratio.log2().clamp(-3.0, 3.8)
}

fn as_svg_text(markdown: &str) -> String {
    markdown.replace('`', "").replace('&', "&amp;").replace('<', "&lt;")
}

fn bar(index: usize, timed: &Timed) -> String {
    let (y, peer) = (40 + index * ROW_HEIGHT, timed.row.peer());
    let (ratio, title) = (timed.ratio(peer), as_svg_text(timed.row.title));
    let (left, right) = (x(ratio.min(1.0)), x(ratio.max(1.0)));
    let colour = if ratio <= 1.0 { "#2a7ab0" } else { "#d9822b" };
    format!(
        "<text x='10' y='{y}'>{title} <tspan fill='#666'>({peer})</tspan></text>\n\
         <rect x='{left:.0}' y='{}' width='{:.0}' height='14' fill='{colour}'/>\n\
         <text x='{:.0}' y='{y}'>{ratio:.2}</text>\n",
        y - 11,
        right - left,
        right + 5.0
    )
}

pub fn svg(all: &[Timed]) -> String {
    let (height, one) = (36 + all.len() * ROW_HEIGHT, x(1.0));
    let bars: String = all.iter().enumerate().map(|(index, timed)| bar(index, timed)).collect();
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' \
         font-family='sans-serif' font-size='12'>\n\
         <rect width='100%' height='100%' fill='white'/>\n\
         <text x='10' y='16' font-weight='bold'>kont's time over its peer's, on a log scale</text>\n\
         <text x='{one}' y='16' text-anchor='middle'>kont is faster | kont is slower</text>\n\
         {bars}<line x1='{one}' x2='{one}' y1='24' y2='{height}' stroke='black'/>\n</svg>\n"
    )
}
