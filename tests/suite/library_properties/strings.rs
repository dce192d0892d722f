use fastrand::Rng;

use super::{Property, check};
use crate::oracle::spelling::{boolean, quoted};
use crate::oracle::strings::{self, delete, find, insert, left, len, mid, replace, right};

const CASES: usize = 400;
const LONG: usize = 14;
const SHORT: usize = 5;

#[derive(Debug)]
struct Case {
    wide: bool,
    a: String,
    b: String,
    l: i128,
    p: i128,
}

impl Case {
    /// As `a` holds it.
    fn long(&self, text: &str) -> String {
        strings::cut(text, self.wide, LONG)
    }

    /// As `box.short` holds it, and the member after that.
    fn short(&self, text: &str) -> String {
        strings::cut(text, self.wide, SHORT) + " 165"
    }
}

const PROPERTIES: &[Property<Case>] = &[
    ("PRINT(LEN(a), FIND(a, b), FIND(a, a));", |c| {
        format!("{} {} {}", len(&c.a), find(&c.a, &c.b), find(&c.a, &c.a))
    }),
    ("PRINT(a < b, a = b, a >= b);", |c| [c.a < c.b, c.a == c.b, c.a >= c.b].map(boolean).join(" ")),
    ("PRINT(MIN(a, b), MAX(a, b));", |c| format!("{} {}", (&c.a).min(&c.b), (&c.a).max(&c.b))),
    // A result that is not stored is not cut.
    ("PRINT(LEFT(a, l));", |c| left(&c.a, c.l)),
    ("PRINT(RIGHT(a, l));", |c| right(&c.a, c.l)),
    ("PRINT(MID(a, l, p));", |c| mid(&c.a, c.l, c.p)),
    ("PRINT(CONCAT(a, b, a));", |c| format!("{0}{1}{0}", c.a, c.b)),
    ("PRINT(INSERT(a, b, p));", |c| insert(&c.a, &c.b, c.p)),
    ("PRINT(DELETE(a, l, p));", |c| delete(&c.a, c.l, c.p)),
    ("PRINT(REPLACE(a, b, l, p));", |c| replace(&c.a, &c.b, c.l, c.p)),
    ("PRINT(REPLACE(P := p, IN2 := b, L := l, IN1 := a));", |c| replace(&c.a, &c.b, c.l, c.p)),
    ("PRINT(LEN(INSERT(CONCAT(a, a), a, p)));", |c| (3 * len(&c.a)).to_string()),
    // The destination is a source.
    ("a := LEFT(a, l); PRINT(a);", |c| left(&c.a, c.l)),
    ("a := RIGHT(a, l); PRINT(a);", |c| right(&c.a, c.l)),
    ("a := MID(a, l, p); PRINT(a);", |c| mid(&c.a, c.l, c.p)),
    ("a := DELETE(a, l, p); PRINT(a);", |c| delete(&c.a, c.l, c.p)),
    ("a := CONCAT(a, b); PRINT(a);", |c| c.long(&format!("{}{}", c.a, c.b))),
    ("a := CONCAT(b, a, a); PRINT(a);", |c| c.long(&format!("{1}{0}{0}", c.a, c.b))),
    ("a := INSERT(a, a, p); PRINT(a);", |c| c.long(&insert(&c.a, &c.a, c.p))),
    ("a := INSERT(b, a, p); PRINT(a);", |c| c.long(&insert(&c.b, &c.a, c.p))),
    ("a := REPLACE(a, a, l, p); PRINT(a);", |c| c.long(&replace(&c.a, &c.a, c.l, c.p))),
    ("a := CONCAT(RIGHT(a, l), LEFT(a, p)); PRINT(a);", |c| c.long(&(right(&c.a, c.l) + &left(&c.a, c.p)))),
    ("alias := REF(a); alias^ := CONCAT(b, a); PRINT(a);", |c| c.long(&format!("{}{}", c.b, c.a))),
    // The destination is short.
    ("box.short := a; PRINT(box.short, box.guard);", |c| c.short(&c.a)),
    ("box.short := RIGHT(a, l); PRINT(box.short, box.guard);", |c| c.short(&right(&c.a, c.l))),
    ("box.short := MID(a, l, p); PRINT(box.short, box.guard);", |c| c.short(&mid(&c.a, c.l, c.p))),
    ("box.short := CONCAT(b, a, b); PRINT(box.short, box.guard);", |c| {
        c.short(&format!("{1}{0}{1}", c.a, c.b))
    }),
    ("box.short := INSERT(a, b, p); PRINT(box.short, box.guard);", |c| c.short(&insert(&c.a, &c.b, c.p))),
    ("box.short := DELETE(a, l, p); PRINT(box.short, box.guard);", |c| c.short(&delete(&c.a, c.l, c.p))),
    ("box.short := REPLACE(a, b, l, p); PRINT(box.short, box.guard);", |c| {
        c.short(&replace(&c.a, &c.b, c.l, c.p))
    }),
];

fn check_strings(wide: bool) {
    let random = &mut Rng::with_seed(wide.into());
    let number = |random: &mut Rng| {
        let extremes = [i64::MIN, i64::MAX, i32::MIN.into(), i32::MAX.into(), (1 << 32) + 1];
        i128::from(if random.u32(..8) == 0 {
            extremes[random.usize(..extremes.len())]
        } else {
            random.i64(-2..10)
        })
    };
    let case = |_| {
        let [a, b] = [10, 3].map(|longest| strings::cut(&strings::random(random, longest), wide, LONG));
        Case { wide, a, b, l: number(random), p: number(random) }
    };
    let cases: Vec<_> = (0..CASES).map(case).collect();
    let keyword = if wide { "WSTRING" } else { "STRING" };
    let long = format!("{keyword}[{LONG}]");
    check(
        &format!(
            "TYPE Boxed : STRUCT short : {keyword}[{SHORT}]; guard : BYTE := 165; END_STRUCT; END_TYPE
             VAR_GLOBAL box : Boxed; alias : REF_TO {long}; END_VAR"
        ),
        &[("a", &long), ("b", &long), ("l", "LINT"), ("p", "LINT")],
        &cases,
        |case| vec![quoted(&case.a, wide), quoted(&case.b, wide), case.l.to_string(), case.p.to_string()],
        PROPERTIES,
    );
}

#[test]
fn string_functions_agree_with_rust() {
    check_strings(false);
}

#[test]
fn wide_string_functions_agree_with_rust() {
    check_strings(true);
}
