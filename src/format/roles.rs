//! What each token does. Many keywords, such as `METHOD` and `AT`, are also legal names.

use crate::syntax::{Kind, Token};
use crate::types::TypeId;

/// A token, with what its neighbours say about it.
#[derive(Clone, Copy)]
pub struct Word {
    pub token: Token,
    pub role: Role,
    /// The closer of the innermost construct that is open before it.
    pub within: Option<Kind>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Keyword,
    /// An elementary type's name: written as a keyword, spaced as a name.
    TypeName,
    /// The keyword that starts a construct, with the one that ends it.
    Opens(Kind),
    /// It ends this many open constructs.
    Closes(usize),
    /// A sign, or an operator that is called as a function.
    Prefix,
    /// The colon after a label.
    LabelEnd,
    /// `<` or `>` around a generic function's types.
    Angle,
}

impl Word {
    pub fn kind(self) -> Kind {
        self.token.kind
    }

    /// Whether it is written in capitals.
    pub fn is_keyword(self) -> bool {
        self.kind().is_reserved() || (self.kind().is_name() && self.role != Role::Plain)
    }

    /// Whether an operator after it has a left operand.
    pub fn ends_operand(self) -> bool {
        self.kind().ends_operand()
            && (!self.kind().is_name() || matches!(self.role, Role::Plain | Role::TypeName))
    }

    /// Whether it stands among variables, members or types.
    pub fn is_in_declarations(self) -> bool {
        holds_declarations(self.within)
    }
}

fn holds_declarations(closer: Option<Kind>) -> bool {
    matches!(closer, Some(Kind::EndVar | Kind::EndStruct | Kind::EndUnion | Kind::EndType))
}

/// Gives each token of a file that parses its role.
pub fn assign(text: &str, tokens: &[Token]) -> Vec<Word> {
    let mut reader = Reader { text, tokens, words: Vec::new(), open: Vec::new(), is_in_heading: false };
    for &token in tokens {
        reader.is_in_heading &= !token.starts_line || token.kind == Kind::Colon;
        let word = Word { token, role: reader.role(token), within: reader.open.last().copied() };
        match word.role {
            Role::Opens(closer) => {
                reader.open.push(closer);
                reader.is_in_heading = closer.closes_unit() && closer != Kind::EndAction;
            }
            Role::Closes(count) => reader.open.truncate(reader.open.len() - count),
            _ => {}
        }
        reader.words.push(word);
    }
    reader.words
}

struct Reader<'t> {
    text: &'t str,
    tokens: &'t [Token],
    words: Vec<Word>,
    /// The closers that are still to come.
    open: Vec<Kind>,
    /// On the line that opens a unit, where a colon comes before a type.
    is_in_heading: bool,
}

