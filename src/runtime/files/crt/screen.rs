//! The `crt` unit's picture of a terminal, and the escape sequences that keep the terminal like it.

use std::io::Write;

use crate::runtime::host::ScreenSize;

/// Light grey on black, which is drawn in the terminal's own colours.
pub(super) const NORMAL_COLOURS: u8 = 7;

/// Its edges are within it, and count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Window {
    pub left: usize,
    pub top: usize,
    pub right: usize,
    pub bottom: usize,
}

impl Window {
    pub fn filling(size: ScreenSize) -> Self {
        Self { left: 0, top: 0, right: usize::from(size.columns) - 1, bottom: usize::from(size.rows) - 1 }
    }
}

/// One character's place.
#[derive(Clone, Copy)]
struct Place {
    character: char,
    colours: u8,
}

pub(in crate::runtime::files) struct Screen {
    pub(super) whole: Window,
    pub(super) window: Window,
    /// On the whole screen it may be one past the right edge, where a terminal waits to wrap.
    column: usize,
    row: usize,
    /// Whether the cursor is known to be there. A program starts wherever the shell left it.
    pub(super) knows_cursor: bool,
    colours: u8,
    /// What a window must draw again when it scrolls, since a terminal scrolls only whole lines.
    rows: Vec<Vec<Place>>,
    /// The start of a character whose other bytes have yet to be written.
    unfinished: Vec<u8>,
    /// What has yet to be sent to the terminal.
    pub(super) sequences: Vec<u8>,
}

impl Screen {
    pub(super) fn new(size: ScreenSize) -> Self {
        const LARGEST: u16 = 1000;
        let size = ScreenSize { columns: size.columns.clamp(1, LARGEST), rows: size.rows.clamp(1, LARGEST) };
        let blank = Place { character: ' ', colours: NORMAL_COLOURS };
        Self {
            whole: Window::filling(size),
            window: Window::filling(size),
            column: 0,
            row: 0,
            knows_cursor: false,
            colours: NORMAL_COLOURS,
            rows: vec![vec![blank; size.columns.into()]; size.rows.into()],
            unfinished: Vec::new(),
            sequences: Vec::new(),
        }
    }

    /// The cursor's column and row in the window, from 1.
    pub(super) fn cursor(&self) -> (usize, usize) {
        if self.column > self.window.right {
            return (1, (self.row + 1).min(self.window.bottom) - self.window.top + 1);
        }
        (self.column - self.window.left + 1, self.row - self.window.top + 1)
    }

    /// Takes the terminal's word for where the cursor is, from 1.
    pub(super) fn note_cursor(&mut self, column: usize, row: usize) {
        self.column = column.saturating_sub(1).clamp(self.window.left, self.window.right);
        self.row = row.saturating_sub(1).clamp(self.window.top, self.window.bottom);
    }

    /// Does nothing for a place outside the window.
    pub(super) fn move_cursor(&mut self, column: i64, row: i64) {
        let within = |index: i64, first: usize, last: usize| {
            usize::try_from(index).ok()?.checked_sub(1)?.checked_add(first).filter(|&index| index <= last)
        };
        let Window { left, top, right, bottom } = self.window;
        if let (Some(column), Some(row)) = (within(column, left, right), within(row, top, bottom)) {
            self.go_to(column, row);
        }
    }

    /// Does nothing unless the edges, from 1, make a window on the screen.
    pub(super) fn set_window(&mut self, edges: [i64; 4]) {
        let [Some(left), Some(top), Some(right), Some(bottom)] =
            edges.map(|edge| usize::try_from(edge).ok()?.checked_sub(1))
        else {
            return;
        };
        if left <= right && right <= self.whole.right && top <= bottom && bottom <= self.whole.bottom {
            self.window = Window { left, top, right, bottom };
            self.go_to(left, top);
        }
    }

    pub(super) fn set_colours(&mut self, colours: u8) {
        if std::mem::replace(&mut self.colours, colours) != colours {
            self.send_colours(colours);
        }
    }

    pub(super) fn show_cursor(&mut self, is_shown: bool) {
        self.send(if is_shown { "\x1b[?25h" } else { "\x1b[?25l" });
    }

    pub(super) fn clear(&mut self) {
        let Window { left, top, bottom, .. } = self.window;
        (top..=bottom).for_each(|row| self.blank(row, left));
        if self.window == self.whole {
            self.send("\x1b[H\x1b[2J");
        } else {
            self.redraw_from(top);
        }
        self.go_to(left, top);
    }

    pub(super) fn clear_line_end(&mut self) {
        self.blank(self.row, self.column);
        if self.window.right == self.whole.right {
            self.send("\x1b[K");
        } else {
            self.send(&" ".repeat(self.window.right + 1 - self.column));
            self.go_to(self.column, self.row);
        }
    }

    pub(super) fn insert_line(&mut self) {
        (self.row..self.window.bottom).rev().for_each(|row| self.copy_row(row, row + 1));
        self.blank(self.row, self.window.left);
        self.show_moved_rows("\x1b7\x1b[L\x1b8");
    }

    pub(super) fn delete_line(&mut self) {
        self.scroll_up_from(self.row);
        self.show_moved_rows("\x1b7\x1b[M\x1b8");
    }

    fn show_moved_rows(&mut self, on_whole_screen: &str) {
        if self.window == self.whole {
            return self.send(on_whole_screen);
        }
        self.redraw_from(self.row);
        self.go_to(self.column, self.row);
    }

    pub fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if byte.is_ascii() {
                self.unfinished.clear();
                self.write_character(byte.into());
                continue;
            }
            self.unfinished.push(byte);
            let character = match str::from_utf8(&self.unfinished) {
                Ok(text) => text.chars().next(),
                Err(error) if error.error_len().is_none() => continue,
                Err(_) => None,
            };
            self.unfinished.clear();
            self.write_character(character.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
    }

