//! Constructs that end with an `END_` keyword, and the guesses that explain a wrong or missing one.

use super::prelude::*;
use super::recovery;

#[derive(Clone, Copy)]
struct Open {
    opener: Token,
    closer: Kind,
    /// Past its `ELSE` or `UNTIL`, a block takes no further branch.
    is_in_last_part: bool,
}

/// A closed block that, by its layout, took the closer of one around it.
#[derive(Clone, Copy)]
enum Suspect {
    Outdented(Open),
    ElseIf(Span),
}

#[derive(Default)]
pub struct Blocks {
    open: Vec<Open>,
    suspect: Option<Suspect>,
    /// How many closers may turn up, or fail to, because of mistakes that were already reported.
    lost_openers: usize,
    lost_closers: usize,
    /// At this token, a missing closer has already been explained.
    explained_at: Option<usize>,
    /// Recovery skipped to this token, past any number of closers.
    abandoned_at: Option<usize>,
}

/// What a closing keyword does to the innermost block.
#[derive(PartialEq, Eq)]
enum Verdict {
    Closes,
    ClosesWrongly,
    /// It belongs further out, so the innermost block's own is missing.
    Interrupts,
    Stray,
}

impl Blocks {
    pub fn lose_opener(&mut self) {
        self.lost_openers += 1;
    }

    pub fn lose_closer(&mut self) {
        self.lost_closers += 1;
    }

    pub fn abandon_at(&mut self, position: usize) {
        (self.explained_at, self.abandoned_at) = (Some(position), Some(position));
    }

    /// A block has just ended here without its closer.
    pub fn has_just_failed(&self, position: usize) -> bool {
        self.explained_at == Some(position)
    }

    /// A guess holds within one unit only.
    pub fn forget_mistakes(&mut self) {
        (self.suspect, self.lost_openers, self.lost_closers) = (None, 0, 0);
    }

    pub fn enter_last_part(&mut self) {
        if let Some(innermost) = self.open.last_mut() {
            innermost.is_in_last_part = true;
        }
    }

    pub fn is_open(&self, closer: Kind) -> bool {
        self.open.iter().rev().any(|open| open.closer == closer)
    }

    /// Some open block of this kind can take another branch.
    pub fn has_branches(&self, closer: Kind) -> bool {
        self.open.iter().rev().any(|open| open.closer == closer && !open.is_in_last_part)
    }

    /// The keyword here ends the innermost block's contents, for good reason or bad.
    pub fn is_ended_by(&self, ahead: Ahead<'_>) -> bool {
        match ahead.kind() {
            _ if self.belongs_to_lost_opener(ahead.token(0)) => false,
            Kind::Elsif => self.has_branches(Kind::EndIf),
            Kind::Else => self.has_branches(Kind::EndIf) || self.has_branches(Kind::EndCase),
            Kind::Until => self.has_branches(Kind::EndRepeat),
            kind if kind.is_closer() => self.judge(ahead) != Verdict::Stray,
            Kind::Get | Kind::Set => {
                let is_variable = ahead.nth(1).follows_variable() || ahead.after(1).assignment().is_some();
                !is_variable && (self.is_open(Kind::EndGet) || self.is_open(Kind::EndSet))
            }
            kind => kind == Kind::EndOfFile,
        }
    }

    fn belongs_to_lost_opener(&self, found: Token) -> bool {
        self.lost_openers > 0
            && (found.kind.closes_statement() || found.kind.divides_block())
            && self.open.last().is_some_and(|innermost| found.indent > innermost.opener.indent)
    }

    fn judge(&self, ahead: Ahead<'_>) -> Verdict {
        let (found, Some((innermost, outer))) = (ahead.token(0), self.open.split_last()) else {
            return Verdict::Stray;
        };
        if found.kind == innermost.closer {
            return Verdict::Closes;
        }
        if !found.kind.is_closer() {
            return Verdict::Interrupts;
        }
        let is_akin = family(found.kind) == family(innermost.closer);
        if let Some(owner) = outer.iter().rfind(|open| open.closer == found.kind) {
            let lines_up = found.indent == innermost.opener.indent && found.indent != owner.opener.indent;
            return if is_akin && lines_up { Verdict::ClosesWrongly } else { Verdict::Interrupts };
        }
        let next = ahead.nth(if ahead.nth(1) == Kind::Semicolon { 2 } else { 1 });
        let is_extra = self.lost_openers > 0
            || next == innermost.closer && !outer.iter().any(|open| open.closer == next)
            || found.kind.closes_statement() && found.indent > innermost.opener.indent;
        if found.kind == Kind::AnyEnd
            || is_akin && (!is_extra || found.kind.closes_unit() && next != innermost.closer)
        {
            Verdict::ClosesWrongly
        } else if family(found.kind) > family(innermost.closer) && found.kind.closes_unit() {
            Verdict::Interrupts
        } else {
            Verdict::Stray
        }
    }
}

/// Closers of one family are mistaken for each other. Blocks of a higher one hold those of a lower.
fn family(closer: Kind) -> u8 {
    use Kind::*;
    match closer {
        _ if closer.closes_statement() => 0,
        EndVar | EndStruct | EndUnion => 1,
        EndMethod | EndAction | EndProperty | EndGet | EndSet => 2,
        _ => 3,
    }
}

