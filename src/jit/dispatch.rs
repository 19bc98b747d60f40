//! Finds chains of tests that compare one value with constant after constant, so that a jump table can do their work.
//!
//! A test is for one key, or for a range of them in the form `subject - least < count`, unsigned.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::survey::Survey;
use crate::pcode::{Address, Instruction, Instructions, Op, Verified};
use crate::runtime::Edge;

/// Fewer tests than this are quicker one by one than through an indirect jump.
const FEWEST_CASES: usize = 5;
/// A longer chain becomes several tables.
const MOST_TESTS: usize = 4096;
/// The most instructions in one test.
const LONGEST_TEST: usize = 16;

/// The most keys of one test, and of a chain.
const WIDEST_RANGE: i64 = 256;
const MOST_KEYS: usize = 2 * MOST_TESTS;

/// One way out of a chain.
#[derive(Clone, Copy, Debug)]
pub(super) struct TableArm {
    pub target: Address,
    /// The edge by which the tests, run one by one, come here.
    pub edge: Edge,
}

#[derive(Debug)]
pub(super) struct Case {
    /// Those of its test's keys that no earlier test has. There is at least one.
    pub keys: Vec<i64>,
    pub arm: TableArm,
}

/// A chain of tests. Its subject has no effect, so computing it once is as good as computing it for each.
#[derive(Debug)]
pub(super) struct JumpTable {
    /// The first test's instruction that finds the subject and a key on the stack.
    pub comparison: Address,
    pub key_is_on_top: bool,
    pub cases: Vec<Case>,
    pub default: TableArm,
    /// Where each test but the first starts.
    pub later_tests: Vec<Address>,
}

struct Test {
    subject: Vec<Instruction>,
    keys: RangeInclusive<i64>,
    key_is_on_top: bool,
    comparison: Address,
    hit: TableArm,
    miss: TableArm,
}

/// The code in which chains are looked for.
#[derive(Clone, Copy)]
pub(super) struct Finder<'a> {
    pub module: &'a Verified,
    pub survey: &'a Survey,
    pub procedure: u32,
    /// No test is taken from here on.
    pub limit: Address,
}

impl Finder<'_> {
    /// The chain whose first test starts at `start`, where the operand stack is empty.
    pub fn chain(self, start: Address) -> Option<JumpTable> {
        let first = self.test(start)?;
        let mut keys = FxHashSet::from_iter(first.keys.clone());
        let mut table = JumpTable {
            comparison: first.comparison,
            key_is_on_top: first.key_is_on_top,
            cases: vec![Case { keys: first.keys.collect(), arm: first.hit }],
            default: first.miss,
            later_tests: Vec::new(),
        };
        while let next = table.default.target
            && (table.default.edge.jump..self.limit).contains(&next)
            && table.later_tests.len() < MOST_TESTS.min(FEWEST_CASES + 2 * table.cases.len())
            && keys.len() < MOST_KEYS
            && self.survey.loop_end(next).is_none()
            && let Some(test) = self.test(next)
            && test.subject == first.subject
        {
            let new_keys: Vec<i64> = test.keys.filter(|&key| keys.insert(key)).collect();
            if !new_keys.is_empty() {
                table.cases.push(Case { keys: new_keys, arm: test.hit });
            }
            table.default = test.miss;
            table.later_tests.push(next);
        }
        if table.cases.len() < FEWEST_CASES {
            return None;
        }
        Some(table)
    }

    fn test(self, start: Address) -> Option<Test> {
        let mut instructions =
            Instructions::new(&self.module.code, start..self.module.procedure(self.procedure).code.end);
        let mut operands = Vec::new();
        let (address, jump) = loop {
            let (address, instruction) = instructions.next()?;
            if !instruction.op.effects().changes_only_the_stack() || operands.len() == LONGEST_TEST {
                break (address, instruction);
            }
            operands.push((address, instruction));
        };
        let (mut comparison, Instruction { op, .. }) = operands.pop()?;
        let mut count = 1;
        if op == Op::LtUnsigned {
            count = self.key(&[operands.pop()?]).filter(|count| (1..=WIDEST_RANGE).contains(count))?;
            (comparison, _) = operands.pop_if(|(_, instruction)| instruction.op == Op::SubInt)?;
        }
        let hit_is_taken = match (op, jump.op) {
            (Op::EqInt | Op::LtUnsigned, Op::JumpIfTrue) | (Op::NeInt, Op::JumpIfFalse) => true,
            (Op::EqInt | Op::LtUnsigned, Op::JumpIfFalse) | (Op::NeInt, Op::JumpIfTrue) => false,
            _ => return None,
        };
        let arm = |taken: bool| TableArm {
            target: if taken { jump.operands[0] as Address } else { instructions.address() },
            edge: Edge { jump: address, taken },
        };
        // A key is one instruction, or two if it is negated.
        let as_key_and_subject = |(length, key_is_on_top): (usize, bool)| {
            let split = if key_is_on_top { operands.len().checked_sub(length)? } else { length };
            let (before, after) = operands.split_at_checked(split)?;
            let (key, subject) = if key_is_on_top { (after, before) } else { (before, after) };
            Some((self.key(key)?, one_value(subject)?, key_is_on_top))
        };
        let (key, subject, key_is_on_top) =
            [(1, true), (2, true), (2, false), (1, false)].into_iter().find_map(as_key_and_subject)?;
        if op == Op::LtUnsigned && !key_is_on_top {
            return None;
        }
        Some(Test {
            subject,
            keys: key..=key.checked_add(count - 1)?,
            key_is_on_top,
            comparison,
            hit: arm(hit_is_taken),
            miss: arm(!hit_is_taken),
        })
    }

    fn key(self, code: &[(Address, Instruction)]) -> Option<i64> {
        match *code {
            [(_, Instruction { op: Op::PushInt, operands: [value, ..] })] => Some(value),
            [(address, load)] => self.survey.loaded_constant(self.module, self.procedure, address, load),
            [positive, (_, Instruction { op: Op::NegInt, .. })] => {
                Some(self.key(&[positive])?.wrapping_neg())
            }
            _ => None,
        }
    }
}

/// The instructions, if they push exactly one value and use none that was there before.
fn one_value(code: &[(Address, Instruction)]) -> Option<Vec<Instruction>> {
    let mut depth = 0usize;
    for (_, instruction) in code {
        let description = instruction.op.describe();
        depth = depth.checked_sub(description.pops.len())? + description.pushes.len();
    }
    if depth != 1 {
        return None;
    }
    Some(code.iter().map(|&(_, instruction)| instruction).collect())
}
