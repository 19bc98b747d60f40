//! Numbers the instructions, which have many sizes, so that a pane can scroll to any of them.

use crate::pcode::{Address, Instruction, Instructions, Verified};

/// How many instructions lie between two from which decoding can resume.
const SPACING: usize = 256;

pub(super) struct CodeRows<'a> {
    checkpoints: Vec<Instructions<'a>>,
    pub rows: usize,
}

impl<'a> CodeRows<'a> {
    pub fn new(module: &'a Verified) -> Self {
        let mut instructions = Instructions::new(&module.code, 0..module.code.len() as Address);
        let mut code = Self { checkpoints: Vec::new(), rows: 0 };
        while code.rows == code.checkpoints.len() * SPACING {
            code.checkpoints.push(instructions.clone());
            code.rows += instructions.by_ref().take(SPACING).count();
        }
        code
    }

    pub fn starting_at(&self, row: usize) -> impl Iterator<Item = (Address, Instruction)> {
        self.checkpoints.get(row / SPACING).cloned().into_iter().flatten().skip(row % SPACING)
    }

    /// The row of the first instruction at or after an address.
    pub fn row_of(&self, address: Address) -> usize {
        let checkpoint = self.checkpoints.partition_point(|start| start.address() <= address) - 1;
        checkpoint * SPACING
            + self.checkpoints[checkpoint].clone().take_while(|(at, _)| *at < address).count()
    }
}
