//! Statement lists, and the statements that hold no others.

use super::Source;
use super::prelude::*;
use super::recovery::{self, Within};
use super::{aggregates, blocks, control, expressions, variables};
use crate::source::Name;

/// statements = {statement}
/// statement = `;` | simple | control | (`EXIT` | `CONTINUE` | `RETURN`) `;`
pub fn statements<'t>(
    expression: Rule<'t, Expr>,
    var_block: Rule<'t, Option<VarBlock>>,
) -> Rule<'t, Vec<Stmt>> {
    recursive(|statements| {
        let located = |kind: Option<StmtKind>, span| kind.map(|kind| Stmt { kind, span });
        let nothing = |()| None;
        let statement = dispatch!(|input|
            Kind::Semicolon => skip(1).map(nothing),
            kind if kind.is_name() && starts_jump_or_label(input) => step(jump_or_label),
            kind if kind.is_name() && is_foreign(input) => step(foreign).map(nothing),
            kind if starts_simple(kind) && !input.ahead().is_prefix_increment() => simple(expression.clone()),
            Kind::Exit | Kind::Continue | Kind::Return => step(jump),
            kind if kind.opens_statement() => control::control(expression, statements.boxed()).located(located),
            kind if kind.opens_variables() => late_block(var_block).map(nothing),
            kind if kind.is_closer() || kind.divides_block() => step(blocks::stray).map(nothing),
            _ => step(skip_invalid).map(nothing),
        );
        let goes_on = when(|input| !ends_statements(input));
        goes_on.ignore_then(statement).many_kept()
    })
    .boxed()
}

pub fn ends_statements(input: &mut Cursor<'_, '_>) -> bool {
    let ahead = input.ahead();
    if ahead.name_then(Kind::Assign) {
        return false;
    }
    let blocks = &input.shared().blocks;
    blocks.is_ended_by(ahead)
        || ahead.unit().is_some()
        || blocks.has_branches(Kind::EndCase) && control::starts_label(input)
}

fn starts_simple(kind: Kind) -> bool {
    kind.starts_operand()
        || matches!(kind, Kind::Dot | Kind::OpenParen | Kind::Not | Kind::Minus | Kind::Plus)
}

/// simple = expression [(`:=` | `?=` | `REF=` | `S=` | `R=`) value {(`S=` | `R=`) value}] `;`
fn simple<'t>(expression: Rule<'t, Expr>) -> Rule<'t, Option<Stmt>> {
    let operator = rule(|input| {
        let op = input.ahead().assignment().ok_or_else(EmptyErr::default)?;
        input.advance(if matches!(op, AssignOp::Store | AssignOp::Attempt) { 1 } else { 2 });
        Ok((op, !input.shared().recovering))
    });
    let assignment = operator.then(expressions::value(expression.clone()).map(aggregates::as_value)).boxed();
    let latches = when(|input| {
        matches!(input.ahead().assignment(), Some(AssignOp::Set | AssignOp::Reset))
            && !input.ahead().starts_line()
    });
    let further = latches.ignore_then(assignment.clone()).many();
    expression.then(assignment.then(further).or_not()).finish(|(left, assignment), input| {
        let Some((((op, is_target_sound), value), further)) = assignment else {
            return Some(bare(input, left));
        };
        let is_sound = recovery::terminate(input, Within::Statement);
        input.shared().unit.has_statements |= is_sound;
        if is_sound && is_target_sound && !further.is_empty() {
            return Some(chain(
                left,
                [(op, value)].into_iter().chain(further.into_iter().map(|((op, _), value)| (op, value))),
            ));
        }
        let span = left.span.to(value.span);
        let kind = StmtKind::Assign {
            target: error_unless(left, is_target_sound),
            op,
            value: error_unless(value, is_sound),
        };
        Some(Stmt { kind, span })
    })
}

/// `a := b S= c`, from its first target and each sign with what follows that.
fn chain(first: Expr, links: impl Iterator<Item = (AssignOp, Expr)>) -> Stmt {
    let (start, mut value, mut targets) = (first.span, first, Vec::new());
    for (op, next) in links {
        targets.push((std::mem::replace(&mut value, next), op));
        while let ExprKind::Assign { target, value: rest } = value.kind {
            targets.push((*target, AssignOp::Store));
            value = *rest;
        }
    }
    Stmt { span: start.to(value.span), kind: StmtKind::AssignChain { targets, value } }
}

/// A name before a `:` is a label only if the file jumps to it. Any other is a misplaced declaration.
fn starts_jump_or_label(input: &mut Cursor<'_, '_>) -> bool {
    if input.nth(1) != Kind::Colon {
        return input.nth(1).is_name() && input.nth(2) == Kind::Semicolon && is_word(input, "JMP");
    }
    let (name, state) = (Name::new(input.text()), input.shared());
    let Source { tokens, text, .. } = state.source;
    let jumps = || {
        tokens
            .windows(2)
            .filter(|pair| pair[0].text(text).eq_ignore_ascii_case("JMP") && pair[1].kind.is_name())
    };
    state
        .jump_targets
        .get_or_insert_with(|| jumps().map(|pair| Name::new(pair[1].text(text))).collect())
        .contains(&name)
}