impl Reader<'_> {
    fn ahead(&self, distance: usize) -> Kind {
        self.tokens.get(self.words.len() + distance).map_or(Kind::EndOfFile, |token| token.kind)
    }

    fn previous(&self) -> Kind {
        self.words.last().map_or(Kind::Semicolon, |word| word.kind())
    }

    fn follows_operand(&self) -> bool {
        self.words.last().is_some_and(|word| word.ends_operand())
    }

    fn follows_keyword(&self) -> bool {
        self.words.last().is_some_and(|word| word.is_keyword())
    }

    fn is_in_declarations(&self) -> bool {
        holds_declarations(self.open.last().copied())
    }

    fn is_in_configuration(&self) -> bool {
        matches!(self.open.last(), Some(Kind::EndConfiguration | Kind::EndResource))
    }

    fn role(&self, token: Token) -> Role {
        use Kind::*;
        let kind = token.kind;
        if let Some(closer) = self.closer_for(kind) {
            return Role::Opens(closer);
        }
        let has_types = self.is_in_declarations() || self.is_in_heading;
        match kind {
            _ if kind.is_closer() => {
                let matching = self.open.iter().rev().position(|&closer| closer == kind);
                Role::Closes(matching.map_or(self.open.len().min(1), |depth| depth + 1))
            }
            Colon if !has_types && !self.is_in_configuration() => Role::LabelEnd,
            Less if self.is_in_heading && self.ahead(2) == Colon => Role::Angle,
            Greater if self.is_in_heading && self.is_between_angles() => Role::Angle,
            Plus | Minus | And | Or | Xor | Mod if !self.follows_operand() => Role::Prefix,
            _ if kind.is_name() && self.is_keyword_here(token) => Role::Keyword,
            _ if kind.is_name() && self.is_type_name(token, has_types) => Role::TypeName,
            _ => Role::Plain,
        }
    }

    fn is_between_angles(&self) -> bool {
        let mut heading = self.words.iter().rev().take_while(|word| !matches!(word.role, Role::Opens(_)));
        heading.find(|word| word.role == Role::Angle).is_some_and(|angle| angle.kind() == Kind::Less)
    }

    fn is_type_name(&self, token: Token, has_types: bool) -> bool {
        use Kind::*;
        let is_in_place =
            has_types && matches!(self.previous(), Colon | Of | To | RefTo) && self.ahead(1) != Dot;
        (is_in_place || self.ahead(1) == Hash)
            && TypeId::elementary(&token.text(self.text).to_ascii_uppercase()).is_some()
    }

    /// The keyword that ends the construct which this token starts, if it starts one.
    fn closer_for(&self, kind: Kind) -> Option<Kind> {
        use Kind::*;
        let next = self.ahead(1);
        Some(match kind {
            If => EndIf,
            Case => EndCase,
            For => EndFor,
            While => EndWhile,
            Repeat => EndRepeat,
            Function => EndFunction,
            FunctionBlock => EndFunctionBlock,
            Program if !self.is_in_configuration() => EndProgram,
            Struct if next != OpenParen => EndStruct,
            Union if self.is_in_declarations() && self.previous() == Colon && next.is_name() => EndUnion,
            _ if kind.opens_variables() => EndVar,
            _ if !kind.is_name() || !self.may_start_declaration() => return None,
            Get if self.open.last() == Some(&EndProperty) && !next.follows_variable() => EndGet,
            Set if self.open.last() == Some(&EndProperty) && !next.follows_variable() => EndSet,
            Test if next == Text => EndTest,
            _ if !self.is_before_name() => return None,
            Type => EndType,
            Class => EndClass,
            Interface => EndInterface,
            Namespace => EndNamespace,
            Method => EndMethod,
            Action => EndAction,
            Actions => EndActions,
            Property | PropertyGet | PropertySet => EndProperty,
            Configuration => EndConfiguration,
            Resource => EndResource,
            _ => return None,
        })
    }

    /// Whether what stands before is complete, and does not wait for a name.
    fn may_start_declaration(&self) -> bool {
        use Kind::*;
        let previous = self.previous();
        let is_complete = previous == Semicolon
            || previous.is_closer()
            || self.follows_operand()
            || (previous == Actions && self.follows_keyword());
        is_complete && !self.is_in_declarations()
    }

    /// No expression has two names in a row, but for `lamp S= on` and its kind.
    fn is_before_name(&self) -> bool {
        self.ahead(1).is_name() && self.ahead(2) != Kind::Equal
    }

    fn is_keyword_here(&self, token: Token) -> bool {
        use Kind::*;
        let (previous, next) = (self.previous(), self.ahead(1));
        let is_being_declared = matches!(next, Colon | Comma | At);
        let is_infix = self.follows_operand() && next.is_name();
        match token.kind {
            S | R | Ref => self.follows_operand() && next == Equal,
            Extends | Implements => is_infix,
            On | With => is_infix && self.is_in_configuration(),
            At => next == Address || (is_infix && self.is_in_declarations()),
            Using | Task => self.may_start_declaration() && self.is_before_name(),
            Pointer | Reference => next == To && (self.is_in_declarations() || self.is_in_heading),
            RisingEdge | FallingEdge => self.follows_operand() && self.is_in_declarations(),
            Overlap => previous == Struct && !is_being_declared,
            kind if kind.is_qualifier() && self.open.last() == Some(&EndVar) => {
                let follows_opener = previous.opens_variables() || previous.is_qualifier();
                follows_opener && self.follows_keyword() && !is_being_declared
            }
            Retain | NonRetain => {
                previous == Program && self.is_in_configuration() && next != With && next != Colon
            }
            kind if kind.is_modifier() => {
                let name = self.tokens.get(self.words.len() + 1).filter(|name| !name.starts_line);
                let follows_opener = self.words.last().is_some_and(|word| {
                    matches!(word.role, Role::Opens(_))
                        || (word.role == Role::Keyword && previous.is_modifier())
                });
                self.is_in_heading
                    && follows_opener
                    && name
                        .is_some_and(|name| name.kind.is_name() && !matches!(name.kind, Extends | Implements))
            }
            _ => false,
        }
    }
}
