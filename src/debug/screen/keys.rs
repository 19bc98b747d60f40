//! What each key does.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{Activity, Debugger, Overlay, Pane};
use crate::debug::session::{Direction, OnRestart, Stride};
use crate::messages::watch::screen::Note;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reaction {
    Stay,
    Quit,
}

impl Debugger<'_> {
    pub fn key(&mut self, key: KeyEvent) -> Reaction {
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        let cancels = key.code == KeyCode::Esc || control && key.code == KeyCode::Char('c');
        let is_busy = matches!(self.activity, Activity::Running(_) | Activity::Waiting(_));
        match (self.overlay, key.code) {
            (Overlay::Help, _) => self.overlay = Overlay::None,
            (Overlay::GoTo, _) if cancels => (self.overlay, self.typing) = (Overlay::None, String::new()),
            _ if cancels && is_busy => {
                self.typing.clear();
                self.activity = Activity::Paused(Some(Note::Interrupted));
            }
            _ if self.overlay == Overlay::GoTo || self.is_asking() => self.type_key(key.code, control),
            (_, KeyCode::Char('c')) if control => return Reaction::Quit,
            (_, KeyCode::Char(_)) if control => {}
            (_, KeyCode::Char('q' | 'Q')) => return Reaction::Quit,
            _ if matches!(self.activity, Activity::Running(_)) => {
                self.activity = Activity::Paused(Some(Note::Interrupted))
            }
            (_, code) => self.command(code),
        }
        Reaction::Stay
    }

    /// Whether the program waits for input to be typed.
    pub(super) fn is_asking(&self) -> bool {
        self.input.is_none() && matches!(self.activity, Activity::Waiting(_))
    }

    fn command(&mut self, code: KeyCode) {
        let (letter, direction) = match code {
            KeyCode::Right => ('i', Direction::Forwards),
            KeyCode::Left => ('i', Direction::Backwards),
            KeyCode::Char(' ') => ('s', Direction::Forwards),
            KeyCode::Char(capital @ 'A'..='Z') => (capital.to_ascii_lowercase(), Direction::Backwards),
            KeyCode::Char(letter) => (letter, Direction::Forwards),
            _ => return self.browse(code),
        };
        let stride = match letter {
            'i' => Stride::Instruction,
            's' => Stride::Statement,
            'n' => Stride::Over,
            'o' => Stride::Out,
            'c' => Stride::Continue,
            _ => return self.browse(code),
        };
        self.activity = Activity::Running(self.session.begin(stride, direction));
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
            KeyCode::Char('w') => self.toggle_watchpoint(),
            KeyCode::Char('r') => self.restart(),
            KeyCode::Char('f') => {
                (self.shows_frames, self.focus) = (!self.shows_frames, Pane::Variables);
                self.set_cursor(Pane::Variables, 0);
            }
            KeyCode::Char('z') => self.zoomed ^= true,
            KeyCode::Char('g') => self.overlay = Overlay::GoTo,
            KeyCode::Char('?' | 'h') | KeyCode::F(1) => self.overlay = Overlay::Help,
            _ => {}
        }
    }

    fn select(&mut self, row: usize) {
        self.note(None);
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
        let (address, set, cleared) = if self.aims_at_code() {
            let Some((address, _)) = self.code.starting_at(self.cursor(Pane::Code)).next() else { return };
            (address, Note::BreakpointSetAtAddress(address), Note::BreakpointClearedAtAddress(address))
        } else {
            let Some(mark) = self.source_map().statement_from(self.cursor(Pane::Source) as u32 + 1) else {
                return self.note(Some(Note::NoStatementFromHere));
            };
            self.set_cursor(Pane::Source, mark.position.line as usize - 1);
            let (_, line) = self.own_line(mark.position.line);
            (mark.address, Note::BreakpointSetAtLine(line), Note::BreakpointClearedAtLine(line))
        };
        if self.session.breakpoints_mut().remove(&address) {
            self.note(Some(cleared));
        } else {
            self.session.breakpoints_mut().insert(address);
            self.note(Some(set));
        }
    }

    fn toggle_watchpoint(&mut self) {
        let Some(item) = self.selected_variable().filter(|_| self.focus == Pane::Variables) else {
            return self.note(Some(Note::NoVariableSelected));
        };
        let name = self.inspector().name(&item);
        let is_set = self.session.toggle_watchpoint(item);
        self.note(Some(if is_set { Note::WatchpointSet(name) } else { Note::WatchpointCleared(name) }));
    }

    /// Typed input is asked for anew, and that of a file or pipe is read again.
    fn restart(&mut self) {
        let input = if self.input.is_some() { OnRestart::KeepInput } else { OnRestart::ForgetInput };
        self.activity = match self.session.restart(input) {
            Ok(()) => Activity::Paused(Some(Note::AtStart)),
            Err(error) => Activity::Failed(error.message(self.inspector().locale)),
        };
        (self.opened, self.refusal) = (Vec::new(), None);
        self.follow();
    }

    /// Changes what the status line adds, unless it has something more important to say.
    fn note(&mut self, note: Option<Note>) {
        if let Activity::Paused(shown) = &mut self.activity {
            *shown = note;
        }
    }

    fn type_key(&mut self, code: KeyCode, control: bool) {
        let is_number = self.overlay == Overlay::GoTo;
        match code {
            KeyCode::Char('d') if control && !is_number => {
                if self.typing.is_empty() {
                    self.session.end_input();
                }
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
            self.refusal = None;
            self.session.give_input(line + "\n");
            self.advance();
        } else if !line.is_empty() {
            let number = line.parse().unwrap_or(u32::MAX);
            self.focus = if self.aims_at_code() { Pane::Code } else { Pane::Source };
            self.select(match self.focus {
                Pane::Code => self.code.row_of(number),
                _ => {
                    let (file, _) = self.own_line(self.cursor(Pane::Source) as u32 + 1);
                    number
                        .saturating_sub(1)
                        .saturating_add(file.map_or(0, |file| file.first_line.saturating_sub(1)))
                        as usize
                }
            });
        }
    }
}