/// jump = `JMP` name `;` | name `:`
fn jump_or_label(input: &mut Cursor<'_, '_>) -> Option<Stmt> {
    let (position, first) = (input.ahead().position, input.take_name());
    let kind =
        if input.kind() == Kind::Colon { StmtKind::Label(first) } else { StmtKind::Jump(input.take_name()) };
    let span = input.since(position);
    input.bump();
    input.shared().unit.has_statements = true;
    Some(Stmt { kind, span })
}

/// A call, a bare expression, or an assignment as another language writes it.
fn bare(input: &mut Cursor<'_, '_>, mut expr: Expr) -> Stmt {
    let (ahead, span) = (input.ahead(), expr.span);
    let mut target = None;
    if let Some((left, sign)) = comparison_at_start(&mut expr) {
        input.report(sign, SyntaxProblem::EqualsForAssignment);
        target = Some(left);
    } else if ahead.kind() == Kind::CompoundAssign || ahead.is_increment() {
        let variable = &input.shared().source.text[span.start as usize..span.end as usize];
        report_compound_assignment(input, variable);
    } else if ahead.kind().is_name()
        && matches!(expr.kind, ExprKind::Literal(_))
        && input.shared().blocks.is_open(Kind::EndCase)
    {
        let gap = input.gap();
        input.report(gap, SyntaxProblem::MissingWord { word: ":", after: "the label" });
    } else if matches!(expr.kind, ExprKind::Name(_)) && ahead.name_then(Kind::Assign) && !ahead.starts_line()
    {
        // Two names side by side are one broken statement, not two with no `;` between.
        input.unexpected("`:=`, `.` or `(` after a name");
    }
    let is_complete = matches!(expr.kind, ExprKind::Call { .. }) || input.kind() == Kind::Semicolon;
    let is_sound = recovery::terminate(input, Within::Statement) && is_complete;
    input.shared().unit.has_statements |= is_sound;
    let kind = match target {
        Some(target) => StmtKind::Assign { target, op: AssignOp::Store, value: error_at(span) },
        None => StmtKind::Expr(error_unless(expr, is_sound)),
    };
    Stmt { kind, span }
}

/// Takes the `a` out of `a = b` or `a = b AND c`, and gives the place of the `=`.
fn comparison_at_start(expr: &mut Expr) -> Option<(Expr, Span)> {
    let ExprKind::Chain { first, rest } = &mut expr.kind else { return None };
    if rest[0].op != BinaryOp::Equal {
        return comparison_at_start(first);
    }
    let is_variable =
        matches!(first.kind, ExprKind::Name(_) | ExprKind::Member { .. } | ExprKind::Index { .. });
    let left = std::mem::replace(&mut **first, error_at(expr.span));
    Some((error_unless(left, is_variable), rest[0].op_span))
}

fn report_compound_assignment(input: &mut Cursor<'_, '_>, variable: &str) {
    let sign = &input.text()[..1];
    let (written, amount) = match input.kind() {
        Kind::CompoundAssign if input.nth(2) == Kind::Semicolon => {
            (input.text().to_owned(), input.ahead().token(1).text(input.shared().source.text))
        }
        Kind::CompoundAssign => (input.text().to_owned(), "…"),
        _ => (sign.repeat(2), "1"),
    };
    let instead = format!("{variable} := {variable} {sign} {amount};");
    let here = input.here();
    let span = Span { end: here.start + written.len() as u32, ..here };
    input.report(span, SyntaxProblem::CompoundAssignment { written, instead });
}

fn jump(input: &mut Cursor<'_, '_>) -> Option<Stmt> {
    let span = input.here();
    let kind = match input.bump().kind {
        Kind::Exit => StmtKind::Exit,
        Kind::Continue => StmtKind::Continue,
        _ => StmtKind::Return,
    };
    if matches!(kind, StmtKind::Return) && starts_simple(input.kind()) && !input.ahead().starts_line() {
        input.report_here(SyntaxProblem::ReturnValue);
    }
    recovery::terminate(input, Within::Statement);
    Some(Stmt { kind, span })
}

fn late_block<'t>(var_block: Rule<'t, Option<VarBlock>>) -> Rule<'t, ()> {
    let complaint = step(|input| {
        if std::mem::take(&mut input.shared().unit.has_statements) {
            let advice = "move this block above the first statement";
            input.note(SyntaxProblem::Misplaced { what: "declarations", place: "after statements", advice });
            // `VAR x : INT;` in the middle of a body is one mistake, even with no `END_VAR`.
            input.shared().blocks.lose_closer();
        }
    });
    complaint.ignore_then(var_block).finish(|block, input| input.shared().unit.late_blocks.extend(block))
}

