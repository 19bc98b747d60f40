//! A quick way to accept the start of a main program that is only arithmetic, input and output.
//!
//! Generated programs of this kind have millions of instructions in no order that a processor could predict. So each
//! form is applied from its [summary](super::summary), with no branch. Whatever is not accepted here goes to the full
//! check, which alone refuses and explains.
//!
//! Finding a form must wait for the one before it. So long code is cut where statements seem to start, and each job walks
//! two stretches in step. A cut counts only if the stretch before it ends exactly there, with an empty stack, so a wrong
//! guess costs only time.

use super::summary::{BITS_PER_VALUE, SIZES, SUMMARIES, WINDOW};
use super::threads::run_jobs;
use crate::pcode::form::MAX_PARTS;
use crate::pcode::{MAIN, Module};

/// Any offset of one byte has a window in this, so a batch of forms needs no check of bounds.
type Batch = [u8; 256 + WINDOW];
const FORMS_PER_BATCH: usize = 255 / WINDOW;

/// A stack of this many bits leaves room in its word for what one form pushes.
const DEEPEST: u32 = u64::BITS - BITS_PER_VALUE * (MAX_PARTS as u32 + 1);

/// So near the end of the main program, the walk stops after the next statement.
const TAIL: usize = 1 << 10;

/// How far a prefix of the main program is sound.
#[derive(Debug, Default)]
pub(super) struct SoundPrefix {
    /// In bytes. The stack is empty there.
    pub size: u32,
    pub max_stack: u32,
}

/// What the forms so far need, to be judged once at the end.
#[derive(Clone, Copy, Default)]
struct Findings {
    wrong_types: u64,
    all_stacks: u64,
    highest_cell: u32,
}

/// A walk through `code`, which goes on while a whole window is left.
struct Walk<'a> {
    code: &'a [u8],
    at: usize,
    stack: u64,
}

impl Findings {
    /// The most values that the stack has held, if all forms were sound in a frame of so many cells.
    fn max_stack(self, cells: u32) -> Option<u32> {
        if self.wrong_types != 0 || self.highest_cell >= cells || self.all_stacks >> DEEPEST != 0 {
            return None;
        }
        // A form may push values that it pops again.
        Some((u64::BITS - self.all_stacks.leading_zeros()).div_ceil(BITS_PER_VALUE) + MAX_PARTS as u32)
    }
}

impl<'a> Walk<'a> {
    /// Over the forms that start from `start` on and before `end`.
    fn new(code: &'a [u8], start: usize, end: usize) -> Self {
        Self { code: &code[..code.len().min(end + WINDOW - 1)], at: start, stack: 0 }
    }

    /// Applies the next form, and tells whether there was a plain one.
    #[inline(always)]
    fn step(&mut self, findings: &mut Findings) -> bool {
        let Some(window) = self.code.get(self.at..).and_then(<[u8]>::first_chunk) else { return false };
        let size = apply(window, &mut self.stack, findings);
        self.at += usize::from(size);
        size != 0
    }

    /// The next bytes, if a batch of forms cannot pass them.
    #[inline(always)]
    fn batch(&self) -> Option<&'a Batch> {
        self.code.get(self.at..)?.first_chunk()
    }
}

/// Applies the form that starts the window, and gives its size. One that is not plain has no effect and size 0.
#[inline(always)]
fn apply(&[opcode, ref operands @ ..]: &[u8; WINDOW], stack: &mut u64, findings: &mut Findings) -> u8 {
    let (summary, word) = (&SUMMARIES[usize::from(opcode)], u64::from_le_bytes(*operands));
    let cell =
        (word as u32 & summary.first_cell).max((word >> summary.later_shift) as u32 & summary.later_cell);
    findings.highest_cell = findings.highest_cell.max(cell);
    findings.wrong_types |= (*stack ^ summary.expected) & summary.checked;
    *stack =
        (*stack & summary.kept).rotate_left(summary.rotation) | summary.pushed | (*stack & summary.repeated);
    findings.all_stacks |= *stack;
    SIZES[usize::from(opcode)]
}

