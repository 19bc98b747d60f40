//! Statements. A function here that gives `None` has written nothing, since the scope lacks what it needs.

use super::Generator;
use super::places::{Access, Variable};
use super::types::{Family, LONG_ARRAY, Ordinal, Shape, TypeId, WIDE, field_name};
use super::values::copy_of;

const MOST_NESTING: usize = 3;

impl Generator {
    /// Writes statements until the program has this many, with a call of each routine that has none.
    pub fn statements_up_to(&mut self, count: u64) {
        while self.statements < count {
            self.statement();
        }
        self.call_the_uncalled();
    }

    pub fn some_statements(&mut self, most: i64) {
        self.block.nesting += 1;
        (0..self.random.between(1, most)).for_each(|_| self.statement());
        self.block.nesting -= 1;
    }

    pub fn statement(&mut self) {
        self.statements += 1;
        self.block.cost += self.block.turns;
        let (may_nest, may_loop) =
            (self.block.nesting < MOST_NESTING, self.block.turns * 2 <= self.block.most_turns);
        let written = match self.random.below(if self.is_standard { 18 } else { 24 }) {
            0..=2 if may_nest && may_loop => return self.for_loop(),
            3 if may_nest && may_loop => return self.conditional_loop(),
            4 | 5 if may_nest => return self.if_statement(),
            6 if may_nest => return self.case_statement(),
            11 | 12 if !self.block.is_function => return self.output(),
            7 if may_nest => self.with_statement(),
            8..=10 => self.call_statement(),
            18 => self.jump(),
            19 => self.step(),
            20 | 21 => self.edit_text(),
            22 => self.edit_array(),
            23 => self.edit_set(),
            _ => None,
        };
        if written.is_none() {
            self.assignment();
        }
    }

    fn assignment(&mut self) {
        let place = self.place(Access::Write, 1, &|_, _| true).expect("each block may assign some variable");
        self.block.cost += self.block.turns * (self.weight(place.ty) / 16);
        let depth = self.random.between(1, 2) as u32;
        let value = self.value(place.ty, depth);
        self.line(format!("{} := {value};", place.name));
    }

    fn output(&mut self) {
        let width = self.random.between(1, 12);
        let item = match self.random.below(8) {
            _ if self.block.turns > 1 || self.block.most_turns < 100 => {
                let value = self.integer(2);
                let value = if self.is_standard { self.fit(value, -1 << 30, 1 << 30) } else { value };
                return self.line(format!("Mix({});", value.text));
            }
            0 if !self.is_standard => format!("{}: {width}", self.text(2).text),
            1 => format!("{}: 6", self.condition(2)),
            2 => format!("abs({}): {width}: {}", self.real(2).text, self.random.between(1, 4)),
            3 => format!("{}: {width}", self.letter(1)),
            _ => format!("{}: {width}", self.integer(2).text),
        };
        self.line(format!("writeln({item});"));
    }

    fn if_statement(&mut self) {
        let (condition, has_else) = (self.condition(1), self.random.one_in(2));
        self.enclose(format!("if {condition} then begin"), if has_else { "end" } else { "end;" }, |this| {
            this.some_statements(2)
        });
        if has_else {
            self.enclose("else begin", "end;", |this| this.some_statements(2));
        }
    }

