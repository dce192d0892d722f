//! Times the steps of a build, and shows a slow one's progress on a terminal.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const SHOW_AFTER: Duration = Duration::from_secs(2);
const REDRAW_EVERY: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1b[K";

/// The terminal's last line. It is drawn only while a step runs, and steps print nothing.
struct StatusLine {
    step: Option<&'static str>,
    parts: Option<(usize, usize)>,
    is_drawn: bool,
}

static STATUS: Mutex<StatusLine> = Mutex::new(StatusLine { step: None, parts: None, is_drawn: false });

fn status() -> MutexGuard<'static, StatusLine> {
    STATUS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Erases the status line until the next step.
pub fn hide() {
    let mut status = status();
    if status.is_drawn {
        let _ = std::io::stderr().write_all(ERASE_LINE.as_bytes());
    }
    *status = StatusLine { step: None, parts: None, is_drawn: false };
}

pub fn set_parts(done: usize, total: usize) {
    status().parts = Some((done, total));
}

fn draw(started: Instant) {
    let mut status = status();
    let Some(step) = status.step else { return };
    let mut line = format!("{ERASE_LINE}{:>4}s {step}", started.elapsed().as_secs());
    if let Some((done, total @ 2..)) = status.parts {
        const WIDTH: usize = 24;
        line += &format!(" [{:<WIDTH$}] {done}/{total}", "=".repeat(WIDTH * done / total));
    }
    status.is_drawn = true;
    let _ = std::io::stderr().write_all(line.as_bytes());
}

/// The clock of one command's steps.
pub struct Progress {
    started: Instant,
    /// `None` unless they are to be reported.
    timings: Mutex<Option<Vec<(String, Duration)>>>,
}

impl Progress {
    pub fn start(time_passes: bool) -> Self {
        let started = Instant::now();
        if std::io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb") {
            // A build needs no progress line, so a refused thread is no error.
            let _ = thread::Builder::new().spawn(move || {
                thread::sleep(SHOW_AFTER);
                loop {
                    draw(started);
                    thread::sleep(REDRAW_EVERY);
                }
            });
        }
        Self { started, timings: Mutex::new(time_passes.then(Vec::new)) }
    }

    /// Does `work` under this name on the status line, and times it.
    pub fn step<T>(&self, name: &'static str, work: impl FnOnce() -> T) -> T {
        status().step = Some(name);
        let started = Instant::now();
        let result = work();
        hide();
        self.record(name.to_owned(), started.elapsed());
        result
    }

    /// Lists the parts of the step that just ended.
    pub fn detail(&self, timings: &[(&str, Duration)]) {
        for (name, time) in timings {
            self.record(format!("  {name} (all threads)"), *time);
        }
    }

    fn record(&self, name: String, time: Duration) {
        if let Some(timings) = &mut *self.timings.lock().unwrap_or_else(PoisonError::into_inner) {
            timings.push((name, time));
        }
    }

    /// Prints the timings, if they were asked for and are not printed yet.
    pub fn finish(&self) {
        self.record("total".to_owned(), self.started.elapsed());
        let timings = self.timings.lock().unwrap_or_else(PoisonError::into_inner).take();
        for (name, time) in timings.unwrap_or_default() {
            super::output::print_error(&format!("{:>10.1} ms  {name}\n", time.as_secs_f64() * 1000.0));
        }
    }
}