fn starts_declaration(input: &mut Cursor<'_, '_>) -> bool {
    let ahead = input.ahead();
    ahead.kind().is_name()
        && (ahead.is_being_declared() && ahead.distance_to(|kind| kind == Kind::Colon).is_some()
            || ahead.after(1).assignment().is_none() && variables::starts_with_type(input))
}

/// `CONSTANT` or `RETAIN`, with no `VAR` before it.
fn qualifies_declaration(input: &mut Cursor<'_, '_>) -> bool {
    let next = input.ahead().after(1);
    input.kind().is_qualifier() && next.kind().is_name() && next.is_being_declared()
}

fn is_word(input: &mut Cursor<'_, '_>, word: &str) -> bool {
    input.text().eq_ignore_ascii_case(word)
}

/// A name starts something here that is no statement of ours.
fn is_foreign(input: &mut Cursor<'_, '_>) -> bool {
    let next = input.ahead().after(1);
    if next.kind().follows_variable() || next.kind() == Kind::Semicolon || next.assignment().is_some() {
        return false;
    }
    starts_declaration(input)
        || qualifies_declaration(input)
        || is_word(input, "__TRY")
        || is_word(input, "VAR_GENERIC")
        || (next.kind().is_name() || next.is_boundary())
            && ["JMP", "GOTO", "BEGIN"].iter().any(|word| is_word(input, word))
}

fn foreign(input: &mut Cursor<'_, '_>) {
    if qualifies_declaration(input) {
        input.bump();
        return stray_declarations(input);
    }
    if starts_declaration(input) {
        return stray_declarations(input);
    }
    if is_word(input, "BEGIN") {
        let advice = "remove it: the statements follow the last `END_VAR`";
        input.note(SyntaxProblem::Unsupported { what: "`BEGIN`", advice });
        input.bump();
    } else if is_word(input, "VAR_GENERIC") {
        let advice = "declare the size in `VAR CONSTANT`, or pass an `ARRAY[*]`";
        input.note(SyntaxProblem::Unsupported { what: "`VAR_GENERIC`", advice });
        while !input.ahead().is_sync_token() {
            recovery::discard(input, Within::Declaration);
        }
        input.eat(Kind::EndVar);
    } else if is_word(input, "__TRY") {
        input
            .note(SyntaxProblem::Unsupported { what: "`__TRY`", advice: "test for the condition with `IF`" });
        while input.kind() != Kind::EndOfFile && !input.kind().closes_unit() && !is_word(input, "__ENDTRY") {
            input.bump();
        }
        input.eat(Kind::Name);
    } else {
        let advice = "use `IF`, a loop with `EXIT` or `CONTINUE`, or `RETURN`";
        input.report_here(SyntaxProblem::Unsupported { what: "a jump to a label", advice });
        input.bump();
        recovery::skip_rest(input, Within::Statement);
    }
}

/// A run of declarations with no `VAR` before it.
fn stray_declarations(input: &mut Cursor<'_, '_>) {
    let is_label =
        input.nth(1) == Kind::Colon && (input.ahead().token(2).starts_line || input.nth(2).opens_statement());
    input.note(if is_label {
        SyntaxProblem::Misplaced {
            what: "a label",
            place: "here",
            advice: "labels belong to a `CASE`, before its `ELSE`",
        }
    } else {
        let advice = "declare variables before the first statement: `VAR count : INT; END_VAR`";
        SyntaxProblem::Misplaced { what: "a declaration", place: "outside a `VAR` block", advice }
    });
    if is_label {
        return input.advance(2);
    }
    input.shared().damaged = true;
    while starts_declaration(input) {
        input.bump();
        recovery::skip_rest(input, Within::Declaration);
    }
    input.eat(Kind::EndVar);
}

fn skip_invalid(input: &mut Cursor<'_, '_>) {
    if input.ahead().is_prefix_increment() {
        let variable = input.ahead().token(2).text(input.shared().source.text);
        report_compound_assignment(input, variable);
    } else if input.kind() == Kind::Hash {
        input.unexpected("a statement (a comment starts with `//`)");
    } else {
        input.unexpected("a statement");
    }
    // Text that is no code at all gets one message for its run of lines.
    while !input.ahead().is_boundary() && input.kind() != Kind::Semicolon {
        if input.kind().ends_heading() {
            input.shared().blocks.lose_opener();
        }
        recovery::discard(input, Within::Statement);
        if input.kind().is_name() && input.ahead().starts_line() && input.nth(1).follows_variable() {
            break;
        }
    }
    input.shared().recovering = false;
}
