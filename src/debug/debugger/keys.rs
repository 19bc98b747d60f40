//! What each key does.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::session::{State, Stride};
use super::{Debugger, Overlay, Pane};

/// The keys and what they do, as the help shows them.
pub(super) const HELP: [(&str, &str); 16] = [
    ("i  Right", "run one instruction"),
    ("s  Space", "run one statement, into calls"),
    ("n", "run one statement, over calls"),
    ("o", "run out of this procedure"),
    ("c", "continue, to a breakpoint or the end"),
    ("I S N O C  Left", "the same, backwards"),
    ("Esc  Ctrl-C", "interrupt the running program"),
    ("b", "set or clear a breakpoint on the selected row"),
    ("g", "go to a line, or in the P-code to an address"),
    ("Tab  Shift-Tab", "choose a pane"),
    ("z", "give that pane the whole screen, or take it back"),
    ("Up Down PgUp PgDn", "select a row; Home and End too"),
    ("Enter  Backspace", "open or close an array, struct or pointer"),
    ("Ctrl-D", "end the input that is being typed"),
    ("?  h", "show this help"),
    ("q", "quit"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reaction {
    Stay,
    Quit,
}

impl Debugger<'_> {
    pub fn key(&mut self, key: KeyEvent) -> Reaction {
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        let cancels = key.code == KeyCode::Esc || control && key.code == KeyCode::Char('c');
        let is_busy = matches!(self.session.state, State::Running(_) | State::Waiting(..));
        match (self.overlay, key.code) {
            (Overlay::Help, _) => self.overlay = Overlay::None,
            (Overlay::GoTo, _) if cancels => (self.overlay, self.typing) = (Overlay::None, String::new()),
            _ if cancels && is_busy => {
                self.typing.clear();
                self.session.pause("interrupted");
            }
            _ if self.overlay == Overlay::GoTo || self.is_asking() => self.type_key(key.code, control),
            (_, KeyCode::Char('c')) if control => return Reaction::Quit,
            (_, KeyCode::Char(_)) if control => {}
            (_, KeyCode::Char('q' | 'Q')) => return Reaction::Quit,
            _ if matches!(self.session.state, State::Running(_)) => self.session.pause("interrupted"),
            (_, code) => self.command(code),
        }
        Reaction::Stay
    }

    /// Whether the program waits for input to be typed.
    pub(super) fn is_asking(&self) -> bool {
        self.is_typed && matches!(self.session.state, State::Waiting(..))
    }

    fn command(&mut self, code: KeyCode) {
        let (stride, forward) = match code {
            KeyCode::Right => (Stride::Instruction, true),
            KeyCode::Left => (Stride::Instruction, false),
            KeyCode::Char(' ') => (Stride::Statement, true),
            KeyCode::Char(letter @ ('i' | 'I')) => (Stride::Instruction, letter == 'i'),
            KeyCode::Char(letter @ ('s' | 'S')) => (Stride::Statement, letter == 's'),
            KeyCode::Char(letter @ ('n' | 'N')) => (Stride::Over, letter == 'n'),
            KeyCode::Char(letter @ ('o' | 'O')) => (Stride::Out, letter == 'o'),
            KeyCode::Char(letter @ ('c' | 'C')) => (Stride::Continue, letter == 'c'),
            _ => return self.browse(code),
        };
        self.session.start(stride, forward);
        self.advance();
    }

    fn browse(&mut self, code: KeyCode) {
        let (cursor, page) = (self.cursor(self.focus), self.scrolls[self.focus as usize].view.len().max(1));
        let turn = |by: usize| Pane::ALL[(self.focus as usize + by) % Pane::ALL.len()];
        match code {
            KeyCode::Tab => self.focus = turn(1),
            KeyCode::BackTab => self.focus = turn(Pane::ALL.len() - 1),
            KeyCode::Up | KeyCode::Char('k') => self.select(cursor.saturating_sub(1)),
            KeyCode::Down | KeyCode::Char('j') => self.select(cursor.saturating_add(1)),
            KeyCode::PageUp => self.select(cursor.saturating_sub(page)),
            KeyCode::PageDown => self.select(cursor.saturating_add(page)),
            KeyCode::Home => self.select(0),
            KeyCode::End => self.select(usize::MAX),
            KeyCode::Enter if self.focus == Pane::Variables => self.open_variable(),
            KeyCode::Backspace | KeyCode::Esc if self.opened.pop().is_some() => {
                self.set_cursor(Pane::Variables, 0)
            }
            KeyCode::Char('b') => self.toggle_breakpoint(),
            KeyCode::Char('z') => self.zoomed ^= true,
            KeyCode::Char('g') => self.overlay = Overlay::GoTo,
            KeyCode::Char('?' | 'h') | KeyCode::F(1) => self.overlay = Overlay::Help,
            _ => {}
        }
    }

    fn select(&mut self, row: usize) {
        self.note(String::new());
        match self.focus {
            Pane::Calls => self.select_call(row),
            pane => self.set_cursor(pane, row.min(self.row_count(pane).saturating_sub(1))),
        }
    }

    /// Whether `b` and `g` are about instructions, and not about lines.
    pub(super) fn aims_at_code(&self) -> bool {
        self.focus == Pane::Code || self.source.is_none()
    }

    fn toggle_breakpoint(&mut self) {
        let found = if self.aims_at_code() {
            let selected = self.listing.starting_at(self.cursor(Pane::Code)).next();
            selected.map(|(address, _)| (format!("address {address}"), address))
        } else {
            self.session.places.statement_from(self.cursor(Pane::Source) as u32 + 1).map(|mark| {
                self.set_cursor(Pane::Source, mark.position.line as usize - 1);
                (format!("line {}", mark.position.line), mark.address)
            })
        };
        let note = match found {
            Some((place, at)) if self.session.toggle_breakpoint(at) => format!("breakpoint set at {place}"),
            Some((place, _)) => format!("breakpoint cleared at {place}"),
            None => "no statement starts from this line on".to_owned(),
        };
        self.note(note);
    }

    /// Changes what the status line adds, unless it has something more important to say.
    fn note(&mut self, note: String) {
        if let State::Paused(shown) = &mut self.session.state {
            *shown = note;
        }
    }

    fn type_key(&mut self, code: KeyCode, control: bool) {
        let is_number = self.overlay == Overlay::GoTo;
        match code {
            KeyCode::Char('d') if control && !is_number => {
                self.session.console.input_ended.set(self.typing.is_empty());
                self.enter();
            }
            // A terminal sends Ctrl-J for a line feed.
            KeyCode::Char('j') if control => self.enter(),
            KeyCode::Enter => self.enter(),
            KeyCode::Backspace => drop(self.typing.pop()),
            KeyCode::Char(typed) if !control && (!is_number || typed.is_ascii_digit()) => {
                self.typing.push(typed)
            }
            _ => {}
        }
    }

    fn enter(&mut self) {
        let line = std::mem::take(&mut self.typing);
        if std::mem::replace(&mut self.overlay, Overlay::None) == Overlay::None {
            self.session.console.typed.borrow_mut().extend(line.bytes().chain([b'\n']));
            self.session.advance();
            self.follow();
        } else if !line.is_empty() {
            let number = line.parse().unwrap_or(u32::MAX);
            self.focus = if self.aims_at_code() { Pane::Code } else { Pane::Source };
            self.select(match self.focus {
                Pane::Code => self.listing.row_of(number),
                _ => number.saturating_sub(1) as usize,
            });
        }
    }
}