    /// Follows the cursor over text that the terminal has shown by itself, as it was typed.
    pub(super) fn follow_echo(&mut self, typed: &[u8]) {
        self.write(typed);
        if self.window == self.whole {
            self.sequences.clear();
        }
    }

    fn write_character(&mut self, character: char) {
        const TAB_STOP: usize = 8;
        match character {
            '\n' => return self.start_line(),
            '\r' if self.window.left > 0 => return self.go_to(self.window.left, self.row),
            '\r' => self.column = 0,
            '\x08' if self.column == self.window.left => return,
            '\x08' => self.column -= 1,
            '\t' => self.column = ((self.column / TAB_STOP + 1) * TAB_STOP).min(self.window.right),
            _ if character.is_control() => {}
            _ => {
                if self.column > self.window.right {
                    self.follow_line_feed();
                }
                self.rows[self.row][self.column] = Place { character, colours: self.colours };
                self.column += 1;
            }
        }
        self.send(character.encode_utf8(&mut [0; 4]));
        if self.column > self.window.right && self.window != self.whole {
            self.start_line();
        }
    }

    fn start_line(&mut self) {
        let scrolls = self.row == self.window.bottom;
        self.follow_line_feed();
        if self.window == self.whole {
            return self.send("\n");
        }
        if scrolls {
            self.redraw_from(self.window.top);
        }
        self.go_to(self.column, self.row);
    }

    fn follow_line_feed(&mut self) {
        self.column = self.window.left;
        if self.row == self.window.bottom {
            self.scroll_up_from(self.window.top);
        } else {
            self.row += 1;
        }
    }

    fn scroll_up_from(&mut self, first: usize) {
        (first..self.window.bottom).for_each(|row| self.copy_row(row + 1, row));
        self.blank(self.window.bottom, self.window.left);
    }

    fn copy_row(&mut self, from: usize, to: usize) {
        let columns = self.window.left..=self.window.right;
        let [from, to] = self.rows.get_disjoint_mut([from, to]).expect("they are two rows of the screen");
        to[columns.clone()].copy_from_slice(&from[columns]);
    }

    fn blank(&mut self, row: usize, first_column: usize) {
        self.rows[row][first_column..self.window.right + 1]
            .fill(Place { character: ' ', colours: self.colours });
    }

    /// Draws the window's rows from `first` on, and leaves the terminal's cursor anywhere.
    fn redraw_from(&mut self, first: usize) {
        let mut shown_colours = self.colours;
        for row in first..=self.window.bottom {
            self.send_position(self.window.left, row);
            for column in self.window.left..=self.window.right {
                let Place { character, colours } = self.rows[row][column];
                if std::mem::replace(&mut shown_colours, colours) != colours {
                    self.send_colours(colours);
                }
                self.send(character.encode_utf8(&mut [0; 4]));
            }
        }
        if shown_colours != self.colours {
            self.send_colours(self.colours);
        }
    }

    fn go_to(&mut self, column: usize, row: usize) {
        (self.column, self.row, self.knows_cursor) = (column, row, true);
        self.send_position(column, row);
    }

    fn send_position(&mut self, column: usize, row: usize) {
        let _ = write!(self.sequences, "\x1b[{};{}H", row + 1, column + 1);
    }

    /// `colours` has the letters' colour in bits 0 to 2, brightness in 3, the background in 4 to 6, and blinking in 7.
    fn send_colours(&mut self, colours: u8) {
        /// The terminal's number for each of the PC's colours, which has red and blue the other way round.
        const ANSI: [u8; 8] = [0, 4, 2, 6, 1, 5, 3, 7];
        self.send("\x1b[0");
        let (letters, background) = (colours & 7, colours >> 4 & 7);
        let is_plain = colours & 0x7f == NORMAL_COLOURS;
        if !is_plain {
            let base = if colours & 8 == 0 { 30 } else { 90 };
            let _ = write!(self.sequences, ";{}", base + ANSI[usize::from(letters)]);
        }
        if background != 0 {
            let _ = write!(self.sequences, ";{}", 40 + ANSI[usize::from(background)]);
        }
        self.send(if colours & 0x80 == 0 { "m" } else { ";5m" });
    }

    fn send(&mut self, text: &str) {
        self.sequences.extend_from_slice(text.as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn screen() -> Screen {
        Screen::new(ScreenSize { columns: 8, rows: 4 })
    }

    fn picture(screen: &Screen) -> Vec<String> {
        screen.rows.iter().map(|row| row.iter().map(|place| place.character).collect()).collect()
    }

    #[test]
    fn text_wraps_and_scrolls_within_a_window() {
        let mut screen = screen();
        screen.write("########\n########".as_bytes());
        screen.set_window([3, 2, 5, 3]);
        screen.write("abcdñfg".as_bytes());
        assert_eq!(picture(&screen), ["########", "##dñf###", "  g     ", "        "]);
        assert_eq!(screen.cursor(), (2, 2));
    }

    #[test]
    fn places_and_windows_off_the_screen_are_ignored() {
        let mut screen = screen();
        for (column, row) in [(0, 1), (9, 1), (1, 5), (i64::MIN, i64::MAX)] {
            screen.move_cursor(column, row);
            screen.set_window([1, 1, column, row]);
        }
        assert_eq!((screen.sequences.len(), screen.window), (0, screen.whole));
    }

    #[test]
    fn on_the_whole_screen_text_passes_as_it_is() {
        let mut screen = screen();
        screen.set_colours(0x1e);
        screen.write(b"0123456789\n");
        assert_eq!(screen.sequences, b"\x1b[0;93;44m0123456789\n");
        assert_eq!(screen.cursor(), (1, 3));
    }
}
