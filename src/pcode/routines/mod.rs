//! The routine table: instructions whose work is a function of the runtime, which every engine calls in the same way.
//!
//! A row is an opcode, the function's path from `runtime`, and then a row of the instruction table. Each operand is
//! stored as a `u32`. Opcodes are part of the file format, so a row is never changed, only added.

pub(crate) mod basic;
pub(crate) mod files;
pub(crate) mod marks;
pub(crate) mod strings;

/// Calls the macro `$then` with `$before`, the word `routines`, and the rows.
macro_rules! with_routines {
    ($then:ident { $($before:tt)* }) => {
        $crate::pcode::instruction::pass_on! {
            [
                $crate::pcode::routines::basic::basic_routines,
                $crate::pcode::routines::strings::string_routines,
                $crate::pcode::routines::files::file_routines,
                $crate::pcode::routines::marks::mark_routines,
                $crate::pcode::routines::test_routines,
            ]
            $then $($before)* routines
        }
    };
}

#[cfg(not(test))]
macro_rules! test_routines {
    ($($before:tt)*) => { $crate::pcode::instruction::pass_on! { $($before)* } };
}

/// Unit tests get one more routine, which has the last opcode, and writes cells whose sum it pushes.
#[cfg(test)]
macro_rules! test_routines {
    ($($before:tt)*) => {
        $crate::pcode::instruction::pass_on! { $($before)*
            0xffff routines::fill_for_tests: FillForTests "fill.test" "rellena.test" [Cells] (Address Int -> Int) {writes(Block(1))}
                "Stores an integer in each cell at an address, and pushes the sum of what they held."
                "Guarda un entero en cada celda de una dirección, y apila la suma de lo que contenían.";
        }
    };
}

pub(crate) use {test_routines, with_routines};
