//! Attempts to break a task from safe code, through the macros and through what they call.
//!
//! Values own heap memory and destructors read what they borrow, so that a memory checker sees a
//! mistake that the assertions miss. Those that must not compile are in `ui-tests/async/`.

use crate::common::{logged, on_a_small_stack, panic_message};
use crate::executor::*;
use crate::support::{Bomb, FOREIGN, Owner, Reader, STALE, aborts_with, owner, poll_once};
use kont::__private::task::{self, TaskLabel, TaskYielder};
use kont::__private::{Absent, Fx, PURE, Pure, Resumable};
use kont::prelude::*;
use std::cell::{Cell, RefCell};
use std::future::{pending, poll_fn};
use std::mem::{ManuallyDrop, forget};
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::sync::{Mutex, mpsc};
use std::task::{Context, Poll, Waker};
use std::thread::{self, ThreadId};

/// Runs `body` as the outermost frame of a task that is `Send`.
fn as_a_task<F: Future + Send>(body: F) -> impl Future<Output = F::Output> + Send + Unpin {
    task::future(task::send_unless_local::<_, Pure, false, _, _>(|_| body, F::poll))
}

/// Lends each frame's value to the next, and waits in the innermost.
#[cps]
pub async fn lends(n: u32, lent: &Owner) -> u32 {
    let (_reader, own) = (Reader(lent), owner(n));
    if n == 0 {
        tick().await;
        return *lent.0;
    }
    lends(n - 1, &own).await
}

#[cps(local)]
async fn holds_an_rc() -> u32 {
    let shared = Rc::new(1);
    tick().await;
    *shared
}

#[cps]
async fn returns_an_rc() -> Rc<u32> {
    tick().await;
    Rc::new(1)
}

/// `Send` whatever it holds, which only its own thread can reach or drop.
struct Bound<T>(ManuallyDrop<T>, ThreadId);

#[allow(unsafe_code)]
// SAFETY: each use of the value checks the thread.
unsafe impl<T> Send for Bound<T> {}

impl<T> Bound<T> {
    fn new(value: T) -> Self {
        Self(ManuallyDrop::new(value), thread::current().id())
    }
}

#[allow(unsafe_code)]
impl<F: Future> Future for Bound<F> {
    type Output = F::Output;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        assert_eq!(self.1, thread::current().id());
        // SAFETY: the value is dropped in place.
        unsafe { self.map_unchecked_mut(|this| &mut *this.0) }.poll(context)
    }
}

#[allow(unsafe_code)]
impl<T> Drop for Bound<T> {
    fn drop(&mut self) {
        if self.1 != thread::current().id() {
            std::process::abort();
        }
        // SAFETY: this is its only drop.
        unsafe { ManuallyDrop::drop(&mut self.0) };
    }
}

#[test]
fn a_wrapper_cannot_smuggle_a_local_frame_into_a_task_that_is_send() {
    let smuggler = as_a_task(async { Bound::new(PURE.wait_for(_cps_holds_an_rc())).await });
    assert!(panic_message(|| block_on(smuggler)).contains(FOREIGN));
}

#[test]
fn a_result_that_is_left_lying_never_reaches_another_thread() {
    let mut future = as_a_task(async {
        let mut call = pin!(PURE.wait_for(_cps_returns_an_rc()));
        assert!(poll_once(call.as_mut()).await.is_pending());
        // The callee returns during the first, and the task can change thread during the second.
        tick().await;
        tick().await;
        poll_once(call).await.is_ready()
    });
    assert!(poll(&mut future).is_pending() && poll(&mut future).is_pending());
    assert!(!hop(future).unwrap());
}

#[test]
fn an_awaiter_outside_its_frame_does_not_start() {
    let leaks = as_a_task(async {
        let lent = owner(9);
        let mut call = Box::pin(PURE.wait_for(_cps_lends(1, &lent)));
        _ = poll_once(call.as_mut()).await;
        forget(call);
    });
    assert!(panic_message(|| block_on(leaks)).contains(FOREIGN));
    assert!(panic_message(|| block_on(PURE.wait_for(_cps_lends(1, &owner(8))))).contains(FOREIGN));
    assert_eq!(logged(), "9 8");
}

#[test]
fn an_awaiter_that_is_dropped_before_its_callee_aborts() {
    aborts_with("dropped while its callee", || {
        block_on(as_a_task(async {
            let lent = owner(9);
            _ = poll_once(pin!(PURE.wait_for(_cps_lends(1, &lent)))).await;
        }));
    });
}

