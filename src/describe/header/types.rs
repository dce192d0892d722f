//! C's spelling of each type, and the definitions that those spellings need, in an order that C accepts.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::types::{Dimension, EnumId, Kind, Scalar, TypeId, Types};

pub struct TypeWriter<'a> {
    pub(super) types: &'a Types,
    /// The symbols of functions and variables, which share C's name space with typedefs.
    symbols: FxHashSet<&'a str>,
    taken: FxHashSet<String>,
    names: FxHashMap<TypeId, String>,
    /// The types whose definitions are begun, and whether each is finished.
    begun: FxHashMap<TypeId, bool>,
    /// Records that may so far be only declared.
    undefined: Vec<TypeId>,
    forward: String,
    pub(super) definitions: String,
}

impl<'a> TypeWriter<'a> {
    pub fn new(types: &'a Types, symbols: impl Iterator<Item = &'a String>) -> Self {
        Self {
            types,
            symbols: symbols.map(String::as_str).collect(),
            taken: FxHashSet::default(),
            names: FxHashMap::default(),
            begun: FxHashMap::default(),
            undefined: Vec::new(),
            forward: String::from("\n"),
            definitions: String::new(),
        }
    }

    pub fn finish(mut self) -> String {
        while let Some(record) = self.undefined.pop() {
            self.define(record, "");
        }
        self.forward + &self.definitions
    }

    /// Defines `ty` and all that it holds. Here and below, `hint` names it if it has no name.
    pub fn define(&mut self, ty: TypeId, hint: &str) {
        self.declare(ty, "", false, hint);
    }

    /// Defines the record that `ty` is, or is an array of.
    pub fn define_held(&mut self, ty: TypeId, hint: &str) {
        let record = self.types.canonical(ty);
        match self.types.kind(ty) {
            Kind::Array { element, .. } => self.define_held(*element, hint),
            Kind::Record(_) if !self.begun.contains_key(&record) => {
                self.begun.insert(record, false);
                let name = self.name(record, hint);
                self.define_record(record, &name);
                self.begun.insert(record, true);
            }
            _ => {}
        }
    }

    /// Declares `declarator` to be of type `ty`.
    pub fn declare(&mut self, ty: TypeId, declarator: &str, is_const: bool, hint: &str) -> String {
        self.define_held(ty, hint);
        self.spell(ty, declarator, is_const, hint)
    }

    /// Declares `declarator` to be the address of a `ty`. As in C, an array's or a string's address
    /// is that of its first element.
    pub fn declare_address(&mut self, ty: TypeId, declarator: &str, is_const: bool, hint: &str) -> String {
        let qualifier = if is_const { "const " } else { "" };
        if self.needs_unfinished(ty) {
            return format!("{qualifier}void *{declarator}");
        }
        match self.types.kind(ty) {
            &Kind::String { wide, .. } => format!("{qualifier}{} *{declarator}", unit(wide)),
            // C11 does not convert an array of rows to an array of const rows.
            Kind::Array { element, dimensions } if dimensions.len() > 1 || self.is_array(*element) => {
                self.declare(*element, &format!("(*{declarator}){}", bounds(&dimensions[1..])), false, hint)
            }
            Kind::Array { element, .. } => self.spell(*element, &format!("*{declarator}"), is_const, hint),
            _ => self.spell(ty, &format!("*{declarator}"), is_const, hint),
        }
    }

    /// A comment with the declared type, where C's tells less.
    pub fn remark(&self, ty: TypeId) -> String {
        let says_more = matches!(
            self.types.kind(ty),
            Kind::Time { .. } | Kind::Subrange { .. } | Kind::Array { .. } | Kind::Reference { .. }
        );
        if says_more && self.types.name(ty).is_none() {
            format!(" /* {} */", self.types.display(ty))
        } else {
            String::new()
        }
    }

    fn is_array(&self, ty: TypeId) -> bool {
        matches!(self.types.kind(ty), Kind::Array { .. } | Kind::String { .. })
    }

    /// Whether a pointer to `ty` would need a definition that cannot be had yet.
    fn needs_unfinished(&self, ty: TypeId) -> bool {
        // An array's elements must be complete, and completing a record here might lead back.
        let holds_incomplete = |mut inner: TypeId| {
            while let Some((element, _)) = self.types.as_array(inner) {
                inner = element;
            }
            self.types.record(inner).is_some() && self.begun.get(&self.types.canonical(inner)) != Some(&true)
        };
        let mut seen = FxHashSet::default();
        let mut next = ty;
        loop {
            next = match self.types.kind(next) {
                Kind::Record(_) => return false,
                _ if self.begun.get(&next) == Some(&false) || !seen.insert(next) => return true,
                Kind::Array { element, dimensions } => {
                    let is_plain_pointer = next == ty && dimensions.len() == 1 && !self.is_array(*element);
                    if !is_plain_pointer && holds_incomplete(*element) {
                        return true;
                    }
                    *element
                }
                Kind::Reference { target, .. } => *target,
                _ => return false,
            }
        }
    }

