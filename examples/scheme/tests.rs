use super::*;

/// The program's value or error, from a thread of 256 KiB.
fn outcome(program: &str) -> String {
    let run = || run(&primitives::global_scope(), program).map_or_else(|e| e, |v| v.to_string());
    let small = std::thread::Builder::new().stack_size(256 << 10);
    std::thread::scope(|scope| small.spawn_scoped(scope, run).unwrap().join().unwrap())
}

#[test]
fn the_tour() {
    assert_eq!(outcome(include_str!("tour.scm")), "(#f 50000 zero (a b c d e))");
}

#[test]
fn closures_share_their_variables() {
    let program = "(define (counter n) (lambda () (set! n (+ n 1)) n))
                   (define tick (counter 10))
                   (cons (tick) (tick))";
    assert_eq!(outcome(program), "(11 . 12)");
}

/// Each call that has not ended holds a reference to its procedure.
#[test]
fn tail_calls_leave_nothing_behind() {
    let program = "(define (loop n) (if (= n 0) (yield loop) (let ((m (- n 1))) (begin (loop m)))))
             (define suspended (make-generator (lambda () (loop 1000))))
             (next suspended)";
    let scope = primitives::global_scope();
    let Ok(Value::Procedure(procedure)) = run(&scope, program) else { panic!("no yield") };
    // Its variable, the argument of the waiting `yield`, and this test.
    assert_eq!(std::rc::Rc::strong_count(&procedure), 3);
}

#[test]
fn an_escape_leaves_a_generator_and_an_inner_escape() {
    let program = "(call/ec (lambda (out)
                     (+ 1 (call/ec (lambda (in) (next (make-generator (lambda () (out 5)))))))))";
    assert_eq!(outcome(program), "5");
}

#[test]
fn bad_programs_get_their_line_and_cause() {
    for (program, message) in [
        ("1\n(+ 1\n", "line 2: a list or a quotation is not finished"),
        ("; old\r; new\r\nx", "line 3: x is not defined"),
        ("1\n\n)", "line 3: this `)` closes no list"),
        ("(+ 1\n 2.5)", "line 2: 2.5 is not a 64-bit integer"),
        ("(f 1)", "line 1: f is not defined"),
        ("(1 2)", "line 1: 1 is not a procedure"),
        ("(if)", "line 1: if: bad operands ()"),
        ("(car 1)", "line 1: car: bad arguments (1)"),
        ("(quotient 1 0)", "line 1: quotient: no 64-bit result for (1 0)"),
        ("((lambda (a b) a) 1)", "line 1: expected 2 arguments, found 1"),
        ("(error \"too big:\" 7)", "line 1: too big: 7"),
        ("(yield 1)", "line 1: yield: no generator is running"),
        ("((call/ec (lambda (k) k)) 1)", "line 1: this escape's call/ec has ended"),
    ] {
        assert_eq!(outcome(program), message);
    }
}

#[test]
fn the_repl_joins_lines_and_survives_errors() {
    let mut out = Vec::new();
    repl(&primitives::global_scope(), &b"(define x\n 2)\ny\n(* x 21)\n"[..], false, &mut out)
        .unwrap();
    assert_eq!(str::from_utf8(&out), Ok("error: line 1: y is not defined\n42\n"));
}

#[test]
fn deep_recursion() {
    let program = "(define (count n) (if (= n 0) 0 (+ 1 (count (- n 1))))) (count 100000)";
    assert_eq!(outcome(program), "100000");
}

#[test]
fn deep_syntax_and_data() {
    assert_eq!(outcome(&("(- ".repeat(20_001) + "1" + &")".repeat(20_001))), "-1");
    let nested = "(".repeat(20_000) + &")".repeat(20_000);
    assert!(outcome(&format!("'{nested}")) == nested);
}
