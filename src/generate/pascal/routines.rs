//! Procedures and functions, and their calls.

use super::places::{Access, Variable};
use super::types::{Ordinal, Shape, TypeId, WIDE};
use super::{Block, Generator};

/// About the most statements that one call site may run.
const MOST_COST: u64 = 1500;
/// The most that a recursive routine's first parameter, which counts down, may be.
const MOST_FUEL: i64 = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Parameter {
    Value(TypeId),
    Reference(TypeId),
    Fuel,
}

#[derive(Clone)]
pub(super) struct Routine {
    name: String,
    parameters: Vec<Parameter>,
    result: Option<TypeId>,
    cost: u64,
    is_called: bool,
}

impl Routine {
    pub fn without_parameters(name: String, cost: u64) -> Self {
        Self { name, parameters: Vec::new(), result: None, cost, is_called: false }
    }
}

impl Generator {
    /// The type of some part of a global, so that a value of it can be found anywhere.
    fn available_type(&mut self, access: Access) -> TypeId {
        let (inner, block) = (self.variables.split_off(self.globals), std::mem::take(&mut self.block));
        let place = self.place(access, 0, &|_, _| true).expect("there are globals");
        self.variables.extend(inner);
        self.block = block;
        place.ty
    }

    /// The text of a new routine, which is then in scope. `level` routines enclose it.
    pub fn routine(&mut self, level: u32) -> String {
        let is_function = level > 0 && self.block.is_function || self.random.one_in(2);
        let (variables, routines) = (self.variables.len(), self.routines.len());
        let block = Block { is_function, first_variable: variables, ..Block::new(12) };
        let outer = std::mem::replace(&mut self.block, block);
        let (mut routine, heading) = self.routine_heading(is_function);

        let (mut locals, count) = (String::new(), self.random.between(is_function.into(), 2));
        for _ in 0..count {
            let ty = if self.random.one_in(2) { WIDE } else { self.available_type(Access::Read) };
            let value = self.value(ty, 0);
            locals += &self.declare_variable("v", ty);
            self.line(format!("{} := {value};", self.variables[self.variables.len() - 1].name));
            self.statements += 1;
        }
        let nested = if level < 2 && self.random.one_in(4) { self.routine(level + 1) } else { String::new() };
        self.routine_body(&routine, routines);

        routine.cost =
            self.block.cost * if routine.parameters[0] == Parameter::Fuel { MOST_FUEL as u64 + 1 } else { 1 };
        let text = heading + &self.close_block(&locals, &nested);
        self.block = outer;
        self.variables.truncate(variables);
        self.routines.truncate(routines);
        self.routines.push(routine);
        if level == 0 {
            text
        } else {
            text.lines().map(|line| format!("  {line}").trim_end().to_owned() + "\n").collect()
        }
    }

    /// Brings the parameters into scope.
    fn routine_heading(&mut self, is_function: bool) -> (Routine, String) {
        let (mut parameters, mut spelt) = (Vec::new(), Vec::new());
        if self.random.one_in(4) {
            let name = self.fresh_name("fuel");
            spelt.push(format!("{name}: Wide"));
            parameters.push(Parameter::Fuel);
            self.variables.push(Variable::counter(name, WIDE, Ordinal::integers(0, MOST_FUEL)));
        }
        for _ in 0..self.random.between(1, 3) {
            let (prefix, access) = match self.random.below(2) {
                0 if !is_function => ("var ", Access::Reference),
                0 if !self.is_standard => ("const ", Access::Read),
                _ => ("", Access::Read),
            };
            let (name, ty) = (self.fresh_name("p"), self.available_type(access));
            // Free Pascal does not cut a `const` argument to its parameter's capacity.
            let prefix =
                if prefix == "const " && (1..255).contains(&self.capacity(ty)) { "" } else { prefix };
            spelt.push(format!("{prefix}{name}: {}", self.types[ty].name));
            parameters.push(if access == Access::Reference {
                Parameter::Reference(ty)
            } else {
                Parameter::Value(ty)
            });
            self.variables.push(Variable { is_writable: prefix != "const ", ..Variable::new(name, ty) });
        }
        let (name, spelt) = (self.fresh_name("R"), spelt.join("; "));
        let (result, heading) = if is_function {
            let ty = self.available_type(Access::Read);
            let is_simple =
                matches!(self.types[ty].shape, Shape::Ordinal(_) | Shape::Real | Shape::Pointer(_));
            let ty = if is_simple || !self.is_standard { ty } else { WIDE };
            (Some(ty), format!("function {name}({spelt}): {};\n", self.types[ty].name))
        } else {
            (None, format!("procedure {name}({spelt});\n"))
        };
        (Routine { name, parameters, result, cost: 0, is_called: false }, heading)
    }

