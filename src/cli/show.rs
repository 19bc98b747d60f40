//! `pila show`.

use std::io::Write;

use super::args::{ShowArgs, ShownStage, StageFormat};
use super::file::{Accept, Loaded, Opened};
use super::{EarlyExit, Outcome, console};
use crate::Source;
use crate::compile::show::{self, ShowError, TreeFormat};
use crate::messages::command::Message;
use crate::pcode::text::write_listing;
#[cfg(feature = "jit")]
use crate::{jit, machine::Tuning};

pub(super) fn show(args: &ShowArgs) -> Outcome {
    let format = match args.format {
        StageFormat::Text => TreeFormat::Indented,
        StageFormat::Dot if args.stage == ShownStage::Tree => TreeFormat::Dot,
        StageFormat::Dot => return Err(EarlyExit::usage(Message::DotOnlyForTree)),
    };
    let options = args.source.options(false);
    let source = || Opened::new(&args.file)?.into_source();
    let loaded = || Loaded::with_source(&args.file, Accept::Either(&args.source));
    let out = &mut console::stdout();
    let shown = match args.stage {
        ShownStage::Tokens => show::tokens(&source()?, &options, out).map_err(EarlyExit::from),
        ShownStage::Tree => show::tree(&source()?, &options, format, out).map_err(EarlyExit::from),
        ShownStage::Symbols => show::symbols(&source()?, &options, out).map_err(EarlyExit::from),
        ShownStage::Pcode => {
            let Loaded { program, source, .. } = loaded()?;
            write_listing(
                program.module(),
                source.as_ref().map(Source::text),
                args.spelling.mnemonics.unwrap_or_default(),
                out,
            )
            .map_err(EarlyExit::output)
        }
        #[cfg(not(feature = "jit"))]
        ShownStage::Clif | ShownStage::Native => Err(EarlyExit::usage(Message::NoNativeCode)),
        #[cfg(feature = "jit")]
        ShownStage::Clif => jit::show(loaded()?.program.module(), jit::Stage::Clif, Tuning::USUAL.jit(), out)
            .map_err(EarlyExit::from),
        #[cfg(feature = "jit")]
        ShownStage::Native => {
            jit::show(loaded()?.program.module(), jit::Stage::Native, Tuning::USUAL.jit(), out)
                .map_err(EarlyExit::from)
        }
    };
    out.flush().map_err(EarlyExit::output).and(shown)
}

impl From<ShowError> for EarlyExit {
    fn from(error: ShowError) -> Self {
        match error {
            ShowError::Compile(errors) => errors.into(),
            ShowError::Output(cause) => Self::output(cause),
        }
    }
}