    fn case_statement(&mut self) {
        let low = self.random.pick(&[0, 1, 0, -3, 250][..if self.is_standard { 2 } else { 5 }]);
        let range = match self.pick_type(|this, ty| this.ordinal(ty).is_some()) {
            ty if self.index_range(ty).count() < 10 => self.index_range(ty),
            _ => Ordinal::integers(low, low + self.random.between(1, if self.is_standard { 9 } else { 20 })),
        };
        let mut arms = vec![Vec::new(); self.random.between(2, 4) as usize];
        let (mut first, mut is_complete) = (range.low, true);
        while first <= range.high {
            let last = if self.is_standard {
                first
            } else {
                range.high.min(first + self.random.pick(&[0, 0, 0, 3]))
            };
            let labels = [first, last].map(|value| range.constant(value));
            let arm = self.random.index(arms.len());
            if first > range.low && !self.is_standard && self.random.one_in(4) {
                is_complete = false;
            } else {
                arms[arm].push(if first == last { range.constant(first) } else { labels.join("..") });
            }
            first = last + 1;
        }
        // The labels must fit the selector's type, which a narrow variable's may not allow.
        let selector = self.ordinal_within(range, 1);
        let selector = match range.family {
            Family::Integer if !self.is_standard => format!("Wide({selector})"),
            Family::Integer if range.low < 0 => format!("(-(-{selector}))"),
            Family::Integer => format!("({selector} mod 128)"),
            Family::Character => format!("chr(ord({selector}) mod 128)"),
            _ => selector,
        };
        self.enclose(format!("case {selector} of"), "end;", |this| {
            for labels in arms.iter().filter(|labels| !labels.is_empty()) {
                this.enclose(format!("{}: begin", labels.join(", ")), "end;", |this| this.some_statements(1));
            }
            if !is_complete && this.random.one_in(2) {
                this.enclose("else begin", "end;", |this| this.some_statements(1));
            }
        });
    }

    /// Writes a loop's body, in which `counter` can be read.
    fn loop_body(&mut self, counter: Variable, turns: u64) {
        let before = self.block.turns;
        self.variables.push(counter);
        (self.block.turns, self.block.loops) = (before * turns, self.block.loops + 1);
        self.some_statements(3);
        (self.block.turns, self.block.loops) = (before, self.block.loops - 1);
        self.variables.pop();
    }

    fn some_turns(&mut self) -> i64 {
        self.random.between(2, (self.block.most_turns / self.block.turns).min(40) as i64)
    }

    /// Most run through the indexes of an array.
    fn for_loop(&mut self) {
        let most = self.block.most_turns / self.block.turns;
        let ty = self
            .pick_type(|this, ty| ty == WIDE || this.ordinal(ty).is_some_and(|range| range.count() <= most));
        let range =
            if ty == WIDE { Ordinal::integers(0, self.some_turns() - 1) } else { self.index_range(ty) };
        let (mut first, mut last) = (range.literal(range.low), range.literal(range.high));
        if range.family == Family::Integer && self.random.one_in(3) {
            first = self.integer_within(range.low, range.high.min(range.low + 1), 0);
            last = self.integer_within(range.low.max(range.high - 2), range.high, 1);
        }
        let ty = if range.family == Family::Integer && self.random.one_in(2) { WIDE } else { ty };
        let counter = self.counter(ty);
        let steps = if self.random.one_in(4) {
            format!("{last} downto {first}")
        } else {
            format!("{first} to {last}")
        };
        self.enclose(format!("for {counter} := {steps} do begin"), "end;", |this| {
            this.loop_body(Variable::counter(counter, ty, range), range.count());
        });
    }

    fn conditional_loop(&mut self) {
        let (counter, turns, condition) = (self.counter(WIDE), self.some_turns(), self.condition(1));
        self.line(format!("{counter} := {turns};"));
        let (opening, closing) = match self.random.below(3) {
            0 => (format!("while {counter} > 0 do begin"), "end;".into()),
            1 => {
                (format!("while ({counter} > 0) and ({condition} or odd({counter})) do begin"), "end;".into())
            }
            _ => ("repeat".into(), format!("until ({counter} = 0) or {condition} and ({counter} < 9);")),
        };
        self.enclose(opening, closing, |this| {
            this.line(format!("{counter} := {counter} - 1;"));
            this.loop_body(Variable::counter(counter, WIDE, Ordinal::integers(0, turns - 1)), turns as u64);
        });
    }

    fn with_statement(&mut self) -> Option<()> {
        let record =
            self.place(Access::Reference, 1, &|this, ty| matches!(this.types[ty].shape, Shape::Record(_)))?;
        let (Shape::Record(fields), before) = (self.shape(record.ty), self.variables.len()) else {
            return None;
        };
        let variable = |(number, ty)| Variable::new(field_name(record.ty, number), ty);
        self.variables.extend(fields.into_iter().enumerate().map(variable));
        self.enclose(format!("with {} do begin", record.name), "end;", |this| this.some_statements(2));
        self.variables.truncate(before);
        Some(())
    }

