//! The commands, as a user or a Makefile drives them.

mod c_interface;
mod command_line;
mod dependencies;
mod examples;
mod firmware;
mod integration;
mod layout;
mod linking;
mod outputs;
mod processors;
mod running;
mod size;
mod unit_tests;

use std::time::{Duration, Instant};

const HELLO: &str = "FUNCTION main : DINT PRINT('hello'); END_FUNCTION\n";

/// Waits for another process to bring something about.
#[track_caller]
fn wait_until(mut condition: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !condition() {
        assert!(Instant::now() < deadline, "it never happened");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Asserts that there is exactly one error, and that it says each of these.
#[track_caller]
fn assert_one_error(messages: &str, phrases: &[&str]) {
    assert_eq!(messages.matches("error:").count(), 1, "{messages}");
    for phrase in phrases {
        assert!(messages.contains(phrase), "`{phrase}` is not in: {messages}");
    }
}
