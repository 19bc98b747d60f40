//! Lays the panes out on a screen of any size, with the status line, the keys and the help.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Margin, Rect, Spacing};
use ratatui::style::{Style, Stylize};
use ratatui::symbols::merge::MergeStrategy;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph, Wrap};

use super::keys::HELP;
use super::session::State;
use super::{Debugger, Overlay, Pane};
use crate::source::escaped;

/// The keys that the last line names.
const KEYS: [(&str, &str); 8] = [
    ("i", "instr"),
    ("s", "statement"),
    ("n", "over"),
    ("c", "continue"),
    ("ISNC", "back"),
    ("b", "break"),
    ("?", "help"),
    ("q", "quit"),
];
const TYPING_KEYS: [(&str, &str); 3] =
    [("Enter", "send"), ("Ctrl-D", "end the input"), ("Esc", "back to the debugger")];

impl Debugger<'_> {
    pub fn draw(&mut self, frame: &mut Frame<'_>) {
        let status = self.status();
        let status_height =
            status.width().div_ceil(frame.area().width.saturating_sub(8).max(1).into()).clamp(1, 3);
        let heights = [Constraint::Fill(1), Constraint::Length(status_height as u16), Constraint::Length(1)];
        let [panes, status_area, keys_area] = frame.area().layout(&Layout::vertical(heights));

        // Neighbours share a border, which gains a row and three columns of the 80 by 24.
        let shared = |layout: Layout| layout.spacing(Spacing::Overlap(1));
        let [top, bottom] = panes.layout(&shared(Layout::vertical([11, 10].map(Constraint::Fill))));
        let [source, code] = top.layout(&shared(Layout::horizontal([49, 32].map(Constraint::Fill))));
        let [variables, stack, calls, console] =
            bottom.layout(&shared(Layout::horizontal([37, 13, 17, 16].map(Constraint::Fill))));
        let shown = match self.zoomed {
            true => vec![(self.focus, panes)],
            false => Pane::ALL.into_iter().zip([source, code, variables, stack, calls, console]).collect(),
        };
        for &(_, area) in &shown {
            let border =
                Block::bordered().merge_borders(MergeStrategy::Exact).border_style(Style::new().dim());
            frame.render_widget(border, area);
        }
        for (pane, area) in shown {
            self.draw_pane(frame, pane, area);
        }

        if self.is_asking() || self.overlay == Overlay::GoTo {
            frame.set_cursor_position((status_area.width.min(status.width() as u16), status_area.y));
        }
        frame.render_widget(Paragraph::new(status).wrap(Wrap { trim: false }), status_area);
        let keys: &[_] = if self.is_asking() { &TYPING_KEYS } else { &KEYS };
        let keys = keys.iter().flat_map(|&(key, action)| [key.cyan().bold(), format!(" {action}  ").into()]);
        frame.render_widget(Line::from_iter(keys), keys_area);
        if self.overlay == Overlay::Help {
            draw_help(frame);
        }
    }

    fn draw_pane(&mut self, frame: &mut Frame<'_>, pane: Pane, area: Rect) {
        let (inside, focused) = (area.inner(Margin::new(1, 1)), pane == self.focus);
        let title = Span::from(format!(" {} ", self.pane_title(pane))).not_dim().bold();
        let title_area = Rect { y: area.y, height: area.height.min(1), ..inside };
        frame.render_widget(if focused { title.reversed() } else { title }, title_area);

        let count = self.row_count(pane);
        let view = self.scrolls[pane as usize].show(count, inside.height.into());
        for ((row, line), area) in
            view.clone().zip(self.rows(pane, view, inside.width.into())).zip(inside.rows())
        {
            // A number that was cut must not pass for a whole one.
            let is_cut = line.width() > area.width.into();
            frame.render_widget(line, area);
            if is_cut {
                frame.render_widget(Line::from("…").right_aligned(), area);
            }
            if focused && row == self.cursor(pane) {
                let is_numbered = matches!(pane, Pane::Source | Pane::Code);
                let selection = if is_numbered { Style::new().underlined() } else { Style::new().reversed() };
                frame.buffer_mut().set_style(area, selection);
            }
        }
    }

    fn status(&self) -> Line<'static> {
        let badge = |word: &str| format!(" {word} ").bold().reversed();
        let typing = escaped(&self.typing);
        let address = self.session.machine.address();
        let place = match self.session.places.position(address) {
            Some(position) => format!("line {}, column {}", position.line, position.column),
            None => format!("address {address}"),
        };
        let steps = self.session.steps;
        let (badge, words) = match &self.session.state {
            _ if self.overlay == Overlay::GoTo => (
                badge("go to"),
                format!("{}: {typing}", if self.aims_at_code() { "address" } else { "line" }),
            ),
            State::Paused(note) if note.is_empty() && self.focus == Pane::Code => {
                let selected = self.listing.starting_at(self.cursor(Pane::Code)).next();
                let meaning = selected.map_or("", |(_, instruction)| instruction.op.describe().meaning);
                (badge("paused").green(), format!("step {steps}. {meaning}"))
            }
            State::Paused(note) if note.is_empty() => {
                (badge("paused").green(), format!("{place}, step {steps}"))
            }
            State::Paused(note) => (badge("paused").green(), format!("{place}, step {steps}: {note}")),
            State::Running(_) => (badge("running").yellow(), format!("step {steps}; Esc interrupts")),
            State::Waiting(_, wanted) if self.is_typed => {
                (badge("input").cyan(), format!("type {wanted}: {typing}"))
            }
            State::Waiting(_, wanted) => {
                (badge("input").cyan(), format!("waiting for {wanted}; Esc interrupts"))
            }
            State::Finished => (badge("finished").blue(), format!("the program ended after {steps} steps")),
            State::Failed(message) => (badge("runtime error").red(), format!("{place}: {message}")),
        };
        Line::from_iter([badge, format!(" {words}").into()])
    }
}

fn draw_help(frame: &mut Frame<'_>) {
    let lines =
        HELP.map(|(keys, action)| Line::from_iter([format!(" {keys:19}").cyan().bold(), action.into()]));
    let width = lines.iter().map(Line::width).max().unwrap_or_default() as u16 + 3;
    let area = frame.area().centered(Constraint::Length(width), Constraint::Length(HELP.len() as u16 + 2));
    frame.render_widget(Clear, area);
    let block = Block::bordered().title(" Help ".bold()).title_bottom(" any key closes this ");
    frame.render_widget(Paragraph::new(lines.to_vec()).block(block), area);
}
