//! A short notation for trees, in which the tests state what they expect.

use crate::syntax::ast::*;

fn joined<T>(items: &[T], sketch: impl Fn(&T) -> String) -> String {
    items.iter().map(sketch).collect::<Vec<_>>().join(", ")
}

fn path(path: &Path) -> String {
    path.iter().map(|part| part.name.as_str()).collect::<Vec<_>>().join(".")
}

pub fn expr(node: &Expr) -> String {
    match &node.kind {
        ExprKind::Literal(Literal::Integer(value)) => value.to_string(),
        ExprKind::Literal(Literal::Real { double, .. }) => format!("{double:?}"),
        ExprKind::Literal(other) => format!("{other:?}"),
        ExprKind::Typed { ty, value } => format!("{}#{}", path(ty), expr(value)),
        ExprKind::Name(name) => name.to_string(),
        ExprKind::GlobalName(name) => format!("Global({name})"),
        ExprKind::Address(address) => format!("{:?} {:?} {:?}", address.area, address.width, address.numbers),
        ExprKind::Member { base, member } => format!("{}.{}", expr(base), member.name),
        ExprKind::Part { base, width, index } => format!("{}.{width:?}({})", expr(base), expr(index)),
        ExprKind::Index { base, subscripts } => format!("{}[{}]", expr(base), joined(subscripts, expr)),
        ExprKind::Deref(base) => format!("{}^", expr(base)),
        ExprKind::Call { callee, arguments } => format!("{}({})", expr(callee), joined(arguments, argument)),
        ExprKind::Unary { op, operand } => format!("{op:?}({})", expr(operand)),
        ExprKind::Chain { first, rest } => {
            let links: Vec<_> =
                rest.iter().map(|link| format!("{:?} {}", link.op, expr(&link.operand))).collect();
            format!("<{} {}>", expr(first), links.join(" "))
        }
        ExprKind::Paren(inner) => format!("({})", expr(inner)),
        ExprKind::Assign { target, value } => format!("Assign({}, {})", expr(target), expr(value)),
        ExprKind::Aggregate(aggregate) => initializer(aggregate),
        ExprKind::Type(inner) => format!("Type({})", ty(inner)),
        ExprKind::Error => "?".to_owned(),
    }
}

fn argument(argument: &Argument) -> String {
    let value = argument.value.as_ref().map(expr).unwrap_or_default();
    match argument.kind {
        ArgumentKind::Positional => value,
        ArgumentKind::Input(input) => format!("{}:={value}", input.name),
        ArgumentKind::Output { name, negated } => {
            format!("{}{}=>{value}", if negated { "!" } else { "" }, name.name)
        }
    }
}

pub fn initializer(node: &Initializer) -> String {
    match node {
        Initializer::Expr(value) => expr(value),
        Initializer::Array { items, .. } => format!("[{}]", joined(items, item)),
        Initializer::Struct { members, .. } => {
            format!(
                "{{{}}}",
                joined(members, |(member, value)| format!("{}: {}", member.name, initializer(value)))
            )
        }
    }
}

fn item(node: &ArrayItem) -> String {
    match node {
        ArrayItem::One(value) => initializer(value),
        ArrayItem::Repeat { count, items } => format!("{} times [{}]", expr(count), joined(items, item)),
    }
}

pub fn ty(node: &TypeExpr) -> String {
    let range = |range: &Range| format!("{}..{}", expr(&range.low), expr(&range.high));
    match &node.kind {
        TypeKind::Named(name) => path(name),
        TypeKind::String { wide, length } => format!("String({wide}, {})", expr(length)),
        TypeKind::Subrange { base, range: limits } => format!("{} in {}", path(base), range(limits)),
        TypeKind::Enumeration { values, base } => {
            format!(
                "Enum({}) {:?}",
                joined(values, |(value, _)| value.name.to_string()),
                base.as_ref().map(path)
            )
        }
        TypeKind::Applied { base, arguments } => format!("{}({})", path(base), joined(arguments, argument)),
        TypeKind::AppliedEach { base, lists } => {
            format!("{}[{}]", path(base), joined(lists, |list| joined(list, argument)))
        }
        TypeKind::Array { ranges, element } => format!("[{}] {}", joined(ranges, range), ty(element)),
        TypeKind::OpenArray { dimensions, element } => format!("[{dimensions} open] {}", ty(element)),
        TypeKind::Struct(Struct { overlap, union, members, .. }) => {
            format!("Struct({overlap}, {union}, {})", joined(members, |member| ty(&member.ty)))
        }
        TypeKind::Reference { kind, target } => format!("{kind:?} {}", ty(target)),
        TypeKind::Variadic { element, sized } => {
            format!("Variadic({:?}, {sized})", element.as_deref().map(ty))
        }
        TypeKind::Error => "?".to_owned(),
    }
}
