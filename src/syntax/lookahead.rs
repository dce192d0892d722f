//! Questions about the next few tokens. They tell a contextual keyword from a variable of its name.

use super::ast::AssignOp;
use super::token::{Kind, Token};

/// How far recovery searches. A bound keeps the time linear on any input.
const SEARCH: usize = 400;

#[derive(Clone, Copy)]
pub struct Ahead<'t> {
    pub tokens: &'t [Token],
    pub position: usize,
}

impl Ahead<'_> {
    #[inline]
    pub fn token(self, offset: usize) -> Token {
        self.tokens.get(self.position + offset).copied().unwrap_or_else(|| self.end_of_file())
    }

    #[cold]
    fn end_of_file(self) -> Token {
        let end = self.tokens.last().map_or(0, |last| last.end);
        Token { kind: Kind::EndOfFile, starts_line: true, indent: 0, start: end, end }
    }

    #[inline]
    pub fn nth(self, offset: usize) -> Kind {
        self.tokens.get(self.position + offset).map_or(Kind::EndOfFile, |token| token.kind)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.nth(0)
    }

    /// At the start of the file, an empty token.
    #[inline]
    pub fn previous(self) -> Token {
        let before = self.position.checked_sub(1).and_then(|before| self.tokens.get(before));
        before.copied().unwrap_or(Token {
            kind: Kind::Semicolon,
            starts_line: true,
            indent: 0,
            start: 0,
            end: 0,
        })
    }

    #[inline]
    pub fn after(self, count: usize) -> Self {
        Self { position: self.position + count, ..self }
    }

    pub fn starts_line(self) -> bool {
        self.token(0).starts_line
    }

    /// No space parts this token from the next.
    pub fn touches_next(self) -> bool {
        self.token(0).end == self.token(1).start
    }

    /// A name and then `kind`.
    pub fn name_then(self, kind: Kind) -> bool {
        self.kind().is_name() && self.nth(1) == kind
    }

    /// At `NOT`: whether the function's named arguments follow, and not an operand in parentheses.
    pub fn calls_not(self, text: &str) -> bool {
        let names_input = |name: &str| self.token(2).text(text).eq_ignore_ascii_case(name);
        let first = self.after(2);
        self.nth(1) == Kind::OpenParen
            && (first.name_then(Kind::Arrow)
                || (first.name_then(Kind::Assign) && ["IN", "EN"].into_iter().any(names_input)))
    }

    /// `S=`, `R=` and `REF=` are two tokens each, since `IF s=1` compares.
    pub fn assignment(self) -> Option<AssignOp> {
        let op = match self.kind() {
            Kind::Assign => return Some(AssignOp::Store),
            Kind::Attempt => return Some(AssignOp::Attempt),
            Kind::Ref => AssignOp::Bind,
            Kind::S => AssignOp::Set,
            Kind::R => AssignOp::Reset,
            _ => return None,
        };
        (self.nth(1) == Kind::Equal && self.touches_next()).then_some(op)
    }

    /// `++` or `--` after a variable; `a--b` subtracts.
    pub fn is_increment(self) -> bool {
        matches!(self.kind(), Kind::Plus | Kind::Minus)
            && self.nth(1) == self.kind()
            && self.touches_next()
            && (matches!(self.nth(2), Kind::Semicolon | Kind::CloseParen | Kind::CloseBracket)
                || self.token(2).starts_line)
    }

    /// `++` or `--` before a variable.
    pub fn is_prefix_increment(self) -> bool {
        matches!(self.kind(), Kind::Plus | Kind::Minus) && self.nth(1) == self.kind() && self.nth(2).is_name()
    }

    /// The word here is followed by the rest of a declaration.
    pub fn is_being_declared(self) -> bool {
        match self.nth(1) {
            Kind::Colon | Kind::Comma => true,
            Kind::At => {
                self.nth(2) == Kind::Address
                    || self.nth(2).is_name()
                        && matches!(self.nth(3), Kind::Colon | Kind::Dot | Kind::OpenBracket)
            }
            _ => false,
        }
    }

    /// The word here stands where only a variable can.
    pub fn stands_as_variable(self) -> bool {
        use Kind::*;
        let (before, next) = (self.previous().kind, self.after(1));
        let continues =
            matches!(next.kind(), Assign | Arrow | OpenBracket | Caret | CloseParen | CloseBracket)
                || next.kind() == Dot && self.touches_next()
                || next.kind() == DotDot
                || next.assignment().is_some() && self.kind().is_closer()
                || (Star..=GreaterOrEqual).contains(&next.kind())
                || self.is_being_declared();
        let is_awaited =
            before.wants_more() || matches!(before, If | Elsif | While | Until | Case | For | To | By);
        continues || is_awaited && !self.starts_line()
    }

    /// The contextual keyword here is followed by the name that it introduces.
    fn introduces_name(self) -> bool {
        self.nth(1).is_name() && !self.is_being_declared() && self.after(1).assignment().is_none()
    }

    /// `PUBLIC` and its kind, before a name or another keyword.
    pub fn is_leading_modifier(self) -> bool {
        let next = self.after(1);
        let starts_statement = next.nth(1).follows_variable() && next.starts_line();
        let starts_clause = matches!(next.kind(), Kind::Extends | Kind::Implements) && next.nth(1).is_name();
        let starts_member =
            matches!(next.kind(), Kind::Method | Kind::Property | Kind::Action) && next.nth(1).is_name();
        self.kind().is_modifier()
            && (next.kind().is_name() && !starts_statement && !starts_clause && !starts_member
                || matches!(next.kind(), Kind::Function | Kind::FunctionBlock | Kind::Program))
    }

    pub fn past_modifiers(self) -> Self {
        self.after((0..4).take_while(|&offset| self.nth(offset).is_modifier()).count())
    }

    /// The keyword of the unit or member that starts here, perhaps after modifiers.
    pub fn unit(self) -> Option<Kind> {
        use Kind::*;
        let at = self.past_modifiers();
        let starts = match at.kind() {
            Function | FunctionBlock | Program => true,
            Class | Interface | Namespace | Configuration | Method | Action | Property | PropertyGet
            | PropertySet => at.introduces_name(),
            Type => at.introduces_name() || at.nth(1) == EndType,
            Actions => at.introduces_name() || at.nth(1) == EndActions,
            Test => at.nth(1) == Text,
            _ => false,
        };
        starts.then_some(at.kind())
    }

    pub fn starts_using(self) -> bool {
        self.kind() == Kind::Using && self.introduces_name()
    }

    /// No statement or declaration continues past this.
    pub fn is_sync_token(self) -> bool {
        let kind = self.kind();
        kind == Kind::EndOfFile || kind.is_closer() || kind.opens_variables() || self.unit().is_some()
    }

    /// A sync token, or a keyword that starts or divides a statement.
    pub fn is_boundary(self) -> bool {
        self.kind().opens_statement() || self.kind().divides_block() || self.is_sync_token()
    }

    /// A new statement, label or declaration seems to start here, although no `;` came before it.
    pub fn starts_afresh(self) -> bool {
        let before = self.previous().kind;
        self.kind().starts_operand() && self.starts_line() && !before.wants_more() && before != Kind::Colon
    }

    /// How far off `wanted` is, outside brackets and before the statement or declaration ends.
    pub fn distance_to(self, wanted: impl Fn(Kind) -> bool) -> Option<usize> {
        let mut depth = 0_usize;
        for offset in 0..SEARCH {
            match self.nth(offset) {
                kind if wanted(kind) && (depth == 0 || kind.is_reserved()) => return Some(offset),
                Kind::OpenParen | Kind::OpenBracket => depth += 1,
                Kind::CloseParen | Kind::CloseBracket => depth = depth.saturating_sub(1),
                kind if kind == Kind::Semicolon
                    || kind.ends_heading()
                    || self.after(offset).is_boundary() =>
                {
                    break;
                }
                _ => {}
            }
        }
        None
    }

    /// The parenthesis that opens here holds `wanted`, outside any inner brackets.
    pub fn parenthesis_holds(self, wanted: Kind) -> bool {
        let mut depth = 0;
        for token in self.tokens.iter().skip(self.position) {
            match token.kind {
                Kind::OpenParen | Kind::OpenBracket => depth += 1,
                Kind::CloseParen | Kind::CloseBracket => depth -= 1,
                kind if kind == wanted && depth == 1 => return true,
                Kind::Semicolon | Kind::Colon => break,
                _ => {}
            }
            if depth == 0 || depth > super::DEEPEST_NESTING {
                break;
            }
        }
        false
    }
}
