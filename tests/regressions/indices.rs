//! A place keeps its indices while a C call in a later index, or in a guard, is suspended.

use kont::prelude::*;

struct Board {
    cells: [[Vec<usize>; 2]; 2],
    numbers: [[[usize; 2]; 2]; 2],
}

#[cps]
impl Board {
    #[cps(yields(()))]
    fn one(&mut self) -> usize {
        yield_!(());
        1
    }

    #[cps(yields(()), pinned)]
    fn play(&mut self, i: usize) -> Vec<usize> {
        for value in 6..8 {
            self.numbers[i][self.one()][self.one()] = value;
        }
        self.numbers[i][i][self.one()] += 1;
        let read = self.numbers[1][i][self.one()];
        self.cells[i][self.one()].push(read);
        let mut row = [2, 3];
        let matched = match row[i] {
            found if self.one() > 5 => found + 100,
            found => found,
        };
        match row[i] {
            ref mut found if self.one() == 1 => *found = 4,
            _ => {}
        }
        let inside = here!(|| [[0, 0], [0, 5]][i][self.one()]);
        vec![self.cells[1][1][0], matched, row[1], inside]
    }
}

#[test]
fn indices_survive_a_suspension() {
    let mut board = Board { cells: Default::default(), numbers: Default::default() };
    let mut game = board.play(1);
    let mut state = game.start();
    while state == State::Yielded(()) {
        state = game.resume(());
    }
    assert_eq!(state, State::Complete(vec![8, 3, 4, 5]));
}

macro_rules! row {
    ($grid:expr, $row:expr) => {
        $grid[$row]
    };
}

macro_rules! same {
    ($value:expr) => {
        $value
    };
}

macro_rules! second {
    ($skipped:expr => $taken:expr) => {
        $taken
    };
}

const GRID: [[usize; 2]; 3] = [[10, 11], [20, 21], [30, 31]];

#[cps]
mod behind_macros {
    use super::*;

    fn one(n: u32) -> usize {
        if n == 0 { 1 } else { one(n - 1) }
    }

    #[cps(yields(()))]
    fn pause() -> usize {
        yield_!(());
        1
    }

    #[cps(yields(()))]
    pub fn read(grid: &[[usize; 2]], i: usize) -> [usize; 5] {
        let mut own = GRID;
        row!(own, i)[pause()] += row!(grid, i)[pause()];
        let matched = match row!(grid, i) {
            [first, _] if pause() == 1 => first,
            _ => 0,
        };
        let in_guard = matches!(i, 2 if grid[i][c!(pause())] == 31);
        let in_soup = second!(own[0][c!(one(1))] => own[i][c!(pause())]);
        [own[i][1], matched, usize::from(in_guard), in_soup, row!(grid, i)[one(3)]]
    }

    /// A borrow of the macro's value would not compile in any of these.
    pub fn no_borrow_fits(cells: &mut [usize], text: Option<String>) -> String {
        same!(cells)[one(1)] = 7;
        let mut own = [3, 4];
        let read = same!(own)[{
            own[1] = 5;
            one(1)
        }];
        match same!(text) {
            Some(text) if one(1) == 1 => format!("{text} {read} {}", cells[1]),
            _ => String::new(),
        }
    }
}

#[test]
fn indices_that_a_macro_writes_survive_too() {
    let mut game = behind_macros::read(&GRID, std::hint::black_box(2));
    let mut state = game.start();
    while state == State::Yielded(()) {
        state = game.resume(());
    }
    assert_eq!(state, State::Complete([62, 30, 1, 62, 31]));
    assert_eq!(behind_macros::no_borrow_fits(&mut [0, 0], Some("got".into())), "got 5 7");
}
