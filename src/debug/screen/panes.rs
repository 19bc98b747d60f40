//! The title and the rows of each pane.

use std::ops::Range;

use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::variables::VariableRow;
use super::{Activity, Debugger, Pane};
use crate::debug::inspect::NamedCells;
use crate::debug::literals::decoded;
use crate::debug::session::Flow;
use crate::debug::values::Operand;
use crate::interp::Activation;
use crate::messages::watch::screen::ScreenText;
use crate::pcode::debug::Position;
use crate::source::escaped;

/// The most bytes that are shown of a line of output.
const LONGEST_OUTPUT: usize = 256;

// These styles are more than a colour, so that they show on a screen without any.
const CHANGED: Style = Style::new().yellow().bold().underlined();
const CURRENT: Style = Style::new().green().bold();
const FAILING: Style = Style::new().red().bold();

/// What stands before a line or instruction: its breakpoint, and the arrow if the program is there.
fn gutter(has_breakpoint: bool, here: Option<Style>) -> [Span<'static>; 2] {
    [
        if has_breakpoint { "●".red() } else { " ".into() },
        here.map_or(" ".into(), |style| Span::styled("▶", style)),
    ]
}

impl Debugger<'_> {
    pub(super) fn pane_title(&self, pane: Pane) -> String {
        match pane {
            Pane::Source => {
                let (file, _) = self.own_line(self.cursor(Pane::Source) as u32 + 1);
                let file = file.map_or(self.title.as_str().into(), |file| escaped(&file.name));
                self.say(ScreenText::SourceTitle { file: &file })
            }
            Pane::Code => self.say(ScreenText::CodeTitle),
            Pane::Variables if self.shows_frames => self.say(ScreenText::FramesTitle),
            Pane::Variables => match self.opened.last() {
                Some(item) => self.say(ScreenText::PartsTitle { whole: &self.inspector().name(item) }),
                None => {
                    let procedure = self.inspector().speller.module.procedure_at(self.selected_address());
                    self.say(ScreenText::VariablesTitle {
                        procedure: &self.inspector().procedure_name(procedure),
                    })
                }
            },
            Pane::Stack => self.say(ScreenText::StackTitle),
            Pane::Calls => self.say(ScreenText::CallsTitle),
            Pane::Console => self.say(ScreenText::ConsoleTitle),
        }
    }

    pub(super) fn row_count(&self, pane: Pane) -> usize {
        match pane {
            Pane::Source => self.source.as_ref().map_or(2, |source| source.line_count() as usize),
            Pane::Code => self.code.rows,
            Pane::Variables if self.shows_frames => self.frame_row_count(),
            Pane::Variables => self.variable_rows(&self.overview()),
            Pane::Stack => self.stepper().stack().len(),
            Pane::Calls => self.stepper().depth() + 1,
            Pane::Console => self.session.transcript().len(),
        }
    }

    pub(super) fn rows(&self, pane: Pane, rows: Range<usize>, width: usize) -> Vec<Line<'static>> {
        let stepper = self.stepper();
        match pane {
            Pane::Source => self.source_rows(rows, width),
            Pane::Code => self.code_rows(rows),
            Pane::Variables if self.shows_frames => self.frame_rows(rows, width),
            Pane::Variables => {
                let overview = self.overview();
                rows.map(|row| self.variable_line(self.variable_row(&overview, row), width)).collect()
            }
            Pane::Stack => {
                let count = stepper.stack().len();
                let shown = Operand::all(self.inspector(), stepper, count - rows.end..count - rows.start);
                shown.rev().map(|value| value.to_string().into()).collect()
            }
            Pane::Calls => {
                let line = |Activation { procedure, address, .. }| {
                    let line = self
                        .source_map()
                        .position(address)
                        .map(|position| format!(":{}", self.own_line(position.line).1));
                    Line::from_iter([
                        self.inspector().procedure_name(procedure).into(),
                        line.unwrap_or_default().dim(),
                    ])
                };
                stepper.activations().skip(rows.start).take(rows.len()).map(line).collect()
            }
            Pane::Console => self
                .session
                .transcript()
                .range(rows)
                .map(|line| {
                    let start = decoded(&line.bytes[..line.bytes.len().min(LONGEST_OUTPUT)]);
                    let text = escaped(start.trim_end()).into_owned();
                    match line.flow {
                        Flow::Read => format!("> {text}").cyan().into(),
                        Flow::Written => text.into(),
                    }
                })
                .collect(),
        }
    }

    fn here_style(&self) -> Style {
        if matches!(self.activity, Activity::Failed(_)) { FAILING } else { CURRENT }
    }

    fn source_rows(&self, rows: Range<usize>, width: usize) -> Vec<Line<'static>> {
        let here = self.source_map().position(self.selected_address());
        let Some(source) = &self.source else {
            let notice = self.say(match here.map(|position| self.source_map().in_file(position).1) {
                Some(Position { line, column }) => ScreenText::SourceMissing { line, column },
                None => ScreenText::Stripped,
            });
            return notice
                .lines()
                .skip(rows.start)
                .take(rows.len())
                .map(|line| line.to_owned().dim().into())
                .collect();
        };
        let digits = source.line_count().ilog10() as usize + 1;
        // The gutter and the ellipses take room too.
        let room = width.saturating_sub(digits + 3);
        let breakpoints =
            self.session.breakpoints().iter().filter_map(|&address| self.source_map().position(address));
        let lines_with_breakpoints: Vec<u32> = breakpoints.map(|position| position.line).collect();
        let line = |row: usize| {
            let line = row as u32 + 1;
            let here = here.filter(|position| position.line == line);
            let position = here.unwrap_or(Position { line, column: 1 });
            let (before, after) = source.split(position, room).unwrap_or_default();
            let mut spans =
                gutter(lines_with_breakpoints.contains(&line), here.map(|_| self.here_style())).to_vec();
            spans.extend([format!("{:digits$} ", self.own_line(line).1).dim(), before.into()]);
            if here.is_some() {
                let word = after.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(after.len());
                let (token, rest) = after.split_at(after.ceil_char_boundary(word.max(1)));
                spans.extend([
                    Span::styled(token.to_owned(), self.here_style().reversed()),
                    rest.to_owned().into(),
                ]);
            } else {
                spans.push(after.into());
            }
            Line::from(spans)
        };
        rows.map(line).collect()
    }

    fn code_rows(&self, rows: Range<usize>) -> Vec<Line<'static>> {
        let (here, digits) =
            (self.selected_address(), self.inspector().speller.module.code.len().ilog10() as usize + 1);
        let line = |(address, instruction)| {
            let style = if address == here { Some(self.here_style()) } else { None };
            let mut spans = gutter(self.session.breakpoints().contains(&address), style).to_vec();
            spans.extend([
                format!("{address:digits$} ").dim(),
                Span::styled(
                    format!("{:#}", self.inspector().speller.instruction(instruction)),
                    style.unwrap_or_default(),
                ),
                self.inspector().comment(address, instruction).dim(),
            ]);
            Line::from(spans)
        };
        self.code.starting_at(rows.start).take(rows.len()).map(line).collect()
    }

    fn variable_line(&self, row: VariableRow, width: usize) -> Line<'static> {
        let (name, item) = match row {
            VariableRow::ProcedureHeading(procedure) => {
                let name = self.inspector().procedure_name(procedure);
                return self.say(ScreenText::ProcedureHeading(&name)).dim().into();
            }
            VariableRow::HeapHeading => return self.say(ScreenText::HeapHeading).dim().into(),
            VariableRow::Cells(item) => (self.inspector().name(&item), item),
            VariableRow::Part(item) => (item.path.last().map(ToString::to_string).unwrap_or_default(), item),
        };
        self.equation(name, &item, width)
    }

    pub(super) fn equation(&self, name: String, item: &NamedCells, width: usize) -> Line<'static> {
        let name = if self.session.is_watching(item) { format!("◆{name}").red() } else { name.cyan() };
        let pieces = self.values(width.saturating_sub(name.width() + 8)).spell(item).pieces.into_iter();
        let value = pieces
            .map(|piece| Span::styled(piece.text, if piece.has_changed { CHANGED } else { Style::new() }));
        [name, " = ".into()].into_iter().chain(value).collect()
    }
}
