//! The lines that a program has read and written, which shrink again as it goes back.

use std::collections::VecDeque;

/// The most lines and the most additions that are remembered, and the most bytes that the lines may have together.
const MOST_LINES: usize = 250_000;
const MOST_ADDITIONS: usize = 500_000;
const MOST_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::debug) enum Flow {
    Read,
    Written,
}

pub(in crate::debug) struct TranscriptLine {
    pub flow: Flow,
    /// With the line's end, once that has come.
    pub bytes: Vec<u8>,
}

#[derive(Default)]
pub(super) struct Transcript {
    lines: VecDeque<TranscriptLine>,
    bytes: usize,
    /// The number of each step that added something, and how many bytes.
    additions: VecDeque<(u64, usize)>,
}

impl Transcript {
    pub fn lines(&self) -> &VecDeque<TranscriptLine> {
        &self.lines
    }

    pub fn record(&mut self, step: u64, flow: Flow, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            match self.lines.back_mut() {
                Some(last)
                    if last.flow == flow
                        && !last.bytes.ends_with(b"\n")
                        && last.bytes.len() < MOST_BYTES / 2 =>
                {
                    last.bytes.extend_from_slice(piece);
                }
                _ => self.lines.push_back(TranscriptLine { flow, bytes: piece.to_vec() }),
            }
        }
        self.bytes += bytes.len();
        self.additions.push_back((step, bytes.len()));
        while (self.lines.len() > MOST_LINES || self.bytes > MOST_BYTES && self.lines.len() > 1)
            && let Some(oldest) = self.lines.pop_front()
        {
            self.bytes -= oldest.bytes.len();
        }
        if self.additions.len() > 2 * MOST_ADDITIONS {
            self.additions.pop_front();
        }
    }

    /// Removes what the step of this number added, if it is the latest.
    pub fn take_back(&mut self, step: u64) {
        while let Some((_, mut left)) = self.additions.pop_back_if(|(added_by, _)| *added_by == step) {
            while left > 0
                && let Some(last) = self.lines.back_mut()
            {
                let cut = left.min(last.bytes.len());
                last.bytes.truncate(last.bytes.len() - cut);
                (left, self.bytes) = (left - cut, self.bytes - cut);
                self.lines.pop_back_if(|last| last.bytes.is_empty());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_join_into_lines_and_come_apart_again() {
        let mut transcript = Transcript::default();
        let texts = |it: &Transcript| Vec::from_iter(it.lines().iter().map(|line| line.bytes.clone()));
        transcript.record(1, Flow::Written, b"n");
        transcript.record(2, Flow::Written, b"?\nx");
        transcript.record(4, Flow::Read, b"5\n");
        assert_eq!(texts(&transcript), [&b"n?\n"[..], b"x", b"5\n"]);
        (2..=4).rev().for_each(|step| transcript.take_back(step));
        assert_eq!(texts(&transcript), [b"n"]);
    }
}
