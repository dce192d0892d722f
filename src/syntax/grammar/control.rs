//! The statements that hold other statements.

use super::blocks::{self, block};
use super::prelude::*;
use super::recovery::{self, Within};
use super::statements::ends_statements;

type Body<'t> = Rule<'t, Vec<Stmt>>;

/// control = if | case | for | while | repeat
pub fn control<'t>(expression: Rule<'t, Expr>, body: Body<'t>) -> Rule<'t, Option<StmtKind>> {
    let begin = step(|input| input.shared().unit.has_statements = true);
    let contents = dispatch!(|input|
        Kind::If => if_statement(expression.clone(), body.clone()),
        Kind::Case => case(expression.clone(), body.clone()),
        Kind::For => for_loop(expression.clone(), body.clone()),
        Kind::While => while_loop(expression.clone(), body.clone()),
        Kind::Repeat => repeat_loop(expression, body),
    );
    block(begin.ignore_then(contents))
        .map(|(statement, _)| Some(statement))
        .nested(Nesting::Statements, || None)
}

/// An expression and the `THEN`, `DO` or `OF` after it.
fn heading<'t>(expression: Rule<'t, Expr>, word: Kind, what: &'static str) -> Rule<'t, Expr> {
    expression.finish(move |expr, input| error_unless(expr, recovery::end_heading(input, word, what)))
}

/// otherwise = [`ELSE` statements]
fn otherwise<'t>(body: Body<'t>) -> Body<'t> {
    rule(move |input| {
        let (ahead, first) = (input.ahead(), input.here());
        if !input.eat(Kind::Else) {
            return Ok(Vec::new());
        }
        input.shared().blocks.enter_last_part();
        let else_if =
            (ahead.nth(1) == Kind::If && !ahead.token(1).starts_line).then(|| first.to(input.here()));
        let statements = input.parse(&body)?;
        if let Some(span) = else_if {
            blocks::suspect_else_if(input, span);
        }
        Ok(statements)
    })
    .boxed()
}

/// if = `IF` expression `THEN` statements {`ELSIF` expression `THEN` statements} otherwise `END_IF`
fn if_statement<'t>(expression: Rule<'t, Expr>, body: Body<'t>) -> Rule<'t, StmtKind> {
    let branch = heading(expression, Kind::Then, "the condition").then(body.clone());
    skip(1)
        .ignore_then(collect(branch.separated_by(token(Kind::Elsif)), Some))
        .then(otherwise(body))
        .map(|(branches, otherwise)| StmtKind::If { branches, otherwise })
        .boxed()
}

/// A `:` comes before anything that a label cannot hold.
pub fn starts_label(input: &mut Cursor<'_, '_>) -> bool {
    use Kind::*;
    let ahead = input.ahead();
    let searched = &mut input.shared().label_search;
    if *searched <= ahead.position {
        let mut at = ahead;
        while match at.kind() {
            kind if kind.starts_operand() => {
                at.position == ahead.position || !at.previous().kind.ends_operand()
            }
            kind => {
                kind.is_binary_operator()
                    || matches!(
                        kind,
                        Not | Comma
                            | Dot
                            | DotDot
                            | Hash
                            | OpenParen
                            | CloseParen
                            | OpenBracket
                            | CloseBracket
                    )
            }
        } {
            at = at.after(1);
        }
        *searched = at.position;
    }
    *searched > ahead.position && Ahead { position: *searched, ..ahead }.kind() == Colon
}

/// case = `CASE` expression `OF` {label {`,` label} `:` statements} otherwise `END_CASE`
/// label = expression [`..` expression]
fn case<'t>(expression: Rule<'t, Expr>, body: Body<'t>) -> Rule<'t, StmtKind> {
    let label = expression.clone().then(token(Kind::DotDot).ignore_then(expression.clone()).or_not());
    let labels = label.with_commas().finish(|labels, input| {
        if input.kind() != Kind::Colon {
            input.unexpected("`:` after the label");
        }
        // `starts_label` has seen that a `:` follows.
        while input.kind() != Kind::EndOfFile && input.bump().kind != Kind::Colon {}
        let is_sound = !std::mem::take(&mut input.shared().recovering);
        if is_sound { labels } else { vec![(error_at(input.gap()), None)] }
    });
    let unlabelled = step(|input| {
        input.unexpected("a label such as `1:` or `Red, Green:`");
        let label = error_at(input.here());
        if !input.ahead().is_boundary() {
            input.bump();
            recovery::skip_rest(input, Within::Statement);
        }
        input.shared().recovering = false;
        vec![(label, None)]
    });
    let arm =
        dispatch!(|input| _ if starts_label(input) => labels, _ if !ends_statements(input) => unlabelled)
            .then(body.clone())
            .map(|(labels, body)| CaseArm { labels, body });
    group((
        skip(1),
        heading(expression, Kind::Of, "the selector"),
        token(Kind::Semicolon).repeated(),
        arm.many(),
        otherwise(body),
    ))
    .map(|((), selector, (), arms, otherwise)| StmtKind::Case { selector, arms, otherwise })
    .boxed()
}

