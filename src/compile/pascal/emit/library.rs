//! Calls of library routines, each of which names its instructions, as in `external '0 str.i'`.
//!
//! The words follow the arguments. Each is a number to push, or the mnemonic of an instruction without operands. A
//! string result is either the view that the last one pushes, or goes to a long string whose address comes first.

use super::Generator;
use super::interval::Interval;
use super::storage::is_byte;
use crate::compile::pascal::tree::{Body, Call, Callee, Expr};
use crate::compile::pascal::types::TypeId;
use crate::pcode::{Op, StackType};

fn instruction_named(mnemonic: &str) -> Op {
    let named = Op::ALL.iter().find(|op| op.describe().mnemonic == mnemonic);
    *named.expect("a library unit names only instructions that exist")
}

fn gives_view(words: &str) -> bool {
    let last = words.rsplit(' ').next().unwrap_or(words);
    instruction_named(last).describe().pushes.first() == Some(&StackType::View)
}

impl<'a> Generator<'a> {
    pub(super) fn library_words(&self, call: &Call<'a>) -> Option<&'a str> {
        match call.callee {
            Callee::Routine(routine) if let Body::External(words) = self.program[routine].body => Some(words),
            _ => None,
        }
    }

    /// Leaves a scalar result on the stack, and assigns a string to `result`.
    pub(super) fn library_call(&mut self, call: &'a Call<'a>, words: &str, result: Option<&Expr<'a>>) {
        let (at, ty) = (call.name.start, self.types[call.signature].result);
        match result {
            Some(result)
                if self.types.is_string(ty) && (gives_view(words) || !self.is_long_string(result.ty)) =>
            {
                let assign = self.changed_string(result, [Op::ShortAssign, Op::LongAssign]);
                self.view_library_call(call, words);
                self.op(assign, at);
            }
            Some(_) => self.library_instructions(call, words, result),
            None => {
                self.library_instructions(call, words, None);
                self.round_to(ty, at);
                if ty != TypeId::BOOLEAN && ty != TypeId::CHAR {
                    self.wrap(Interval::ANY, ty, at);
                }
            }
        }
    }

    pub(super) fn view_library_call(&mut self, call: &'a Call<'a>, words: &str) {
        if gives_view(words) {
            return self.library_instructions(call, words, None);
        }
        let result = self.temporary(TypeId::LONG_STRING, call.name);
        self.library_instructions(call, words, Some(&result));
        self.view(&result);
    }

    fn library_instructions(&mut self, call: &'a Call<'a>, words: &str, result: Option<&Expr<'a>>) {
        let (at, mut copies) = (call.name.start, Vec::new());
        let arguments = self.settle_arguments(call.arguments);
        if let Some(result) = result {
            self.address(result);
        }
        for (parameter, argument) in self.types[call.signature].parameters.iter().zip(arguments) {
            match parameter.mode.needs_variable() {
                false if self.types.is_string(parameter.ty) => self.view(argument),
                true if is_byte(self.types, parameter.ty) => self.pass_copy(parameter, argument, &mut copies),
                _ => self.pass(parameter, argument, &mut copies),
            }
        }
        for word in words.split_ascii_whitespace() {
            if word.starts_with(|first: char| first.is_ascii_alphabetic()) {
                self.op(instruction_named(word), at);
            } else if let Ok(integer) = word.parse::<i64>() {
                self.push(integer, at);
            } else {
                self.push_real(word.parse().expect("a library unit's word is a mnemonic or a number"), at);
            }
        }
        self.copy_back(copies, at);
    }
}
