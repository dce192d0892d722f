//! What is shown for the name under the pointer.

use super::context::Target;
use super::{Cursor, Snapshot};
use crate::check::{DeclId, DeclKind, Def, Storage, VarId};
use crate::ir::Value;
use crate::source::{SourceFile, Span};
use crate::syntax;
use crate::syntax::ast::{Location, Pou, PouKind, Section, TypeKind};
use crate::types::{Kind, Member, TimeKind, TypeId};

pub struct Hover {
    /// The name that it is about.
    pub span: Span,
    /// In Structured Text.
    pub declaration: String,
    pub comment: Option<String>,
    /// A constant's value, the size and the offset, as far as they apply.
    pub facts: Vec<String>,
}

impl Snapshot<'_, '_> {
    /// Describes the name at the cursor.
    pub fn hover(self, cursor: Cursor) -> Option<Hover> {
        let (span, def) = self.meaning_at(cursor)?;
        let (types, name) = (self.types(), self.name_at(span));
        let (declaration, facts) = match def {
            Def::Variable(id) => self.describe_variable(self.defs().global_behind(types, id)),
            Def::Routine(id) => (self.heading(self.defs()[id].pou), Vec::new()),
            Def::Declaration(id) => self.describe_declaration(id),
            Def::Member(declared) => {
                let member = types.all_members().find(|member| member.span == declared)?;
                let facts =
                    self.size(member.ty).filter(|_| member.bit.is_none()).into_iter().chain([offset(member)]);
                (format!("{} : {}", member.name, types.show(member.ty)), facts.collect())
            }
            Def::Enumerator(ty) => {
                let value = self.defs().enumerator(types, ty, name)?;
                let shown = value.as_const().and_then(|value| self.show_value(value, types.base(ty), false));
                (format!("{}#{name}", types.show(ty)), Vec::from_iter(shown.map(|it| format!("value {it}"))))
            }
            Def::BuiltInType(ty) => (name.upper().to_owned(), Vec::from_iter(self.size(ty))),
            Def::Standard => (self.signature(Target::Standard(name))?.label(), Vec::new()),
            Def::TypeParameter(_) | Def::ConfigurationPart(_) | Def::Label(_) | Def::This | Def::Super => {
                return None;
            }
        };
        let comment = self.declaration(span, def).and_then(|declared| self.comment(declared));
        Some(Hover { span, declaration, comment, facts })
    }

    fn describe_variable(self, id: VarId) -> (String, Vec<String>) {
        let variable = &self.defs()[id];
        let mut text = section_keyword(variable.section).to_owned();
        text += if variable.constant {
            " CONSTANT "
        } else if variable.retain == Some(true) {
            " RETAIN "
        } else {
            " "
        };
        text += variable.ident.name.as_str();
        if let Some(Location::Address(address)) = variable.location {
            text += &format!(" AT {}", self.excerpt(address.span));
        }
        text += &format!(" : {}", variable.written.map_or("BOOL".to_owned(), |ty| self.excerpt(ty.span)));
        if let Some(initial) = variable.initial {
            text += &format!(" := {}", self.excerpt(initial.span()));
        }
        let Some(ty) = variable.ty else { return (text, Vec::new()) };
        let value = variable.constant_value(self.types()).and_then(|value| self.show_value(&value, ty, true));
        let member = match variable.storage {
            Some(Storage::Member(index) | Storage::Indirect(index) | Storage::Edge { input: index, .. }) => {
                variable.env.block.and_then(|block| self.types().members(block).get(index as usize))
            }
            _ => None,
        };
        let facts = [value.map(|value| format!("value {value}")), self.size(ty), member.map(offset)];
        (text, facts.into_iter().flatten().collect())
    }

    fn describe_declaration(self, id: DeclId) -> (String, Vec<String>) {
        let declaration = &self.defs()[id];
        let name = &declaration.name;
        let text = match declaration.kind {
            DeclKind::Global(variable) => return self.describe_variable(variable),
            DeclKind::Namespace(_) => format!("NAMESPACE {name}"),
            DeclKind::Instance(_) => format!("PROGRAM {name}"),
            DeclKind::Pou(pou) => self.heading(pou),
            DeclKind::Type(written) => match &written.ty.kind {
                TypeKind::Struct(it) => {
                    format!("TYPE {name} : {}", if it.union { "UNION" } else { "STRUCT" })
                }
                _ => format!("TYPE {name} : {}", self.excerpt(written.ty.span)),
            },
        };
        (text, Vec::from_iter(declaration.ty.and_then(|ty| self.size(ty))))
    }

