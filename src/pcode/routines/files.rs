//! The routines of Pascal's files.

macro_rules! file_routines {
    ($($before:tt)*) => {
        $crate::pcode::instruction::pass_on! { $($before)*
        }
    };
}

pub(crate) use file_routines;
