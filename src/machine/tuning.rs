//! Settings that change where the engines switch and how code is cut, and never a result.

use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tuning {
    /// The turns of a loop, calls of a procedure or side exits between two samples. At least 1.
    pub period: u16,
    /// Whether the program goes on while another thread compiles. If not, the clock plays no part either: a task is
    /// compiled at its second sample, so the switch is repeatable.
    pub background: bool,
    /// Side exits that come closer together than this, on average, have their function compiled again.
    pub frequent_exit: Duration,
    /// About the most bytes of P-code that one pass through a native function runs. At least 1.
    pub piece_size: u32,
    /// Whether `jit` starts by optimising everything. It is slow to compile, and tests the optimiser.
    pub optimise_all: bool,
    /// Whether every counted loop is versioned and unrolled, however few its turns, and every local array is zeroed lazily.
    pub transform_all_loops: bool,
}

impl Tuning {
    pub const USUAL: Self = Self {
        period: 256,
        background: true,
        frequent_exit: Duration::from_micros(2),
        piece_size: 4000,
        optimise_all: false,
        transform_all_loops: false,
    };

    #[cfg(feature = "jit")]
    pub fn jit(self) -> crate::jit::Settings {
        let Self { period, piece_size, transform_all_loops, .. } = self;
        crate::jit::Settings { period, piece_size, transform_all_loops }
    }
}