/// for = `FOR` variable `:=` expression `TO` expression [`BY` expression] `DO` statements `END_FOR`
fn for_loop<'t>(expression: Rule<'t, Expr>, body: Body<'t>) -> Rule<'t, StmtKind> {
    let variable = super::operands::operand(expression.clone());
    let sign = step(|input| {
        if !assign_sign(input) {
            input.shared().damaged |= input.kind() == Kind::Colon;
            input.expected("`:=`, as in `FOR i := 1 TO 10 DO`");
        }
    });
    let limit = expect(Kind::To, "`TO` and the last value").ignore_then(expression.clone());
    let by = token(Kind::By).ignore_then(expression.clone()).or_not();
    let heading =
        group((variable, sign, expression, limit, by)).finish(|(control, (), start, limit, step), input| {
            let is_sound = recovery::end_heading(input, Kind::Do, "the loop's range");
            let [control, start, limit] = [control, start, limit].map(|expr| error_unless(expr, is_sound));
            ForLoop { control, start, limit, step: step.filter(|_| is_sound), body: Vec::new() }
        });
    skip(1)
        .ignore_then(dispatch!(|input| Kind::OpenParen => step(c_style_heading), _ => heading))
        .then(body)
        .map(|(heading, body)| StmtKind::For(Box::new(ForLoop { body, ..heading })))
        .boxed()
}

/// `FOR (i = 0; i < 10; i++)`, whose semicolons would mislead the usual recovery.
fn c_style_heading(input: &mut Cursor<'_, '_>) -> ForLoop {
    let span = input.here();
    input.unexpected("a loop of the form `FOR i := 1 TO 10 DO`");
    input.shared().damaged = true;
    input.bump();
    while !input.ahead().starts_line() && !input.ahead().is_boundary() && input.kind() != Kind::Do {
        input.bump();
    }
    recovery::end_heading(input, Kind::Do, "the loop's range");
    ForLoop {
        control: error_at(span),
        start: error_at(span),
        limit: error_at(span),
        step: None,
        body: Vec::new(),
    }
}

/// while = `WHILE` expression `DO` statements `END_WHILE`
fn while_loop<'t>(expression: Rule<'t, Expr>, body: Body<'t>) -> Rule<'t, StmtKind> {
    group((skip(1), heading(expression, Kind::Do, "the condition"), body))
        .map(|((), condition, body)| StmtKind::While { condition, body })
        .boxed()
}

/// repeat = `REPEAT` statements `UNTIL` expression [`;`] `END_REPEAT`
fn repeat_loop<'t>(expression: Rule<'t, Expr>, body: Body<'t>) -> Rule<'t, StmtKind> {
    let condition = expression.finish(|condition, input| {
        let rest = input.ahead().distance_to(Kind::is_closer).filter(|_| !input.ahead().starts_afresh());
        if let Some(distance @ 1..) = rest {
            match input.kind() {
                Kind::Assign => input.report_here(SyntaxProblem::AssignmentForEquals),
                _ => input.unexpected("`END_REPEAT` or an operator"),
            }
            input.advance(distance);
        }
        input.eat(Kind::Semicolon);
        error_unless(condition, !input.shared().recovering)
    });
    let missing = step(|input| {
        input.unexpected("`UNTIL` and a condition");
        if input.kind() != Kind::EndRepeat {
            let position = input.ahead().position;
            input.shared().blocks.abandon_at(position);
        }
        error_at(input.gap())
    });
    group((skip(1), body, token(Kind::Until).ignore_then(condition).or(missing)))
        .map(|((), body, until)| StmtKind::Repeat { body, until })
        .boxed()
}
