//! Types written as Pascal writes them.

use std::fmt::Write;

use super::{Ordinal, OrdinalClass, ParameterMode, SignatureId, TypeId, TypeKind, Types};

/// Parts that would start beyond this are left out, which also ends the spelling of a huge or recursive type.
const LONGEST: usize = 120;

impl Types<'_> {
    /// A type's name, or else its structure.
    pub fn spelt(&self, ty: TypeId) -> String {
        self[ty].name.map_or_else(|| self.structure(ty), str::to_owned)
    }

    /// A type's structure, with its parts by name where they have one.
    pub fn structure(&self, ty: TypeId) -> String {
        let mut text = String::new();
        self.write_structure(ty, &mut text);
        text
    }

    /// The parameters and result of a routine, as they follow its name.
    pub fn spelt_signature(&self, signature: SignatureId) -> String {
        let mut text = String::new();
        self.write_signature(signature, &mut text);
        text
    }

    /// An ordinal as the source would write it.
    pub fn spelt_ordinal(&self, class: OrdinalClass, value: i128) -> String {
        match (class, u8::try_from(value)) {
            (OrdinalClass::Boolean, Ok(value @ 0..=1)) => (value == 1).to_string(),
            (OrdinalClass::Char, Ok(code @ b' '..=b'~')) if code != b'\'' => {
                format!("'{}'", char::from(code))
            }
            (OrdinalClass::Char, _) => format!("#{value}"),
            (OrdinalClass::Enumeration(id), _) => {
                let member = self[id].members.iter().find(|member| i128::from(member.1) == value);
                member.map_or_else(|| value.to_string(), |member| member.0.to_owned())
            }
            _ => value.to_string(),
        }
    }

    fn write_part(&self, before: &str, ty: TypeId, text: &mut String) {
        text.push_str(before);
        match self[ty].name {
            Some(name) => text.push_str(name),
            None if text.len() > LONGEST => text.push_str("..."),
            None => self.write_structure(ty, text),
        }
    }

    fn write_structure(&self, ty: TypeId, text: &mut String) {
        let packing = |packed| if packed { "packed " } else { "" };
        match *self.kind(ty) {
            TypeKind::Set { element, packed, .. } if ty != TypeId::EMPTY_SET => {
                self.write_part(&format!("{}set of ", packing(packed)), element, text)
            }
            _ if self[ty].span.start == self[ty].span.end && self[ty].name.is_some() => {
                self.write_part("", ty, text)
            }
            TypeKind::Ordinal(Ordinal { class: OrdinalClass::Enumeration(id), .. }) if self[id].ty == ty => {
                text.push('(');
                write_list(text, ", ", self[id].members, |member, text| text.push_str(member.0));
                text.push(')');
            }
            TypeKind::Ordinal(Ordinal { class, low, high, .. }) => {
                _ = write!(text, "{}..{}", self.spelt_ordinal(class, low), self.spelt_ordinal(class, high))
            }
            TypeKind::Array { index, element, packed } => {
                self.write_part(&format!("{}array[", packing(packed)), index, text);
                self.write_part("] of ", element, text);
            }
            TypeKind::ConformantArray { index, element, packed, .. } => {
                self.write_part(&format!("{}array[low..high: ", packing(packed)), index, text);
                self.write_part("] of ", element, text);
            }
            TypeKind::DynamicArray { element } | TypeKind::OpenArray { element } => {
                self.write_part("array of ", element, text)
            }
            TypeKind::Record { fields, packed } => {
                _ = write!(text, "{}record ", packing(packed));
                write_list(text, "; ", &self.all_fields(fields), |&field, text| {
                    self.write_part(&format!("{}: ", self[field].name), self[field].ty, text)
                });
                text.push_str(" end");
            }
            TypeKind::ShortString { capacity } => _ = write!(text, "string[{capacity}]"),
            TypeKind::Pointer { target } => self.write_part("^", target, text),
            TypeKind::File { component, packed } => {
                self.write_part(&format!("{}file of ", packing(packed)), component, text)
            }
            TypeKind::Procedure(signature) => {
                text.push_str(if self[signature].result == TypeId::NOTHING {
                    "procedure"
                } else {
                    "function"
                });
                self.write_signature(signature, text);
            }
            _ => text.push_str(self[ty].name.unwrap_or("?")),
        }
    }

    fn write_signature(&self, signature: SignatureId, text: &mut String) {
        let parameters: Vec<_> =
            self[signature].parameters.iter().filter(|parameter| !parameter.is_bound).collect();
        if !parameters.is_empty() {
            text.push('(');
            write_list(text, "; ", &parameters, |parameter, text| {
                let mode = match parameter.mode {
                    ParameterMode::Value => "",
                    ParameterMode::Const => "const ",
                    ParameterMode::Var => "var ",
                    ParameterMode::Out => "out ",
                };
                self.write_part(&format!("{mode}{}: ", parameter.name), parameter.ty, text);
            });
            text.push(')');
        }
        if self[signature].result != TypeId::NOTHING {
            self.write_part(": ", self[signature].result, text);
        }
    }
}

fn write_list<T>(text: &mut String, separator: &str, items: &[T], write_item: impl Fn(&T, &mut String)) {
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            text.push_str(separator);
        }
        if text.len() > LONGEST {
            return text.push_str("...");
        }
        write_item(item, text);
    }
}
