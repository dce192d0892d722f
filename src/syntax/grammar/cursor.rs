//! The parser's state, and what a rule can do at its place in the input.

use chumsky::input::InputRef;
use chumsky::inspector::SimpleState;

use super::Source;
use super::blocks::Blocks;
use super::prelude::*;
use crate::diagnostics::Diagnostic;
use crate::syntax::{DEEPEST_NESTING, MOST_DIAGNOSTICS};

pub type Extra<'t> = chumsky::extra::Full<EmptyErr, SimpleState<State<'t>>, ()>;
pub type Cursor<'t, 'parse> = InputRef<'t, 'parse, &'t [Token], Extra<'t>>;

/// Each of these has the nesting limit to itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nesting {
    Brackets,
    Signs,
    Statements,
    Types,
    Namespaces,
}

pub struct State<'t> {
    pub source: Source<'t>,
    pub diagnostics: Vec<Diagnostic>,
    pub lost_names: Vec<Name>,
    pub blocks: Blocks,
    pub unit: UnitState,
    /// This statement or declaration has had its message. Any other would follow from the first.
    pub recovering: bool,
    /// Recovery may have dropped a declaration.
    pub damaged: bool,
    pub depths: [usize; 5],
    /// The longest chain of members and subscripts within the operand being read.
    pub suffixes: usize,
    /// Where the last search for a closing bracket, a label's end and a sync token got to.
    /// Without these, garbage would be searched again from each of its tokens.
    pub bracket_search: usize,
    pub label_search: usize,
    pub sync_search: usize,
    /// The names that follow a `JMP`, once a label is met.
    pub jump_targets: Option<rustc_hash::FxHashSet<Name>>,
}

/// What is learnt about the unit whose body is being read.
#[derive(Default)]
pub struct UnitState {
    pub is_open: bool,
    pub has_statements: bool,
    pub uses_eno: bool,
    /// `VAR` blocks among the statements, which are reported and still declare their names.
    pub late_blocks: Vec<VarBlock>,
}

impl<'t> State<'t> {
    pub fn new(source: Source<'t>) -> Self {
        Self {
            source,
            diagnostics: Vec::new(),
            lost_names: Vec::new(),
            blocks: Blocks::default(),
            unit: UnitState::default(),
            recovering: false,
            damaged: false,
            depths: [0; 5],
            suffixes: 0,
            bracket_search: 0,
            label_search: 0,
            sync_search: 0,
            jump_targets: None,
        }
    }

    pub fn span(&self, token: Token) -> Span {
        Span { file: self.source.file, start: token.start, end: token.end }
    }

    /// The text of the tokens from `first` up to `end`; if there are none, the place before them.
    pub fn span_between(&self, first: usize, end: usize) -> Span {
        let last = self.span(Ahead { tokens: self.source.tokens, position: end }.previous());
        Span { start: if first < end { self.source.tokens[first].start } else { last.end }, ..last }
    }

    /// Reports a mistake after which the parser still knows exactly where it is.
    pub fn note(&mut self, span: Span, problem: SyntaxProblem) {
        if self.diagnostics.len() < MOST_DIAGNOSTICS {
            self.diagnostics.push(Diagnostic::new(span, problem));
        }
    }

    pub fn is_full(&self, nesting: Nesting) -> bool {
        self.depths[nesting as usize] >= DEEPEST_NESTING
    }
}