    fn heading(self, pou: &Pou) -> String {
        let signature = self.signature_of(pou);
        let keyword = match pou.kind {
            PouKind::Function => "FUNCTION",
            PouKind::FunctionBlock => "FUNCTION_BLOCK",
            PouKind::Program => "PROGRAM",
            PouKind::Class => "CLASS",
            PouKind::Interface => "INTERFACE",
            PouKind::Method => "METHOD",
            PouKind::Action => "ACTION",
            PouKind::Getter | PouKind::Setter => "PROPERTY",
            PouKind::Test => "TEST",
        };
        format!(
            "{keyword} {}",
            signature.label().replacen("()", "", usize::from(signature.parameters.is_empty()))
        )
    }

    fn size(self, ty: TypeId) -> Option<String> {
        let size = self.types().size(ty);
        let is_known = *self.types().kind(ty) != Kind::Error && self.types().as_open_array(ty).is_none();
        is_known.then(|| format!("size {size} byte{}", if size == 1 { "" } else { "s" }))
    }

    /// A value as a literal. `by_name` shows an enumeration's value as its name.
    fn show_value(self, value: &Value, ty: TypeId, by_name: bool) -> Option<String> {
        Some(match (value, self.types().kind(ty)) {
            (Value::Int(number), Kind::Enum(values)) if by_name => {
                self.types().enumerators(*values).iter().find(|(_, each)| each == number)?.0.to_string()
            }
            (Value::Int(number), Kind::Bool) => if *number == 0 { "FALSE" } else { "TRUE" }.to_owned(),
            (Value::Int(number), Kind::Bits { .. }) => format!("16#{number:X} ({number})"),
            (Value::Int(nanoseconds), Kind::Time { kind: TimeKind::Duration, .. }) => {
                let units = [("s", 1_000_000_000), ("ms", 1_000_000), ("us", 1_000), ("ns", 1)];
                let (unit, length) = units.into_iter().find(|(_, length)| nanoseconds % length == 0)?;
                format!("T#{}{unit}", nanoseconds / length)
            }
            (Value::Int(_), Kind::Time { .. } | Kind::Reference { .. }) => return None,
            (Value::Int(number), _) => number.to_string(),
            (Value::Real(number), Kind::Real { bits: 32 }) => format!("{:?}", *number as f32),
            (Value::Real(number), _) => format!("{number:?}"),
            (Value::Text(units), Kind::String { wide: true, .. }) => {
                format!("\"{}\"", String::from_utf16_lossy(units))
            }
            (Value::Text(units), _) => {
                let bytes: Vec<u8> = units.iter().map(|&unit| unit as u8).collect();
                format!("'{}'", String::from_utf8_lossy(&bytes))
            }
            _ => return None,
        })
    }

    /// The comment that ends the declaration's line, or else those on the lines just above it.
    fn comment(self, declared: Span) -> Option<String> {
        let SourceFile { text, defines, .. } = self.sources().file(declared.file);
        let name = declared.start as usize;
        let line_start = |at: usize| text[..at].rfind('\n').map_or(0, |before| before + 1);
        let trivia = syntax::lex_with(declared.file, text, defines).trivia;
        let (before, after) = trivia.split_at(trivia.partition_point(|range| range.start < name));
        let on_its_line = after.iter().take_while(|range| !text[name..range.start].contains('\n'));
        if let Some(trailing) = on_its_line.filter_map(|range| comment_text(&text[range.clone()])).next() {
            return Some(trailing);
        }
        let (mut above, mut next) = (Vec::new(), line_start(name));
        for range in before.iter().rev().skip_while(|range| range.end > line_start(name)) {
            let (start, gap) = (line_start(range.start), text.get(range.end..next).unwrap_or_default());
            if !gap.trim().is_empty()
                || gap.matches('\n').count() > 1
                || !text[start..range.start].trim().is_empty()
            {
                break;
            }
            above.extend(comment_text(&text[range.clone()]));
            next = start;
        }
        above.reverse();
        (!above.is_empty()).then(|| above.join("\n"))
    }
}

fn offset(member: &Member) -> String {
    format!("offset {}{}", member.offset, member.bit.map_or_else(String::new, |bit| format!(".{bit}")))
}

/// A comment without its marks; nothing for a pragma.
fn comment_text(trivia: &str) -> Option<String> {
    let between = |opener, closer| trivia.strip_prefix(opener)?.strip_suffix(closer);
    let inner = trivia.strip_prefix("//").or(between("(*", "*)")).or(between("/*", "*/"))?;
    Some(inner.trim().lines().map(str::trim).collect::<Vec<_>>().join("\n"))
}

fn section_keyword(section: Section) -> &'static str {
    match section {
        Section::Var => "VAR",
        Section::Input => "VAR_INPUT",
        Section::Output => "VAR_OUTPUT",
        Section::InOut => "VAR_IN_OUT",
        Section::Temp => "VAR_TEMP",
        Section::Global => "VAR_GLOBAL",
        Section::External => "VAR_EXTERNAL",
        Section::Static => "VAR_STAT",
        Section::Instance => "VAR_INST",
    }
}