fn closer_of(opener: Kind) -> Kind {
    use Kind::*;
    match opener {
        If => EndIf,
        Case => EndCase,
        For => EndFor,
        While => EndWhile,
        Repeat => EndRepeat,
        Struct => EndStruct,
        Union => EndUnion,
        Type => EndType,
        Function => EndFunction,
        FunctionBlock => EndFunctionBlock,
        Program => EndProgram,
        Class => EndClass,
        Interface => EndInterface,
        Method => EndMethod,
        Action => EndAction,
        Actions => EndActions,
        Property | PropertyGet | PropertySet => EndProperty,
        Get => EndGet,
        Set => EndSet,
        Test => EndTest,
        Namespace => EndNamespace,
        Configuration => EndConfiguration,
        Resource => EndResource,
        _ => EndVar,
    }
}

/// block = contents closer
///
/// The contents start with the opening keyword, perhaps after modifiers. Also gives the closer's place.
pub fn block<'t, O: 't>(contents: impl Grammar<'t, O>) -> Rule<'t, (O, Span)> {
    rule(move |input| {
        let opener = input.ahead().past_modifiers().token(0);
        let open = Open { opener, closer: closer_of(opener.kind), is_in_last_part: false };
        input.shared().blocks.open.push(open);
        let output = input.parse(&contents).map(|output| (output, close(input, open)));
        input.shared().blocks.open.pop();
        output
    })
    .boxed()
}

fn close(input: &mut Cursor<'_, '_>, open: Open) -> Span {
    let (ahead, here) = (input.ahead(), input.here());
    match input.shared().blocks.judge(ahead) {
        Verdict::Closes => {
            let blocks = &mut input.shared().blocks;
            if ahead.starts_line()
                && ahead.token(0).indent < open.opener.indent
                && open.closer.closes_statement()
            {
                blocks.suspect.get_or_insert(Suspect::Outdented(open));
            }
        }
        Verdict::ClosesWrongly => {
            let (written, opener) = (input.text().to_owned(), input.shared().span(open.opener));
            input.note(SyntaxProblem::WrongCloser { written, closer: open.closer.spelling(), opener });
        }
        Verdict::Interrupts | Verdict::Stray => {
            report_unclosed(input, open);
            return input.gap();
        }
    }
    input.bump();
    input.shared().recovering = false;
    here
}

fn report_unclosed(input: &mut Cursor<'_, '_>, open: Open) {
    let (ahead, brace) = (input.ahead(), recovery::skipped_brace(input));
    let state = input.shared();
    let is_at_end = ahead.kind() == Kind::EndOfFile;
    state.recovering = false;
    if is_at_end && state.source.is_cut_short {
        state.damaged = true;
        return;
    }
    let is_else_if = matches!(state.blocks.suspect, Some(Suspect::ElseIf(_))) && open.closer == Kind::EndIf;
    let is_explained = state.blocks.explained_at.replace(ahead.position) == Some(ahead.position);
    if is_explained && !is_else_if || state.blocks.abandoned_at == Some(ahead.position) {
        return;
    }
    if state.blocks.lost_closers > 0 {
        state.blocks.lost_closers -= 1;
        return;
    }
    let place = state.span(if is_at_end { ahead.previous() } else { ahead.token(0) });
    let unclosed = |opener| SyntaxProblem::Unclosed { closer: open.closer.spelling(), opener };
    let (place, problem) = match (state.blocks.suspect.take(), brace) {
        (Some(Suspect::ElseIf(span)), _) if open.closer == Kind::EndIf && span.start > open.opener.start => {
            (span, SyntaxProblem::ElseIf)
        }
        (Some(Suspect::Outdented(inner)), _)
            if inner.closer == open.closer && inner.opener.start > open.opener.start =>
        {
            (place, unclosed(state.span(inner.opener)))
        }
        (_, Some(brace))
            if state.source.text[brace.end as usize..]
                .split('}')
                .next()
                .is_some_and(|text| text.contains(';')) =>
        {
            state.damaged = true;
            (brace, SyntaxProblem::Braces)
        }
        _ => (place, unclosed(state.span(open.opener))),
    };
    state.note(place, problem);
}

/// Called at the end of an `IF` whose `ELSE` has another `IF` on its line, at `span`.
pub fn suspect_else_if(input: &mut Cursor<'_, '_>, span: Span) {
    let found = input.ahead().token(0);
    let blocks = &mut input.shared().blocks;
    if found.kind != Kind::EndIf || blocks.open.last().is_some_and(|open| found.indent < open.opener.indent) {
        blocks.suspect = Some(Suspect::ElseIf(span));
    }
}

/// Skips a closing or dividing keyword that no block can take.
pub fn stray(input: &mut Cursor<'_, '_>) {
    let (kind, word) = (input.kind(), input.text().to_owned());
    if input.shared().blocks.lost_openers == 0 {
        input.note(SyntaxProblem::Unmatched { word });
        input.shared().blocks.lost_openers += usize::from(kind.divides_block());
    } else if kind.is_closer() {
        input.shared().blocks.lost_openers -= 1;
    }
    input.bump();
    if matches!(kind, Kind::Elsif | Kind::Until) {
        let rest = input.ahead().distance_to(|kind| kind == Kind::Then || kind == Kind::EndRepeat);
        input.advance(rest.unwrap_or(0));
        input.eat(Kind::Then);
    }
}