pub trait Reading<'t> {
    fn ahead(&mut self) -> Ahead<'t>;
    fn shared(&mut self) -> &mut State<'t>;
    /// Takes the next token, whatever it is.
    fn bump(&mut self) -> Token;
    /// See [`super::habits::recognise`].
    fn habit(&mut self) -> Option<(Span, SyntaxProblem)>;

    fn kind(&mut self) -> Kind {
        self.ahead().kind()
    }

    fn nth(&mut self, offset: usize) -> Kind {
        self.ahead().nth(offset)
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.kind() == kind;
        if found {
            self.bump();
        }
        found
    }

    fn advance(&mut self, count: usize) {
        for _ in 0..count {
            self.bump();
        }
    }

    /// The next token's text.
    fn text(&mut self) -> &'t str {
        self.ahead().token(0).text(self.shared().source.text)
    }

    /// The next token's place.
    fn here(&mut self) -> Span {
        let token = self.ahead().token(0);
        self.shared().span(token)
    }

    /// The empty place just after the previous token.
    fn gap(&mut self) -> Span {
        let position = self.ahead().position;
        self.shared().span_between(position, position)
    }

    fn since(&mut self, first: usize) -> Span {
        let end = self.ahead().position;
        self.shared().span_between(first, end)
    }

    fn take_name(&mut self) -> Ident {
        let ident = Ident { name: Name::new(self.text().trim_matches('`')), span: self.here() };
        self.bump();
        ident
    }

    /// The attributes between the token before `first` and the next token.
    fn attributes_since(&mut self, first: usize) -> &'t [Attribute] {
        let ahead = self.ahead();
        let all = self.shared().source.attributes;
        let index = |offset: u32| all.partition_point(|attribute| attribute.span.start < offset);
        let start = index(Ahead { position: first, ..ahead }.previous().end);
        &all[start..index(ahead.token(0).start).max(start)]
    }

    /// Like [`State::note`], at the next token.
    fn note(&mut self, problem: SyntaxProblem) {
        let here = self.here();
        self.shared().note(here, problem);
    }

    /// Reports a mistake that leaves the rest of the statement or declaration in doubt.
    fn report(&mut self, span: Span, problem: SyntaxProblem) {
        let ahead = self.ahead();
        let mut rest_of_line =
            (0..16).map(|offset| (offset, ahead.token(offset))).take_while(|&(offset, token)| {
                token.kind != Kind::Semicolon && (offset == 0 || !token.starts_line)
            });
        let state = self.shared();
        let is_known = std::mem::replace(&mut state.recovering, true)
            || ahead.kind() == Kind::EndOfFile && state.source.is_cut_short
            || rest_of_line.any(|(_, token)| token.kind == Kind::Bad);
        if !is_known {
            let is_general = matches!(problem, SyntaxProblem::Expected { .. });
            let habit = if is_general { self.habit() } else { None };
            let (span, problem) = habit.unwrap_or((span, problem));
            self.shared().note(span, problem);
        }
    }

    fn report_here(&mut self, problem: SyntaxProblem) {
        let here = self.here();
        self.report(here, problem);
    }

    /// The next token, in words for a message.
    fn found(&mut self) -> String {
        match self.kind() {
            Kind::EndOfFile => "the end of the file".to_owned(),
            Kind::Text => "a string".to_owned(),
            kind if kind.is_reserved() && self.ahead().is_being_declared() => {
                format!("the reserved word `{}`", self.text())
            }
            _ => format!("`{:.60}`", self.text()),
        }
    }

    /// Reports that the construct being read needs `what` next. If its line has ended, the
    /// mistake is on that line and not on the next.
    fn expected(&mut self, what: &'static str) {
        let ahead = self.ahead();
        let has_ended = ahead.starts_line() && (ahead.is_boundary() || !ahead.previous().kind.wants_more());
        let span = if has_ended { self.gap() } else { self.here() };
        let found = self.found();
        self.report(span, SyntaxProblem::Expected { what, found });
    }

    /// Reports that the next token cannot start `what`.
    fn unexpected(&mut self, what: &'static str) {
        let found = self.found();
        self.report_here(SyntaxProblem::Expected { what, found });
    }
}

impl<'t> Reading<'t> for Cursor<'t, '_> {
    #[inline]
    fn ahead(&mut self) -> Ahead<'t> {
        Ahead { position: *self.cursor().inner(), tokens: self.state().0.source.tokens }
    }

    #[inline]
    fn shared(&mut self) -> &mut State<'t> {
        &mut self.state().0
    }

    #[inline]
    fn bump(&mut self) -> Token {
        self.next().unwrap_or_else(|| self.ahead().token(0))
    }

    fn habit(&mut self) -> Option<(Span, SyntaxProblem)> {
        super::habits::recognise(self)
    }
}
