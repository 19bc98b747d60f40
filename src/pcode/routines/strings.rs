//! The routines of strings, counted objects and numbers.

macro_rules! string_routines {
    ($($before:tt)*) => {
        $crate::pcode::instruction::pass_on! { $($before)*
        }
    };
}

pub(crate) use string_routines;
