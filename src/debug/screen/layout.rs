//! Lays the panes out on a screen of any size, with the status line, the keys and the help.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Margin, Rect, Spacing};
use ratatui::style::{Style, Stylize};
use ratatui::symbols::merge::MergeStrategy;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph, Wrap};

use super::{Activity, Debugger, Overlay, Pane};
use crate::messages::Locale;
use crate::messages::watch::screen::{Badge, Hint, KeyCommand, ScreenText, Spot, StatusLine};
use crate::pcode::debug::Position;
use crate::runtime::Fault;
use crate::source::escaped;

/// The keys that the last line names.
pub(super) const HINTS: [Hint; 8] = [
    Hint::Instruction,
    Hint::Statement,
    Hint::Over,
    Hint::Continue,
    Hint::Backwards,
    Hint::Breakpoint,
    Hint::Help,
    Hint::Quit,
];
pub(super) const TYPING_HINTS: [Hint; 3] = [Hint::Send, Hint::EndInput, Hint::StopTyping];
pub(super) const HELP: [KeyCommand; 19] = [
    KeyCommand::Instruction,
    KeyCommand::Statement,
    KeyCommand::Over,
    KeyCommand::Out,
    KeyCommand::Continue,
    KeyCommand::Backwards,
    KeyCommand::Interrupt,
    KeyCommand::Breakpoint,
    KeyCommand::Watchpoint,
    KeyCommand::Restart,
    KeyCommand::Frames,
    KeyCommand::GoTo,
    KeyCommand::ChoosePane,
    KeyCommand::Zoom,
    KeyCommand::SelectRow,
    KeyCommand::OpenOrClose,
    KeyCommand::EndInput,
    KeyCommand::Help,
    KeyCommand::Quit,
];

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
        let shown = if self.zoomed {
            vec![(self.focus, panes)]
        } else {
            Pane::ALL.into_iter().zip([source, code, variables, stack, calls, console]).collect()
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
            let (length, width) = (status.width() as u16, status_area.width.max(1));
            let row = (length / width).min(status_area.height.saturating_sub(1));
            frame.set_cursor_position((length % width, status_area.y + row));
        }
        frame.render_widget(Paragraph::new(status).wrap(Wrap { trim: false }), status_area);
        let locale = self.inspector().locale;
        let hints: &[_] = if self.is_asking() { &TYPING_HINTS } else { &HINTS };
        frame.render_widget(hint_line(hints, locale, keys_area.width.into()), keys_area);
        if self.overlay == Overlay::Help {
            draw_help(frame, locale);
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
        let styled = |word: &str| format!(" {word} ").bold().reversed();
        let badge = |badge| styled(&self.say(ScreenText::Badge(badge)));
        let (typed, steps) = (&*escaped(&self.typing), self.session.steps());
        let at = match self.session.position() {
            Some(Position { line, column }) => Spot::Source { line, column },
            None => Spot::Address(self.session.address()),
        };
        let (badge, status) = match &self.activity {
            _ if self.overlay == Overlay::GoTo && self.aims_at_code() => {
                (badge(Badge::GoTo), StatusLine::AskingForAddress { typed })
            }
            _ if self.overlay == Overlay::GoTo => (badge(Badge::GoTo), StatusLine::AskingForLine { typed }),
            Activity::Paused(None) if self.focus == Pane::Code => (
                badge(Badge::Paused).green(),
                StatusLine::Meaning { steps, meaning: self.selected_meaning() },
            ),
            Activity::Paused(note) => {
                (badge(Badge::Paused).green(), StatusLine::Paused { at, steps, note: note.as_ref() })
            }
            Activity::Running(_) => (badge(Badge::Running).yellow(), StatusLine::Running { steps }),
            Activity::Waiting(_) if self.is_asking() => (
                badge(Badge::Input).cyan(),
                StatusLine::AskingForInput { wanted: self.session.wanted(), typed },
            ),
            Activity::Waiting(_) => {
                (badge(Badge::Input).cyan(), StatusLine::WaitingForInput(self.session.wanted()))
            }
            Activity::Finished => (badge(Badge::Finished).blue(), StatusLine::Finished { steps }),
            Activity::Failed(message) => (styled(Fault::TITLE).red(), StatusLine::Failed { at, message }),
        };
        let refusal = self.refusal.iter().filter(|_| self.is_asking()).map(|why| format!(" {why};").red());
        Line::from_iter(
            [badge]
                .into_iter()
                .chain(refusal)
                .chain([format!(" {}", self.say(ScreenText::Status(status))).into()]),
        )
    }

    fn selected_meaning(&self) -> &'static str {
        let Some((_, instruction)) = self.code.starting_at(self.cursor(Pane::Code)).next() else { return "" };
        match self.inspector().locale {
            Locale::English => instruction.op.describe().meaning,
            Locale::Spanish => instruction.op.describe().spanish_meaning,
        }
    }
}

/// The keys with what they do, set closer together where that makes them fit in `width`.
fn hint_line(hints: &[Hint], locale: Locale, width: usize) -> Line<'static> {
    let with_gap = |gap: &'static str| {
        let spans = hints.iter().flat_map(|hint| {
            let (key, effect) = hint.keys_and_effect(locale);
            [gap.into(), key.cyan().bold(), format!(" {effect}").into()]
        });
        Line::from_iter(spans.skip(1))
    };
    let spacious = with_gap("  ");
    if spacious.width() <= width { spacious } else { with_gap(" ") }
}

fn draw_help(frame: &mut Frame<'_>, locale: Locale) {
    let rows = HELP.map(|command| command.keys_and_effect(locale));
    let keys_width = rows.iter().map(|(keys, _)| keys.chars().count()).max().unwrap_or_default() + 2;
    let lines = rows
        .map(|(keys, effect)| Line::from_iter([format!(" {keys:keys_width$}").cyan().bold(), effect.into()]));
    let width = lines.iter().map(Line::width).max().unwrap_or_default() as u16 + 3;
    let area = frame.area().centered(Constraint::Length(width), Constraint::Length(HELP.len() as u16 + 2));
    frame.render_widget(Clear, area);
    let [title, footer] =
        [ScreenText::HelpTitle, ScreenText::HelpFooter].map(|text| format!(" {} ", text.text(locale)));
    let block = Block::bordered().title(title.bold()).title_bottom(footer);
    frame.render_widget(Paragraph::new(lines.to_vec()).block(block), area);
}