    /// `outer_routines` of those in scope are not its own.
    fn routine_body(&mut self, routine: &Routine, outer_routines: usize) {
        self.block.may_exit = routine.result.is_none();
        self.some_statements(2);
        (outer_routines..self.routines.len()).for_each(|nested| self.call_for_effect(nested));
        if let Some(ty) = routine.result {
            let value = self.value(ty, 2);
            self.line(format!("{} := {value};", routine.name));
            self.statements += 1;
        }
        if routine.parameters[0] == Parameter::Fuel {
            let fuel = self.variables[self.block.first_variable].name.clone();
            let call = self.spell_call(routine, &format!("{fuel} - 1"), 1);
            let target = routine.result.map_or(String::new(), |_| format!("{} := ", routine.name));
            self.line(format!("if {fuel} > 0 then {target}{call};"));
        }
        self.block.may_exit = true;
        if self.random.one_in(2) {
            self.statement();
        }
    }

    /// The current block's variables, nested routines and statements.
    pub fn close_block(&mut self, locals: &str, nested: &str) -> String {
        let Block { text, counters, .. } = std::mem::take(&mut self.block);
        let variables = format!("{locals}{}", counters.concat());
        format!("{}{variables}{nested}begin\n{text}end;\n\n", if variables.is_empty() { "" } else { "var\n" })
    }

    fn spell_call(&mut self, routine: &Routine, fuel: &str, depth: u32) -> String {
        let argument = |&parameter: &Parameter| match parameter {
            Parameter::Fuel => fuel.to_owned(),
            Parameter::Value(ty) => self.value(ty, depth),
            Parameter::Reference(ty) => {
                self.place_of(ty, Access::Reference, depth).expect("a global holds the type")
            }
        };
        let arguments: Vec<String> = routine.parameters.iter().map(argument).collect();
        if arguments.is_empty() {
            routine.name.clone()
        } else {
            format!("{}({})", routine.name, arguments.join(", "))
        }
    }

    fn call_of(&mut self, index: usize, depth: u32) -> String {
        self.routines[index].is_called = true;
        let (routine, fuel) = (self.routines[index].clone(), self.integer_within(0, MOST_FUEL, 0));
        self.block.cost += self.block.turns * routine.cost;
        self.spell_call(&routine, &fuel, depth)
    }

    /// A routine that passes the test, and is cheap enough for the loops around.
    fn callable(&mut self, test: impl Fn(&Self, &Routine) -> bool) -> Option<usize> {
        let suits = |&index: &usize| {
            let routine = &self.routines[index];
            routine.cost * self.block.turns <= MOST_COST && test(self, routine)
        };
        let candidates: Vec<usize> = (0..self.routines.len()).filter(suits).collect();
        self.random.choose(candidates)
    }

    /// A call of a function whose result's type passes the test, with that type.
    pub fn call(&mut self, depth: u32, test: &dyn Fn(&Self, TypeId) -> bool) -> Option<(String, TypeId)> {
        let index = self.callable(|this, routine| routine.result.is_some_and(|ty| test(this, ty)))?;
        Some((self.call_of(index, depth), self.routines[index].result?))
    }

    pub fn call_statement(&mut self) -> Option<()> {
        let index = self.callable(|this, routine| routine.result.is_some() || !this.block.is_function)?;
        self.call_for_effect(index);
        Some(())
    }

    /// Calls a procedure, or assigns a function's result if there is a place for it.
    fn call_for_effect(&mut self, index: usize) {
        let result = self.routines[index].result;
        let target = match result {
            None => String::new(),
            Some(ty) if let Some(place) = self.place_of(ty, Access::Write, 1) => format!("{place} := "),
            Some(_) => return,
        };
        let call = self.call_of(index, 1);
        self.line(format!("{target}{call};"));
    }

    /// Calls each routine that has no call yet, often enough to make a cheap one hot.
    pub fn call_the_uncalled(&mut self) {
        for index in 0..self.routines.len() {
            if !self.routines[index].is_called {
                let turns = (MOST_COST / self.routines[index].cost.max(1)).clamp(1, 20);
                let counter = self.counter(WIDE);
                self.enclose(format!("for {counter} := 1 to {turns} do begin"), "end;", |this| {
                    this.call_for_effect(index)
                });
            }
        }
    }
}
