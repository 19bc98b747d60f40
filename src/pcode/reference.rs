//! Keeps `docs/instructions.md` equal to what the instruction and opcode tables say.

use std::fmt::{Debug, Write};

use super::form::{Encoding, Form, Opcode, Part, opcodes_of};
use super::{Control, Effects, Op, StackType};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/instructions.md");

/// The page is written by hand up to the first.
const HEADINGS: [&str; 5] = [
    "## Instructions of every language\n",
    "## Instructions for Pascal\n",
    "## Strings, dynamic arrays and the library\n",
    "## Files, the terminal and the clock\n",
    "## Marks for the sanitizer\n",
];

/// An index into [`HEADINGS`].
fn section(op: Op) -> usize {
    match opcodes_of(op).start().to_be_bytes() {
        [0, ..0xf8] => 0,
        [0xfd, _] => 2,
        [0xfe, _] => 3,
        [0xff, _] => 4,
        _ => 1,
    }
}

fn words<T: Debug>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| format!("{item:?}").to_lowercase()).collect::<Vec<_>>().join(" ")
}

fn values(slots: &[StackType]) -> String {
    words(slots.iter().filter(|&&slot| slot != StackType::Size))
}

fn spell(part: &Part) -> String {
    let operands = words(part.encodings.iter().filter(|&&encoding| encoding != Encoding::Absent));
    format!("`{}`", format!("{} {operands}", part.op.describe().mnemonic).trim_end())
}

fn control_word(control: Control) -> &'static str {
    match control {
        Control::Next => "",
        Control::Jump | Control::JumpOut => "jump",
        Control::Branch => "branch",
        Control::Call | Control::CallValue => "call",
        Control::Return => "return",
        Control::Stop => "stop",
    }
}

fn effects(effects: Effects) -> String {
    let Effects { reads, writes, heap, transfer, failure, control, .. } = effects;
    let facts = [
        (reads.is_some(), "reads".to_owned()),
        (writes.is_some(), "writes".to_owned()),
        (heap.is_some(), "heap".to_owned()),
        (transfer.is_some(), words(transfer)),
        (control != Control::Next, control_word(control).to_owned()),
        (failure.is_some(), "may fail".to_owned()),
    ];
    facts.into_iter().filter(|(holds, _)| *holds).map(|(_, word)| word).collect::<Vec<_>>().join(", ")
}

fn tables() -> Result<String, std::fmt::Error> {
    let (mut page, mut last_heading) = (String::new(), "");
    let mut ops = Vec::from_iter(Op::ALL.iter().copied().filter(|&op| op != Op::FillForTests));
    ops.sort_by_key(|&op| section(op));
    for op in ops {
        let (row, heading) = (op.describe(), HEADINGS[section(op)]);
        if std::mem::replace(&mut last_heading, heading) != heading {
            let gap = if page.is_empty() { "" } else { "\n" };
            writeln!(
                page,
                "{gap}{heading}\n| Name | Spanish | Operands | Stack | Effects | Meaning |\n|---|---|---|---|---|---|"
            )?;
        }
        let (operands, stack) =
            (words(row.operands), format!("{} → {}", values(row.pops), values(row.pushes)));
        writeln!(
            page,
            "| `{}` | `{}` | {operands} | {} | {} | {} |",
            row.mnemonic,
            row.spanish,
            stack.trim(),
            effects(row.effects),
            row.meaning.replace('|', "\\|")
        )?;
    }
    writeln!(page, "\n## Opcodes\n\n| Opcode | Bytes | Holds |\n|---|---|---|")?;
    let forms = (0..=Opcode::MAX).map(|opcode| (opcode, Form::of(opcode)));
    for (opcode, form) in forms.filter(|(_, form)| form.count > 0 && form.parts[0].op != Op::FillForTests) {
        let parts: Vec<_> = form.parts().iter().map(spell).collect();
        writeln!(page, "| {opcode:#04x} | {} | {} |", form.size, parts.join(", "))?;
    }
    Ok(page)
}

/// `PILA_UPDATE_DOCS=1 cargo test --lib reference` writes the tables anew.
#[test]
fn the_page_matches_the_tables() {
    let page = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let introduction = page.split(HEADINGS[0]).next().unwrap();
    let expected = format!("{introduction}{}", tables().unwrap());
    if std::env::var_os("PILA_UPDATE_DOCS").is_some() {
        return std::fs::write(PAGE, expected).unwrap();
    }
    assert!(page == expected, "docs/instructions.md is out of date: run this test with PILA_UPDATE_DOCS=1");
}

#[test]
fn every_name_is_its_own() {
    let names = Op::ALL.iter().flat_map(|&op| [(op.describe().mnemonic, op), (op.describe().spanish, op)]);
    for (name, op) in names.clone() {
        assert!(names.clone().all(|other| other.0 != name || other.1 == op), "{name} names two instructions");
    }
}

/// [`super::Encoder::append`] relies on this.
#[test]
fn no_form_goes_on_from_one_calc_or_tiny_statement_to_the_next() {
    let ends_statement =
        |op| matches!(op, Op::Pop | Op::StoreInt | Op::StoreReal | Op::WriteInt | Op::WriteReal);
    for pair in (0..=u8::MAX).flat_map(|opcode| Form::of(opcode.into()).parts().windows(2)) {
        assert!(!ends_statement(pair[0].op) || pair[1].op.is_jump(), "{pair:?}");
    }
}
