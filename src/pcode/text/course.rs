//! Reads text as the course's own P-machine does, whose values carry their types and whose stack may hold anything.
//!
//! Pila's instructions are typed, so one of the course's may become several or none. Its stack must also be the same on
//! every way to a place, which the values that `imprime` leaves behind would spoil. So in a text with jumps, values are
//! dropped as soon as nothing can use them.

use rustc_hash::FxHashMap;

use super::declare::starts_section;
use super::mnemonics::{Dictionary, Mnemonic};
use super::words::Words;
use crate::pcode::{Control, Op, StackType, Transfer};

/// Stands for any larger number of values too, which bounds the search.
const MANY_VALUES: usize = 16;

/// One instruction of the text.
struct Line<'a> {
    meaning: Option<Mnemonic>,
    operands: Words<'a>,
    /// How many `.main` and `.procedure` lines come before it.
    section: usize,
    /// The number of the instruction that it jumps to.
    target: Option<usize>,
}

/// What must be known of the whole text before an instruction is translated. Instructions are numbered from 0.
pub(super) struct Course<'a> {
    lines: Vec<Line<'a>>,
    /// For a section and an instruction's number, the numerals with which jumps name it.
    numerals: FxHashMap<(usize, usize), Vec<&'a str>>,
    /// For each instruction, how many of the values on the stack may still be used. It is empty in a text without jumps.
    live_values: Vec<usize>,
}

impl<'a> Course<'a> {
    pub fn read(statements: impl Iterator<Item = Words<'a>>, dictionary: &Dictionary) -> Self {
        let (mut lines, mut labels, mut section) = (Vec::new(), FxHashMap::default(), 0);
        for mut words in statements {
            while let Some(label) = words.label() {
                labels.insert((section, label.text), lines.len());
            }
            let Some(head) = words.next() else { continue };
            if head.text.starts_with('.') {
                section += usize::from(starts_section(head));
            } else {
                lines.push(Line {
                    meaning: dictionary.get(head.text),
                    operands: words,
                    section,
                    target: None,
                });
            }
        }
        let mut numerals: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for line in lines.iter_mut().filter(|line| line.meaning.is_some_and(|meaning| meaning.op.is_jump())) {
            let Some(label) = line.operands.clone().next() else { continue };
            line.target = labels.get(&(line.section, label.text)).copied().or_else(|| {
                let number = label.text.parse().ok()?;
                numerals.entry((line.section, number)).or_default().push(label.text);
                Some(number)
            });
        }
        let has_jumps = lines.iter().any(|line| line.target.is_some());
        Self { live_values: if has_jumps { live_values(&lines) } else { Vec::new() }, lines, numerals }
    }

    /// The labels that stand for an instruction's number in a section. Each is given once.
    pub fn take_numerals(&mut self, section: usize, number: usize) -> Vec<&'a str> {
        self.numerals.remove(&(section, number)).unwrap_or_default()
    }

    /// Whether what the stack holds before this instruction is to be dropped.
    pub fn is_stack_dead(&self, number: usize) -> bool {
        self.live_values.get(number) == Some(&0)
    }

    /// Whether nothing uses what the stack holds where this instruction jumps to.
    pub fn jumps_to_dead_stack(&self, number: usize) -> bool {
        self.lines[number].target.is_some_and(|target| self.is_stack_dead(target))
    }

    /// The instruction that stores the value which this one reads, and its operands.
    pub fn store_after(&self, number: usize) -> Option<(Op, Words<'a>)> {
        let keeps_top = |meaning: Mnemonic| meaning.op == Op::Dup || keeps_its_value(meaning);
        let line = self.lines[number + 1..].iter().find(|line| !line.meaning.is_some_and(keeps_top))?;
        let op = line.meaning?.op;
        if op.describe().names_a_cell() && op.effects().writes.is_some() {
            Some((op, line.operands.clone()))
        } else {
            None
        }
    }
}

fn keeps_its_value(Mnemonic { op, is_spanish, .. }: Mnemonic) -> bool {
    is_spanish && op.effects().transfer == Some(Transfer::Output) && op.describe().pops.len() == 1
}

fn empties_the_stack(meaning: Mnemonic) -> bool {
    meaning.is_spanish && meaning.op == Op::Pop
}

/// For each instruction and for the end, how many values may be used from there on.
fn live_values(lines: &[Line<'_>]) -> Vec<usize> {
    let mut jumps_to: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for (number, line) in lines.iter().enumerate() {
        line.target.iter().for_each(|&target| jumps_to.entry(target).or_default().push(number));
    }
    let (mut live, mut pending) = (vec![0; lines.len() + 1], Vec::from_iter(0..lines.len()));
    while let Some(number) = pending.pop() {
        let Line { meaning: Some(meaning), target, .. } = lines[number] else { continue };
        let description = meaning.op.describe();
        let next = if meaning.op.falls_through() { live[number + 1] } else { 0 };
        let after = next.max(target.and_then(|target| live.get(target).copied()).unwrap_or(0));
        let before = match description.effects.control {
            Control::Call | Control::CallValue => MANY_VALUES,
            _ if empties_the_stack(meaning) => 0,
            _ if after == MANY_VALUES => MANY_VALUES,
            _ if keeps_its_value(meaning) => after.max(1),
            _ => (after.saturating_sub(description.pushes.len()) + description.pops.len()).min(MANY_VALUES),
        };
        if before > live[number] {
            live[number] = before;
            pending.extend(number.checked_sub(1).iter().chain(jumps_to.get(&number).into_iter().flatten()));
        }
    }
    live
}

/// The instructions without operands that go before one of the course's, and what it then is itself, if anything.
/// `declared` is the type that the cell which it stores in is declared with.
pub(super) fn translate(
    meaning: Mnemonic,
    stack: &[StackType],
    declared: Option<StackType>,
) -> (Vec<Op>, Option<Mnemonic>) {
    use StackType::{Int, Real};
    let exactly = |op| Some(Mnemonic { op, on_reals: None, ..meaning });
    let (op, is_untyped) = (meaning.op, meaning.on_reals.is_some());
    match (op.describe().pops, stack) {
        _ if empties_the_stack(meaning) => (vec![Op::Pop; stack.len()], None),
        (_, [_, ..]) if keeps_its_value(meaning) => (vec![Op::Dup], Some(meaning)),
        (_, [.., Int]) if op == Op::ToInt => (Vec::new(), None),
        (_, [.., Real]) if op == Op::ToReal => (Vec::new(), None),
        ([Int, Int], [.., Int, Real]) if is_untyped => (vec![Op::ToRealUnder], Some(meaning)),
        ([Int, Int], [.., Real, Int]) if is_untyped => (vec![Op::ToReal], Some(meaning)),
        ([Int], [.., Int]) if is_untyped && declared == Some(Real) => (vec![Op::ToReal], Some(meaning)),
        // As in calc, a real needs a cast to be stored in an integer.
        ([Int], _) if declared == Some(Int) => (Vec::new(), exactly(op)),
        ([], _) if op == Op::ReadInt && is_untyped && declared == Some(Real) => {
            (Vec::new(), exactly(Op::ReadReal))
        }
        _ => (Vec::new(), Some(meaning)),
    }
}
