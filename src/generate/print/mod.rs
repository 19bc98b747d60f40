//! Spells the model as source text, in a style drawn from the seed.

mod expressions;
mod guarded;
mod minipascal;

use std::fmt::{self, Write};

use super::model::{Argument, ModelType, Name, ProgramPart, Statement, TypeExpr, VariableDeclaration};
use super::{Random, Recipe};
use crate::Language;

const COMMENTS: [&str; 4] = ["check this", "x = 1; end", "año, ¿qué? 変数", ""];

/// How often each optional spelling is used, as "one in so many".
struct Style {
    parentheses: u64,
    comments: u64,
    capitals: u64,
    /// No spaces around signs.
    tight: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum ProgramSection {
    Globals,
    Subprograms,
    Main,
}

pub(super) struct Printer {
    /// What was printed and not yet taken away.
    pub text: String,
    language: Language,
    random: Random,
    style: Style,
    types: Vec<TypeExpr>,
    section: ProgramSection,
    indent: usize,
    /// Whether minipascal can do without a `;` after the last statement.
    may_omit_separator: bool,
    /// The offset in `text` that a run-time error points to, by the address of the node that fails.
    #[cfg(test)]
    pub sites: std::collections::HashMap<*const (), usize>,
}

impl Printer {
    pub fn new(recipe: &Recipe) -> Self {
        const NEVER: u64 = u64::MAX;
        let mut random = Random::new(!recipe.seed);
        let style = Style {
            parentheses: random.pick(&[NEVER, NEVER, 12, 4]),
            comments: random.pick(&[NEVER, 40, 10]),
            capitals: random.pick(&[NEVER, NEVER, NEVER, 4]),
            tight: random.pick(&[NEVER, NEVER, 3, 1]),
        };
        Self {
            text: String::new(),
            language: recipe.language,
            random,
            style,
            types: Vec::new(),
            section: ProgramSection::Globals,
            indent: 0,
            may_omit_separator: false,
            #[cfg(test)]
            sites: std::collections::HashMap::new(),
        }
    }

    pub fn part(&mut self, part: &ProgramPart) {
        if let ProgramPart::Globals { types, .. } = part {
            self.types.clone_from(types);
        }
        match (self.language, part) {
            (Language::Guarded, _) => self.guarded_part(part),
            (Language::MiniPascal, _) => self.minipascal_part(part),
            (_, ProgramPart::Globals { variables, .. }) => self.flat_declarations(variables),
            (_, ProgramPart::Statement(statement)) => self.flat_statement(statement),
            (_, ProgramPart::Subprogram(_)) => unreachable!("calc and tiny have no subprograms"),
            (Language::Calc, ProgramPart::End) => {
                let mark = self.random.pick(&["", "", "", "$\n", "$$"]);
                self.put(";\n").put(mark);
            }
            (_, ProgramPart::End) => self.text.push('\n'),
        }
        self.section = match part {
            ProgramPart::Globals { .. } => ProgramSection::Globals,
            ProgramPart::Subprogram(_) => ProgramSection::Subprograms,
            ProgramPart::Statement(_) | ProgramPart::End => ProgramSection::Main,
        };
    }

    fn flat_declarations(&mut self, variables: &[VariableDeclaration]) {
        self.separated(variables, ";\n", |printer, variable| {
            let keyword = match (printer.language, variable.ty) {
                (Language::Calc, ModelType::INT) => "int",
                (Language::Calc, _) => "real",
                (_, ModelType::REAL) => "num",
                _ => "bool",
            };
            printer.keyword(keyword).put(" ").name(variable.name);
        });
    }

    fn flat_statement(&mut self, statement: &Statement) {
        let opens_tiny = self.language == Language::Tiny && self.section == ProgramSection::Globals;
        self.put(if opens_tiny { "\n&&" } else { ";" }).statement_line();
        match statement {
            Statement::Evaluate(value) => self.expression(value),
            Statement::Assign(target, value) => self.designator(target).sign("=").expression(value),
            _ => unreachable!("calc and tiny have one kind of statement each"),
        };
    }

    fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn show(&mut self, value: impl fmt::Display) -> &mut Self {
        write!(self.text, "{value}").expect("a string takes any text");
        self
    }

    /// Notes that a run-time error of `node` points to what is printed next.
    #[cfg(test)]
    fn site<T>(&mut self, node: &T) -> &mut Self {
        self.sites.insert(std::ptr::from_ref(node).cast(), self.text.len());
        self
    }

    #[cfg(not(test))]
    fn site<T>(&mut self, _node: &T) -> &mut Self {
        self
    }

    /// Prints a word, now and then with capitals if `any_case`.
    fn word(&mut self, word: &str, any_case: bool) -> &mut Self {
        let start = self.text.len();
        self.put(word);
        if any_case && self.random.one_in(self.style.capitals) {
            let length = self.random.pick(&[1, word.len()]);
            self.text[start..start + length].make_ascii_uppercase();
        }
        self
    }

    fn keyword(&mut self, keyword: &str) -> &mut Self {
        self.word(keyword, self.language != Language::Tiny)
    }

    fn name(&mut self, name: Name) -> &mut Self {
        self.word(name.stem, matches!(self.language, Language::Calc | Language::MiniPascal)).show(name.number)
    }

    fn type_name(&mut self, ty: ModelType) -> &mut Self {
        self.name(Name { stem: "T", number: ty.0 as u32 })
    }

    /// Whether to give a type by name. Inside the declaration of `within`, it and later types must be.
    fn names_type(&mut self, ty: ModelType, within: ModelType) -> bool {
        !ty.is_basic() && (ty >= within || !self.random.one_in(4))
    }

    /// The types that a scope declares: all of them, or in a subprogram perhaps one that hides its equal.
    fn declared_types(&mut self, is_global: bool) -> Vec<ModelType> {
        let all = (0..self.types.len()).map(ModelType).filter(|ty| !ty.is_basic());
        if is_global {
            return all.collect();
        }
        match self.random.choose(all) {
            Some(ty) if self.random.one_in(8) => vec![ty],
            _ => Vec::new(),
        }
    }

    fn gap(&mut self) -> &'static str {
        if self.random.one_in(self.style.tight) { "" } else { " " }
    }

    fn sign(&mut self, sign: &str) -> &mut Self {
        let gap = self.gap();
        self.put(gap).put(sign).put(gap)
    }

    fn line(&mut self) -> &mut Self {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.indent));
        self
    }

    /// Starts a line for a statement, perhaps after a comment.
    fn statement_line(&mut self) -> &mut Self {
        if self.random.one_in(self.style.comments) {
            let (open, close) = match self.language {
                Language::Calc => (" @ ", ""),
                Language::Guarded => (" # ", ""),
                Language::MiniPascal | Language::Pascal | Language::IsoPascal => {
                    self.random.pick(&[(" { ", " *) }"), (" (* ", " } *)")])
                }
                Language::Tiny => return self.line(),
            };
            let comment = self.random.pick(&COMMENTS);
            self.put(open).put(comment).put(close);
        }
        self.line()
    }

    fn indented(&mut self, print: impl FnOnce(&mut Self)) -> &mut Self {
        self.indent += 1;
        print(self);
        self.indent -= 1;
        self
    }

    fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut print: impl FnMut(&mut Self, T),
    ) -> &mut Self {
        for (at, item) in items.into_iter().enumerate() {
            self.put(if at == 0 { "" } else { separator });
            print(self, item);
        }
        self
    }

    fn arguments(&mut self, arguments: &[Argument]) -> &mut Self {
        self.put("(").separated(arguments, ", ", |printer, argument| {
            match argument {
                Argument::Value(value) => printer.expression(value),
                Argument::Reference(designator) => printer.designator(designator),
            };
        });
        self.put(")")
    }
}