#[test]
fn two_callees_of_one_frame_abort() {
    aborts_with("two C calls", || {
        block_on(as_a_task(async {
            let lent = owner(9);
            let (first, second) = (
                pin!(PURE.wait_for(_cps_lends(0, &lent))),
                pin!(PURE.wait_for(_cps_lends(0, &lent))),
            );
            _ = (poll_once(first).await, poll_once(second).await);
        }));
    });
}

#[test]
fn a_body_that_claims_to_be_flat_gets_no_callee() {
    let body = async { PURE.wait_for(_cps_lends(0, &owner(1))).await };
    let liar = task::future(task::send_unless_local::<_, Pure, true, _, _>(|_| body, Future::poll));
    assert!(panic_message(|| block_on(liar)).contains(FOREIGN));
}

#[test]
fn a_future_that_is_leaked_half_polled_never_runs_again() {
    let lent = owner(9);
    let mut future = Box::pin(lends(3, &lent));
    assert!(poll(&mut future).is_pending());
    forget(future);
    drop(lent);
    assert_eq!(block_on(lends(1, &owner(8))), 1);
    assert_eq!(logged(), "9 0 read1 1 read8 8");
}

#[test]
fn frames_drop_innermost_first_on_another_thread_after_theirs_has_ended() {
    let lent = owner(9);
    let mut future = Box::pin(lends(2, &lent));
    thread::scope(|scope| assert!(scope.spawn(|| poll(&mut future)).join().unwrap().is_pending()));
    let log = thread::scope(|scope| scope.spawn(|| (drop(future), logged()).1).join().unwrap());
    assert_eq!(log, "0 read1 1 read2 2 read9");
}

#[test]
fn another_thread_can_wake_by_the_lent_waker_but_cannot_call_with_it() {
    let future = as_a_task(async {
        let lent = owner(9);
        let (mut call, mut is_woken) = (pin!(PURE.wait_for(_cps_lends(0, &lent))), false);
        poll_fn(|context| {
            if std::mem::replace(&mut is_woken, true) {
                return Poll::Ready(());
            }
            let waker = context.waker();
            let calls = || _ = call.as_mut().poll(&mut Context::from_waker(waker));
            thread::scope(|scope| {
                scope.spawn(|| waker.wake_by_ref()).join().unwrap();
                scope.spawn(|| drop(waker.clone())).join().unwrap();
                scope.spawn(|| assert!(panic_message(calls).contains(FOREIGN))).join().unwrap();
            });
            Poll::Pending
        })
        .await;
        call.await
    });
    assert_eq!(block_on(future), 9);
}

#[test]
fn another_thread_can_poll_with_the_lent_waker_while_the_frame_calls() {
    let future = as_a_task(async {
        let lent = owner(9);
        let (mut call, mut beside) = (pin!(PURE.wait_for(_cps_lends(2, &lent))), Vec::new());
        let result = poll_fn(|context| {
            let waker = context.waker();
            let polls = || pin!(lends(1, &lent)).poll(&mut Context::from_waker(waker));
            thread::scope(|scope| {
                let (other, polled) = (scope.spawn(polls), call.as_mut().poll(context));
                beside.push(other.join().unwrap());
                polled
            })
        });
        (result.await, beside)
    });
    assert_eq!(block_on(future), (1, vec![Poll::Pending; 2]));
}

