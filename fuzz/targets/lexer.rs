#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ferrule::fuzzing::lex(bytes));
