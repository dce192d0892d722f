//! Gives libFuzzer a mutator that knows Structured Text's tokens.

pub mod mutation;

#[macro_export]
macro_rules! mutate_tokens {
    () => {
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
            $crate::mutate(data, size, most, seed)
        });
        libfuzzer_sys::fuzz_crossover!(|ours: &[u8], theirs: &[u8], out: &mut [u8], seed: u32| {
            $crate::cross(ours, theirs, out, seed)
        });
    };
}

pub fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    match str::from_utf8(&data[..size]) {
        // One time in eight libFuzzer changes bytes, with the dictionary. It also does the shrinking.
        Ok(text) if seed % 8 != 0 && size <= most => {
            let mutant = mutation::Mutator::new(seed.into()).mutate(text);
            fill(&mut data[..most], &mutant)
        }
        _ => libfuzzer_sys::fuzzer_mutate(data, size, most),
    }
}

pub fn cross(ours: &[u8], theirs: &[u8], out: &mut [u8], seed: u32) -> usize {
    let (ours, theirs) = (String::from_utf8_lossy(ours), String::from_utf8_lossy(theirs));
    fill(out, &mutation::Mutator::new(seed.into()).cross(&ours, &theirs))
}

fn fill(out: &mut [u8], text: &str) -> usize {
    let size = text.len().min(out.len());
    out[..size].copy_from_slice(&text.as_bytes()[..size]);
    size
}
