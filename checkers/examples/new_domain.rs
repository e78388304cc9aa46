//! The domain of docs/guide-domains.md: how many of an integer's low bits are known to be zero.

use alphagamma::domains::lattice::{Domain, Lattice};
use alphagamma::laws::{DomainSlice, Laws, Operation};

// The domain, as an analyser has it.

/// `Aligned(k)` stands for the bytes that are multiples of 2^k, and `Aligned(8)` for zero alone.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Aligned(u32);

fn add(a: &Aligned, b: &Aligned) -> Aligned {
    Aligned(a.0.min(b.0))
}

fn mul(a: &Aligned, b: &Aligned) -> Aligned {
    Aligned((a.0 + b.0).min(8))
}

// All that the checker needs.

struct Alignment;

impl Lattice for Alignment {
    type Element = Aligned;
    fn leq(&self, a: &Aligned, b: &Aligned) -> bool {
        a.0 >= b.0
    }
    fn join(&self, a: &Aligned, b: &Aligned) -> Option<Aligned> {
        Some(Aligned(a.0.min(b.0)))
    }
}

impl Domain for Alignment {
    type Value = u8;
    fn contains(&self, a: &Aligned, byte: &u8) -> bool {
        u32::from(*byte) % (1 << a.0) == 0
    }
    fn singleton(&self, byte: &u8) -> Option<Aligned> {
        Some(Aligned(byte.trailing_zeros()))
    }
}

#[cfg_attr(test, test)]
fn main() {
    let slice = DomainSlice::new(Alignment, (0..=8).map(Aligned), 0..=255).with_all_values();
    let add = Operation::binary("add", |x: &u8, y| Some(x.wrapping_add(*y)), add);
    let mul = Operation::binary("mul", |x: &u8, y| Some(x.wrapping_mul(*y)), mul);
    let report = Laws::new("alignment").domain(&slice).operation(&slice, add).operation(&slice, mul).report();
    println!("{report:#}");
    report.assert();
}