#[cps]
async fn hands_out_wakers(n: u32, wakers: &mpsc::Sender<Waker>) {
    if n > 0 {
        // An N call, so that one task is inside another.
        n!(hands_out_wakers(n - 1, wakers).await);
    }
    let mut has_sent = false;
    poll_fn(|context| {
        wakers.send(context.waker().clone()).unwrap();
        if std::mem::replace(&mut has_sent, true) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
}

#[test]
fn a_clone_of_the_waker_outlives_the_poll_and_the_task() {
    let (sender, wakers) = mpsc::channel::<Waker>();
    let waking = thread::spawn(|| Vec::from_iter(wakers.into_iter().inspect(Waker::wake_by_ref)));
    block_on(hands_out_wakers(5, &sender));
    drop(sender);
    let wakers = waking.join().unwrap();
    assert_eq!(wakers.len(), 12);
    wakers.into_iter().for_each(Waker::wake);
}

#[test]
fn the_names_of_one_task_do_not_work_in_another() {
    type Effects<T> = Fx<Absent, TaskLabel<T>, TaskYielder<T, T>>;
    let stolen = Mutex::new(None);
    let steal = |names| {
        *stolen.lock().unwrap() = Some(names);
        async {}
    };
    _ = task::resumable(task::sendable_generator::<_, Effects<usize>, false, _, _>(
        steal,
        Future::poll,
    ))
    .begin();
    let Fx(_, label, yielder) = stolen.lock().unwrap().unwrap();
    for throws in [false, true] {
        let body = async move {
            if throws { task::throw(label, 1).await } else { _ = task::emit(yielder, 1).await }
        };
        let twin =
            task::sendable_generator::<_, Effects<Box<u8>>, false, _, _>(|_| body, Future::poll);
        assert!(panic_message(|| task::resumable(twin).begin()).contains(STALE));
    }
    assert!(panic_message(|| block_on(as_a_task(task::throw::<_, ()>(label, 1)))).contains(STALE));
}

macro_rules! smuggle_await {
    () => {
        tick().await
    };
}

#[cps(yields(u32), send)]
fn waits_in_secret() {
    let _held = owner(1);
    smuggle_await!();
}

#[test]
fn a_generator_cannot_wait() {
    let mut items = waits_in_secret();
    assert!(panic_message(|| items.next()).contains(FOREIGN));
    assert_eq!((logged().as_str(), items.next()), ("1", None));
}

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    InBody,
    InDestructor,
}

#[cps]
async fn faulty(n: u32, lent: &Owner, fault: Fault) -> Owner {
    let (_reader, own) = (Reader(lent), owner(n));
    let _bomb = (n == 1 && fault == Fault::InDestructor).then(|| Bomb);
    if n > 0 {
        return faulty(n - 1, &own, fault).await;
    }
    tick().await;
    assert!(fault != Fault::InBody, "bomb");
    owner(7)
}

#[test]
fn a_panic_drops_each_frame_once_and_ends_the_task() {
    let lent = owner(9);
    for (fault, is_polled_again) in
        [(Fault::InBody, true), (Fault::InDestructor, true), (Fault::InDestructor, false)]
    {
        let mut future = task::future(_cps_faulty(2, &lent, fault));
        assert!(poll(&mut future).is_pending());
        if is_polled_again {
            assert_eq!(panic_message(|| poll(&mut future)), "bomb");
            assert!(panic_message(|| poll(&mut future)).contains("polled after its end"));
        } else {
            assert_eq!(panic_message(|| drop(future)), "bomb");
        }
        // As in plain Rust, a result leaks if a destructor panics while it is being returned.
        assert_eq!(logged().replace("7 ", ""), "0 read1 1 read2 2 read9");
    }
    assert_eq!(*block_on(faulty(2, &lent, Fault::None)).0, 7);
}

#[test]
fn a_future_can_run_and_drop_while_its_thread_ends() {
    struct AtExit(Pin<Box<dyn Future<Output = u32>>>, mpsc::Sender<bool>);
    impl Drop for AtExit {
        fn drop(&mut self) {
            self.1.send(poll(&mut self.0).is_pending()).unwrap();
        }
    }

    #[cps]
    async fn stuck(n: u32) -> u32 {
        tick().await;
        if n == 0 { pending().await } else { *Box::new(1) + stuck(n - 1).await }
    }

    thread_local!(static LAST: RefCell<Option<AtExit>> = const { RefCell::new(None) });
    let (sender, receiver) = mpsc::channel();
    let start = || {
        LAST.set(Some(AtExit(Box::pin(stuck(5)), sender)));
        LAST.with_borrow_mut(|it| (0..3).for_each(|_| _ = poll(&mut it.as_mut().unwrap().0)));
    };
    thread::spawn(start).join().unwrap();
    assert!(receiver.recv().unwrap());
}

#[repr(align(256))]
struct Aligned(Cell<u8>);

#[cps]
async fn bulky(n: u32) -> [u8; 6000] {
    let (aligned, mut bytes) = (Aligned(Cell::new(1)), [0; 6000]);
    if n > 0 {
        bytes = bulky(n - 1).await;
    }
    tick().await;
    assert!((&raw const aligned).is_aligned());
    bytes[5999] = bytes[5999].wrapping_add(aligned.0.get());
    bytes
}

#[test]
fn large_and_aligned_frames_fit_a_small_stack() {
    assert_eq!(on_a_small_stack(|| block_on(bulky(199))[5999]), 200);
}

#[cfg(feature = "grow-stack")]
#[test]
fn deep_tasks_that_own_tasks_drop_without_overflow() {
    type Boxed = Pin<Box<dyn Future<Output = ()> + Send>>;

    #[cps]
    async fn owns(_inner: Boxed) {
        tick().await;
    }

    on_a_small_stack(|| {
        let mut future: Boxed = Box::pin(async {});
        for n in 0..60_000 {
            future = Box::pin(task::future(_cps_owns(future)));
            assert!(n < 30_000 || poll(&mut future).is_pending());
        }
    });
}
