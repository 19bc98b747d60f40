//! Marks for the sanitizer.

macro_rules! mark_routines {
    ($($before:tt)*) => {
        $crate::pcode::instruction::pass_on! { $($before)*
        }
    };
}

pub(crate) use mark_routines;