    fn spell(&mut self, ty: TypeId, declarator: &str, is_const: bool, hint: &str) -> String {
        let named = match self.types.kind(ty) {
            _ if self.types.name(ty).is_some() => ty,
            Kind::Record(_) | Kind::Enum(_) | Kind::Named { .. } | Kind::Interface(_) => {
                self.types.canonical(ty)
            }
            _ => return self.spell_out(ty, declarator, is_const, hint),
        };
        format!("{}{} {declarator}", if is_const { "const " } else { "" }, self.name(named, hint))
    }

    /// Spells `ty` by what it is, not by its name.
    fn spell_out(&mut self, ty: TypeId, declarator: &str, is_const: bool, hint: &str) -> String {
        let qualifier = if is_const { "const " } else { "" };
        let plain = match (self.types.kind(ty), self.types.scalar(ty)) {
            (&Kind::String { wide, capacity }, _) => {
                return format!("{qualifier}{} {declarator}[{}]", unit(wide), capacity + 1);
            }
            (Kind::Array { element, dimensions }, _) => {
                return self.declare(
                    *element,
                    &format!("{declarator}{}", bounds(dimensions)),
                    is_const,
                    hint,
                );
            }
            (&Kind::Reference { target, .. }, _) => {
                return self.declare_address(target, &format!("{qualifier}{declarator}"), false, hint);
            }
            (_, Some(Scalar::Pointer)) => return format!("void *{qualifier}{declarator}"),
            (Kind::Record(_), _) => self.name(self.types.canonical(ty), hint),
            (_, Some(Scalar::Bool)) => "bool".to_owned(),
            (_, Some(Scalar::Int { bits, signed })) => {
                format!("{}int{bits}_t", if signed { "" } else { "u" })
            }
            (_, Some(Scalar::Real { bits: 32 })) => "float".to_owned(),
            (_, Some(Scalar::Real { .. })) => "double".to_owned(),
            (_, None) => "void".to_owned(),
        };
        format!("{qualifier}{plain} {declarator}")
    }

    /// The type's name in C, which can be used from here on.
    fn name(&mut self, ty: TypeId, hint: &str) -> String {
        if let Some(name) = self.names.get(&ty) {
            return name.clone();
        }
        let is_record = self.types.record(ty).is_some() && self.types.canonical(ty) == ty;
        let mut name = self.types.name(ty).map_or_else(|| hint.to_owned(), |name| name.symbol());
        while !is_record && self.symbols.contains(name.as_str()) || !self.taken.insert(name.clone()) {
            name.push('_');
        }
        if !is_record {
            self.define_typedef(ty, &name);
        } else if self.symbols.contains(name.as_str()) {
            // A variable has the same name, and only the tag can share it.
            name = format!("struct {name}");
            self.forward += &format!("{name};\n");
        } else {
            self.forward += &format!("typedef struct {name} {name};\n");
        }
        self.undefined.extend(is_record.then_some(ty));
        self.names.insert(ty, name.clone());
        name
    }

    fn define_typedef(&mut self, ty: TypeId, name: &str) {
        self.begun.insert(ty, false);
        let mut definition =
            format!("typedef {};\n", self.spell_out(ty, name, false, &format!("{name}__type")));
        self.begun.insert(ty, true);
        if let &(Kind::Enum(values) | Kind::Named { values, .. }) = self.types.kind(ty)
            && self.types.canonical(ty) == ty
        {
            definition += &self.enumerators(values, name);
        }
        self.define_once(name, &definition);
    }

    fn enumerators(&self, values: EnumId, name: &str) -> String {
        let values = self.types.enumerators(values);
        if !values.is_empty() && values.iter().all(|(_, value)| i32::try_from(*value).is_ok()) {
            let lines: String =
                values.iter().map(|(each, value)| format!("    {name}__{each} = {value},\n")).collect();
            return format!("enum {{\n{lines}}};\n");
        }
        // An enumerator must fit an `int`. A negative literal is written so that the lowest fits too.
        let literal =
            |value: i128| if value < 0 { format!("(-{}LL - 1)", -value - 1) } else { format!("{value}ULL") };
        values
            .iter()
            .map(|&(each, value)| format!("#define {name}__{each} (({name}){})\n", literal(value)))
            .collect()
    }

    /// Two headers may both define what they share, and one C file may include both.
    pub(super) fn define_once(&mut self, name: &str, definition: &str) {
        self.definitions += &format!(
            "\n#ifndef FERRULE_DEFINED_{name}\n#define FERRULE_DEFINED_{name}\n{definition}#endif\n"
        );
    }
}

fn unit(wide: bool) -> &'static str {
    if wide { "uint16_t" } else { "char" }
}

fn bounds(dimensions: &[Dimension]) -> String {
    dimensions.iter().map(|dimension| format!("[{}]", dimension.length())).collect()
}