#[inline(always)]
fn window(batch: &Batch, offset: u8) -> &[u8; WINDOW] {
    batch[usize::from(offset)..].first_chunk().expect("a batch has room for it")
}

/// The run of such code that starts the main program.
pub(super) fn sound_prefix(module: &Module, job_size: usize) -> SoundPrefix {
    let main = &module.procedures[MAIN as usize];
    let code = &module.code[main.code.start as usize..main.code.end as usize];
    let mut prefix = SoundPrefix::default();
    if code.len() <= TAIL {
        return prefix;
    }
    let places = (job_size / 2..code.len()).step_by(job_size / 2);
    let cuts: Vec<usize> =
        [0].into_iter().chain(places.map_while(|near| guess_cut(code, near, main.cells))).collect();
    let jobs: Vec<[usize; 3]> = cuts.array_windows().step_by(2).copied().collect();
    for (job, max_stack) in jobs.iter().zip(run_jobs(&jobs, |&job| two_stretches(code, job, main.cells))) {
        let Some(max_stack) = max_stack else { break };
        prefix = SoundPrefix { size: job[2] as u32, max_stack: prefix.max_stack.max(max_stack) };
    }
    match statements(code, prefix.size as usize, code.len() - TAIL, main.cells) {
        Some(rest) => SoundPrefix { size: rest.size, max_stack: rest.max_stack.max(prefix.max_stack) },
        None => prefix,
    }
}

/// Walks from `start` to the first empty stack from `end` on, or to a form that is not plain, if all that is sound.
#[inline(never)]
fn statements(code: &[u8], start: usize, end: usize, cells: u32) -> Option<SoundPrefix> {
    let (mut walk, mut findings) = (Walk::new(code, start, end), Findings::default());
    while walk.step(&mut findings) {}
    walk.code = code;
    while walk.stack != 0 && findings.wrong_types == 0 && walk.step(&mut findings) {}
    if walk.stack != 0 {
        return None;
    }
    Some(SoundPrefix { size: walk.at as u32, max_stack: findings.max_stack(cells)? })
}

/// Guesses where a statement starts, a little after `near`.
fn guess_cut(code: &[u8], near: usize, cells: u32) -> Option<usize> {
    /// A walk that starts amid an operand has nearly always failed or fallen into step after this many bytes.
    const TRIAL: usize = 128;
    const CANDIDATES: usize = 256;
    let code = code.get(..near + CANDIDATES + TRIAL + TAIL)?;
    (near..near + CANDIDATES).find_map(|start| {
        let end = statements(code, start, start + TRIAL, cells)?.size as usize;
        if end >= start + TRIAL { Some(end) } else { None }
    })
}

/// The most values that the stack holds from `start` to `end`, if that code is sound, and if at all three places a form
/// starts with an empty stack.
#[inline(never)]
fn two_stretches(code: &[u8], [start, middle, end]: [usize; 3], cells: u32) -> Option<u32> {
    let (mut first, mut second) = (Walk::new(code, start, middle), Walk::new(code, middle, end));
    let mut findings = Findings::default();
    while let (Some(first_batch), Some(second_batch)) = (first.batch(), second.batch()) {
        let (mut first_size, mut second_size) = (0, 0);
        for _ in 0..FORMS_PER_BATCH {
            first_size += apply(window(first_batch, first_size), &mut first.stack, &mut findings);
            second_size += apply(window(second_batch, second_size), &mut second.stack, &mut findings);
        }
        if first_size == 0 || second_size == 0 {
            return None;
        }
        first.at += usize::from(first_size);
        second.at += usize::from(second_size);
    }
    while first.step(&mut findings) {}
    while second.step(&mut findings) {}
    if (first.at, first.stack, second.at, second.stack) != (middle, 0, end, 0) {
        return None;
    }
    findings.max_stack(cells)
}
