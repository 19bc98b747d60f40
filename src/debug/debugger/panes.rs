//! The title and the rows of each pane.

use std::ops::Range;

use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::session::State;
use super::variables::Row;
use super::{Debugger, Pane};
use crate::debug::values;
use crate::interp::Activation;
use crate::pcode::debug::Position;

/// Each also tells itself apart where there is no colour.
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
            Pane::Source => format!("Source: {}", self.title),
            Pane::Code => "P-code".to_owned(),
            Pane::Variables => match self.opened.last() {
                Some(item) => format!("Variables: inside {}", item.name),
                None => {
                    let procedure = self.inspector.speller.module.procedure_at(self.selected_address());
                    format!("Variables: {}", self.inspector.procedure_name(procedure))
                }
            },
            Pane::Stack => "Stack".to_owned(),
            Pane::Calls => "Calls".to_owned(),
            Pane::Console => "Input/Output".to_owned(),
        }
    }

    pub(super) fn row_count(&self, pane: Pane) -> usize {
        match pane {
            Pane::Source => self.source.as_ref().map_or(2, |source| source.line_count() as usize),
            Pane::Code => self.listing.rows,
            Pane::Variables => self.variable_rows(&self.overview()),
            Pane::Stack => self.session.machine.stack().len(),
            Pane::Calls => self.session.machine.depth() + 1,
            Pane::Console => self.session.transcript.len(),
        }
    }

    pub(super) fn rows(&self, pane: Pane, rows: Range<usize>, width: usize) -> Vec<Line<'static>> {
        let machine = &self.session.machine;
        match pane {
            Pane::Source => self.source_rows(rows, width),
            Pane::Code => self.code_rows(rows),
            Pane::Variables => {
                let overview = self.overview();
                rows.map(|row| self.variable_line(self.variable_row(&overview, row), width)).collect()
            }
            Pane::Stack => {
                let shown = machine.stack().rev().skip(rows.start).take(rows.len());
                shown.map(|value| values::operand(&self.inspector, machine, value).into()).collect()
            }
            Pane::Calls => {
                let line = |Activation { procedure, address, .. }| {
                    let line =
                        self.session.places.position(address).map(|position| format!(":{}", position.line));
                    Line::from_iter([
                        self.inspector.procedure_name(procedure).into(),
                        line.unwrap_or_default().dim(),
                    ])
                };
                machine.activations().skip(rows.start).take(rows.len()).map(line).collect()
            }
            Pane::Console => (self.session.transcript.range(rows))
                .map(|it| {
                    if it.is_input { format!("> {}", it.text).cyan().into() } else { it.text.clone().into() }
                })
                .collect(),
        }
    }

    fn here_style(&self) -> Style {
        if matches!(self.session.state, State::Failed(_)) { FAILING } else { CURRENT }
    }

    fn source_rows(&self, rows: Range<usize>, width: usize) -> Vec<Line<'static>> {
        let places = &self.session.places;
        let here = places.position(self.selected_address());
        let Some(source) = &self.source else {
            let lines = match here {
                Some(position) => {
                    [format!("At {position}."), "The source is missing or has changed.".to_owned()]
                }
                None => ["The file is stripped:", "it has no names or source positions."].map(str::to_owned),
            };
            return lines[rows].iter().map(|line| line.clone().dim().into()).collect();
        };
        let digits = source.line_count().ilog10() as usize + 1;
        // The gutter and the ellipses take room too.
        let room = width.saturating_sub(digits + 3);
        let line = |row: usize| {
            let line = row as u32 + 1;
            let here = here.filter(|position| position.line == line);
            let position = here.unwrap_or(Position { line, column: 1 });
            let (before, after) = source.split(position, room).unwrap_or_default();
            let mut spans = gutter(
                self.session.breakpoints.values().any(|&at| at == Some(line)),
                here.map(|_| self.here_style()),
            )
            .to_vec();
            spans.extend([format!("{line:digits$} ").dim(), before.into()]);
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
            (self.selected_address(), self.inspector.speller.module.code.len().ilog10() as usize + 1);
        let line = |(address, instruction)| {
            let style = (address == here).then(|| self.here_style());
            let text = self.inspector.instruction(address, instruction);
            let (text, name) = text.split_at(text.find(" ;").unwrap_or(text.len()));
            let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
            let mut spans = gutter(self.session.breakpoints.contains_key(&address), style).to_vec();
            spans.push(format!("{address:digits$} ").dim());
            spans.extend([Span::styled(text, style.unwrap_or_default()), name.to_owned().dim()]);
            Line::from(spans)
        };
        self.listing.starting_at(rows.start).take(rows.len()).map(line).collect()
    }

    fn variable_line(&self, row: Row, width: usize) -> Line<'static> {
        let item = match row {
            Row::Heading(name) => return format!("in {name}:").dim().into(),
            Row::Item(item) => item,
        };
        let spelt = self.values(width.saturating_sub(item.name.len() + 8)).spell(&item);
        let pieces = spelt.pieces.into_iter();
        let value =
            pieces.map(|(text, changed)| Span::styled(text, if changed { CHANGED } else { Style::new() }));
        [item.name.cyan(), " = ".into()].into_iter().chain(value).collect()
    }
}
