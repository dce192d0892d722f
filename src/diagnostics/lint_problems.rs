//! The wording of the warnings about likely bugs, and of those that `--lint` adds.

use crate::source::{Name, Span};

problems! {
    /// What is suspect in a program that has no errors.
    LintProblem:

    "W0811" LoopLeavesArray { value: i128, low: i128, high: i128, heading: Span } =>
        say!("the loop takes this subscript to {value}, outside {low}..{high}")
            .label("out of range")
            .related(heading, "the loop")
            .help("`LOWER_BOUND(array, 1)` and `UPPER_BOUND(array, 1)` give an array's bounds");
    "W0812" SettledComparison { outcome: bool, ty: String, low: i128, high: i128 } =>
        say!("this comparison is always {}", if outcome { "TRUE" } else { "FALSE" })
            .label(format!("{ty} holds {low} to {high}"));
    "W0813" NeverCalled { name: Name, read: Span } =>
        say!("`{name}` is read but never called")
            .label("its outputs never change")
            .related(read, "read here")
            .help(format!("setting an input does not run a block; call it in each scan: `{name}();`"));
    "W0814" EmptyingShift { count: i128, bits: u32, ty: String } =>
        say!("a shift by {count} loses every bit of this {ty}")
            .label(format!("{ty} has {bits} bits, so the result is always 0"))
            .help_if((bits < 64).then_some("convert the value to a wider type before the shift"));
    "W0815" UnassignedResult { name: Name } =>
        say!("the result of `{name}` is never assigned")
            .label("always returns its type's default")
            .help(format!("assign it: `{name} := …;`"));
    "W0816" Unreachable { after: Span, is_choice: bool } =>
        say!("this statement can never run")
            .label("unreachable")
            .related(after, if is_choice { "every branch of this leaves" } else { "this leaves first" });

    "W0821" Unused { name: Name } =>
        say!("`{name}` is never used").label("unused").help("remove it, or start its name with `_`");
    "W0822" RealEquality =>
        say!("real numbers are compared exactly")
            .label("rounding can make them differ")
            .help("allow a tolerance, as in `ABS(a - b) < 0.001`");
    "W0823" WrittenTwice { first: Span } =>
        say!("this output is written in two places")
            .label("written again here")
            .related(first, "first written here")
            .help("only the last write of a scan reaches the machine; combine them in one statement");
}
