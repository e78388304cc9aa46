//! What the cargo-fuzz targets share.

/// Defines the target with this name, and its mutator.
#[macro_export]
macro_rules! target {
    ($name:ident) => {
        use alphagamma::targets::{Target, is_worth_keeping, mutate};
        use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target, fuzzer_mutate};

        fuzz_target!(|bytes: &[u8]| -> Corpus {
            if is_worth_keeping(Target::$name, bytes) { Corpus::Keep } else { Corpus::Reject }
        });

        fuzz_mutator!(|bytes: &mut [u8], size: usize, room: usize, seed: u32| {
            match mutate(Target::$name, &bytes[..size], seed).filter(|mutant| mutant.len() <= room) {
                Some(mutant) => {
                    bytes[..mutant.len()].copy_from_slice(&mutant);
                    mutant.len()
                }
                None => fuzzer_mutate(bytes, size, room),
            }
        });
    };
}