    fn jump(&mut self) -> Option<()> {
        let jumps = [
            ("break", self.block.loops > 0),
            ("continue", self.block.loops > 0),
            ("exit", self.block.may_exit),
        ];
        let (jump, _) = self.random.choose(jumps.into_iter().filter(|&(_, is_possible)| is_possible))?;
        let condition = self.condition(1);
        self.line(format!("if {condition} then {jump};"));
        Some(())
    }

    /// `inc`, `dec`, `succ` or `pred`, unless that would leave the type.
    fn step(&mut self) -> Option<()> {
        let Variable { name, ty, .. } = self
            .place(Access::Write, 0, &|this, ty| this.ordinal(ty).is_some_and(|range| range.count() > 4))?;
        let (range, by) = (self.index_range(ty), self.random.between(1, 3));
        let (low, high) = (range.literal(range.low + by), range.literal(range.high - by));
        let statement = match self.random.below(4) {
            0 => format!("if {name} <= {high} then inc({name}, {by});"),
            1 => format!("if {name} >= {low} then dec({name}, {by});"),
            2 => format!("if {name} <= {high} then {name} := succ({name});"),
            _ => format!("if {name} >= {low} then {name} := pred({name});"),
        };
        self.line(statement);
        Some(())
    }

    fn edit_text(&mut self) -> Option<()> {
        let Variable { name, ty, .. } = self.place(Access::Write, 0, &Self::is_text)?;
        let (position, letter, text) = (self.integer_within(0, 15, 1), self.letter(1), self.text(0));
        let has_room = match self.capacity(ty) {
            ..255 => String::new(),
            capacity => format!("if length({name}) + length({}) < {capacity} then ", text.text),
        };
        let statement = match self.random.below(7) {
            0 => format!("{has_room}{name} := {name} + {letter};"),
            1 => format!("{has_room}{name} := {name} + {};", text.text),
            2 => format!("{has_room}{name} := {letter} + {name} + {};", text.text),
            3 => format!("{has_room}insert({}, {name}, {position});", text.text),
            4 => format!("delete({name}, {position}, {});", self.random.between(0, 4)),
            5 => format!("if length({name}) > {position} then setlength({name}, {position});"),
            _ => format!(
                "if {name} <> '' then {name}[1 + {position} mod length({name})] := upcase({name}[length({name})]);"
            ),
        };
        self.line(statement);
        Some(())
    }

    fn edit_array(&mut self) -> Option<()> {
        let is_dynamic = |this: &Self, ty: TypeId| matches!(this.types[ty].shape, Shape::Dynamic(_));
        let Variable { name, ty, .. } = self.place(Access::Write, 0, &is_dynamic)?;
        let Shape::Dynamic(element) = self.shape(ty) else { return None };
        self.block.cost += self.block.turns * (self.weight(ty) / 16);
        let (length, index) = (self.integer_within(1, LONG_ARRAY, 1), self.integer_within(0, 7, 0));
        let other = self.place_of(ty, Access::Read, 0)?;
        let statement = match self.random.below(5) {
            0 => format!("if length({name}) > 1 then delete({name}, {index}, 1);"),
            1 => format!("{name} := {};", copy_of(&other, length)),
            2 => format!(
                "if length({name}) + length({other}) <= {LONG_ARRAY} then insert(copy({other}), {name}, {index});"
            ),
            _ if is_dynamic(self, element) && self.block.is_function => return None,
            _ if is_dynamic(self, element) => {
                format!("setlength({name}, {length}, {});", self.random.between(1, 5))
            }
            _ => format!("setlength({name}, {length});"),
        };
        self.line(statement);
        Some(())
    }

    fn edit_set(&mut self) -> Option<()> {
        let set = self.place(Access::Write, 1, &|this, ty| matches!(this.types[ty].shape, Shape::Set(_)))?;
        let Shape::Set(base) = self.shape(set.ty) else { return None };
        let (routine, member) =
            (self.random.pick(&["include", "include", "exclude"]), self.ordinal_within(base, 1));
        self.line(format!("{routine}({}, {member});", set.name));
        Some(())
    }
}
