//! Large input compiles and runs, and input past a limit gets a short error.
//! The tests assert results; the caps on memory and time only stop a runaway.

use crate::support::{Project, Ran};

const LONG: usize = 10_000;
const DEEP: usize = 200;

/// `count` copies of `pattern`, with the copy's number for `@` and the next number for `~`.
fn numbered(pattern: &str, count: usize) -> Vec<String> {
    (0..count).map(|n| pattern.replace('@', &n.to_string()).replace('~', &(n + 1).to_string())).collect()
}

fn many(pattern: &str, separator: &str) -> String {
    numbered(pattern, LONG).join(separator)
}

fn nest(open: &str, innermost: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), innermost, &close.repeat(depth)].concat()
}

/// In `body`, `x` is 1 and `b` is TRUE, and the optimiser does not know it.
fn program(declarations: &str, variables: &str, body: &str) -> String {
    format!(
        "{{external}} FUNCTION getpid : DINT END_FUNCTION\n{declarations}\n\
         FUNCTION main VAR x : DINT; b : BOOL; {variables} END_VAR\n\
         x := MIN(getpid(), 1); b := x = 1;\n{body}\nEND_FUNCTION\n"
    )
}

fn capped(command: &str, text: &str) -> Ran {
    let script = format!("ulimit -v 2097152 -t 120; ferrule {command} case.st --message-format short");
    Project::new(&[("case.st", text)]).shell(&script)
}

#[track_caller]
fn prints(text: &str, expected: &str) {
    assert_eq!(capped("run -O0", text).succeeds().trim_end(), expected);
}

#[track_caller]
fn prints_optimised_too(text: &str, expected: &str) {
    prints(text, expected);
    assert_eq!(capped("run -O2", text).succeeds().trim_end(), expected);
}

#[track_caller]
fn is_refused(text: &str, code: &str) {
    let report = capped("check", text).fails(1);
    assert!(report.len() < 1000 && report.lines().all(|line| line.contains(code)), "{report}");
}

#[test]
fn long_chains_of_operators() {
    for (term, operator, expected) in [
        ("x", " + ", "10000"),
        ("x", " - ", "-9998"),
        ("x", " * ", "1"),
        ("@", " + ", "49995000"),
        ("0.5", " + ", "5000.0"),
        ("T#1ms", " + ", "T#10s"),
        ("b", " AND ", "TRUE"),
        ("b", " XOR ", "FALSE"),
        ("x = -@", " OR ", "FALSE"),
    ] {
        prints(&program("", "", &format!("PRINT({});", many(term, operator))), expected);
    }
}

#[test]
fn long_lists_of_branches() {
    let body = format!("IF NOT b THEN ; {} END_IF PRINT(x);", many("ELSIF x + 9998 = @ THEN x := -@;", ""));
    prints(&program("", "", &body), "-9999");
    let body = format!("CASE x + 9998 OF {} END_CASE PRINT(x);", many("@: x := -@;", ""));
    prints(&program("", "", &body), "-9999");
    prints(&program("", "", &format!("CASE x OF {}: PRINT(b); END_CASE", many("@", ","))), "TRUE");
}

#[test]
fn long_lists_of_arguments() {
    let last =
        format!("FUNCTION f : DINT VAR_INPUT {} END_VAR f := p9999; END_FUNCTION", many("p@ : DINT;", ""));
    prints(&program(&last, "", &format!("PRINT(f({}));", many("@", ","))), "9999");
    prints(&program(&last, "", &format!("PRINT(f({}));", many("p@ := ~", ","))), "10000");
    prints(&program("", "", &format!("PRINT(ADD({}));", many("x", ","))), "10000");
    prints(&program("", "", &format!("PRINT(MUX(x, {}));", many("~", ","))), "2");
    prints(&program("", "", &format!("PRINT(LEN(CONCAT({})));", many("'ab'", ","))), "20000");
}

#[test]
fn long_lists_of_declarations() {
    let variables = many("v@ : DINT := @;", "");
    prints(&program("", &variables, "PRINT(v9999);"), "9999");
    prints(&program(&format!("VAR_GLOBAL {variables} END_VAR"), "", "PRINT(v9999);"), "9999");
    let structure = format!("TYPE t : STRUCT {variables} END_STRUCT END_TYPE");
    prints(
        &program(&structure, &format!("s : t := ({});", many("v@ := ~", ",")), "PRINT(s.v9999);"),
        "10000",
    );
    let enumeration = format!("TYPE t : ({}); END_TYPE", many("e@", ","));
    prints(&program(&enumeration, "e : t := e9999;", "PRINT(e);"), "e9999");
}

#[test]
fn deep_expressions() {
    let identity = "FUNCTION f : ANY_INT VAR_INPUT a : ANY_INT; END_VAR f := a; END_FUNCTION";
    let nests = [
        nest("(x + ", "x", ")", DEEP),
        nest("NOT (b AND ", "b", ")", DEEP),
        nest("- ", "x", "", DEEP),
        nest("MAX(0, ", "x", ")", DEEP),
        nest("SEL(b, 0, ", "7", ")", DEEP),
        nest("f(", "7", ")", DEEP),
        nest("a[", "x", "]", DEEP),
        format!("LEN({})", nest("CONCAT(s, ", "s", ")", DEEP)),
    ];
    let variables = "a : ARRAY[0..1] OF DINT := [0, 1]; s : STRING := 'a';";
    let text = program(identity, variables, &format!("PRINT({});", nests.join(", ")));
    prints_optimised_too(&text, "201 TRUE 1 1 7 7 1 201");
}

#[test]
fn deep_statements() {
    let body = [
        nest("IF b THEN ", "PRINT(1);", "END_IF;", DEEP),
        nest("CASE x OF 1: ", "PRINT(2);", "END_CASE;", DEEP),
        nest("REPEAT ", "PRINT(3);", "UNTIL b END_REPEAT;", DEEP),
        nest("WHILE b DO ", "PRINT(4); b := FALSE;", "END_WHILE;", DEEP),
        numbered("FOR i@ := 1 TO x DO ", DEEP).concat() + "PRINT(5);" + &"END_FOR;".repeat(DEEP),
    ];
    prints(&program("", &numbered("i@ : DINT;", DEEP).concat(), &body.concat()), "1\n2\n3\n4\n5");
}

#[test]
fn deep_declarations() {
    let declarations = format!(
        "TYPE t : {} END_TYPE {}",
        nest("STRUCT m : ", "DINT", "; END_STRUCT", DEEP),
        nest("NAMESPACE n ", "FUNCTION f : INT f := 3; END_FUNCTION", " END_NAMESPACE", DEEP),
    );
    let variables = format!(
        "s : t := {}; a : {} DINT := {};",
        nest("(m := ", "1", ")", DEEP),
        "ARRAY[1..1] OF ".repeat(DEEP),
        nest("[", "2", "]", DEEP),
    );
    let body = format!("PRINT(s{}, a{}, {}f());", ".m".repeat(DEEP), "[x]".repeat(DEEP), "n.".repeat(DEEP));
    prints_optimised_too(&program(&declarations, &variables, &body), "1 2 3");
}

#[test]
fn declarations_that_depend_on_one_another_in_either_order() {
    for (pattern, last, result, expected) in [
        (
            "VAR_GLOBAL CONSTANT c@ : DINT := c~ + 1; END_VAR",
            "VAR_GLOBAL CONSTANT c3000 : DINT; END_VAR",
            "c0",
            "3000",
        ),
        ("TYPE t@ : t~; END_TYPE", "TYPE t3000 : INT; END_TYPE", "SIZEOF(t0)", "2"),
        (
            "TYPE t@ : STRUCT a : INT; m : t~; END_STRUCT END_TYPE",
            "TYPE t3000 : INT; END_TYPE",
            "SIZEOF(t0)",
            "6002",
        ),
        (
            "TYPE t@ : ARRAY[0..SIZEOF(t~)] OF BYTE; END_TYPE",
            "TYPE t3000 : BYTE; END_TYPE",
            "SIZEOF(t0)",
            "3001",
        ),
    ] {
        let mut declarations = numbered(pattern, 3000);
        declarations.push(last.to_owned());
        for _ in 0..2 {
            prints(&program(&declarations.join("\n"), "", &format!("PRINT({result});")), expected);
            declarations.reverse();
        }
    }
}

#[test]
fn a_hundred_million_repeated_values() {
    let array = "a : ARRAY[1..100000000] OF SINT := [100000000(7)];";
    let last = "PRINT(a[x * 100000000]);";
    prints_optimised_too(&program(&format!("VAR_GLOBAL {array} END_VAR"), "", last), "7");
    prints_optimised_too(&program("", array, last), "7");
    let member =
        format!("TYPE t : STRUCT {array} z : INT := 3; END_STRUCT END_TYPE VAR_GLOBAL g : t; END_VAR");
    prints_optimised_too(&program(&member, "", "PRINT(g.a[x * 100000000], g.z);"), "7 3");
}

#[test]
fn nested_repeats() {
    for (length, values) in
        [(100_000_000, "10000(1, 9999(2))".to_owned()), (1 << 25, nest("2(", "2", ")", 25))]
    {
        let global = format!("VAR_GLOBAL a : ARRAY[1..{length}] OF SINT := [{values}]; END_VAR");
        prints(&program(&global, "", &format!("PRINT(a[x * {length}]);")), "2");
    }
    let too_many = format!("a : ARRAY[1..10] OF SINT := [{}];", nest("1000(", "7", ")", DEEP));
    prints(&program("", &too_many, "PRINT(a[10]);"), "7");
}

#[test]
fn shapes_that_double_at_each_level() {
    let constants =
        |pattern, last| format!("VAR_GLOBAL CONSTANT {} {last} END_VAR", numbered(pattern, 60).concat());
    prints(
        &program(&constants("c@ : LINT := c~ + c~;", "c60 : LINT := 1;"), "", "PRINT(c0);"),
        "1152921504606846976",
    );
    let strings = constants("c@ : STRING := CONCAT(c~, c~);", "c60 : STRING := 'a';");
    prints(&program(&strings, "", "PRINT(LEN(c0));"), "80");

    let diamond = "INTERFACE i@ EXTENDS a@, b@ END_INTERFACE \
                   INTERFACE a@ EXTENDS i~ END_INTERFACE INTERFACE b@ EXTENDS i~ END_INTERFACE\n";
    let classes =
        numbered(diamond, 60).concat() + "INTERFACE i60 END_INTERFACE CLASS c IMPLEMENTS i0 END_CLASS";
    prints(&program(&classes, "o : c; i : i60;", "i := o; PRINT(i <> NULL);"), "TRUE");
}

#[test]
fn types_that_double_at_each_level() {
    let structures = numbered("TYPE t@ : STRUCT a, b : t~; END_STRUCT END_TYPE\n", 26).concat()
        + "TYPE t26 : SINT := 1; END_TYPE VAR_GLOBAL plain : t0; given : t0 := c0; END_VAR\n"
        + &numbered("VAR_GLOBAL CONSTANT c@ : t@ := (a := c~, b := c~); END_VAR\n", 26).concat()
        + "VAR_GLOBAL CONSTANT c26 : SINT := 5; END_VAR";
    let last = ".b".repeat(26);
    prints_optimised_too(&program(&structures, "", &format!("PRINT(plain{last}, given{last});")), "1 5");

    let blocks = numbered("FUNCTION_BLOCK t@ VAR_OUTPUT a, b : t~; END_VAR END_FUNCTION_BLOCK\n", 22)
        .concat()
        + "FUNCTION_BLOCK t22 VAR_OUTPUT RETAIN z : SINT; END_VAR \
           METHOD FB_init : BOOL VAR_INPUT retains, copy : BOOL; END_VAR z := 2; END_METHOD END_FUNCTION_BLOCK";
    let text = format!("{blocks} PROGRAM p VAR v : t0; END_VAR PRINT(v{}.z); END_PROGRAM", ".b".repeat(22));
    assert_eq!(capped("run --cycles 1", &text).succeeds(), "2\n");
}

#[test]
fn generic_instances_that_double_at_each_level_are_refused() {
    let function = "FUNCTION f@<T : ANY> VAR_INPUT a : T; END_VAR VAR p : ARRAY[0..0] OF T; q : REF_TO T; END_VAR \
                    f~(p); f~(q); END_FUNCTION\n";
    let last = "FUNCTION f40<T : ANY> VAR_INPUT a : T; END_VAR END_FUNCTION";
    is_refused(&program(&(numbered(function, 40).concat() + last), "", "f0(x);"), "E0508");
}

#[test]
fn sizes_past_a_gibibyte_are_refused() {
    for ty in [
        "ARRAY[0..1073741824] OF BYTE",
        "ARRAY[-2147483648..2147483647] OF LINT",
        &format!("ARRAY[{}] OF BYTE", ["1..65536"; 8].join(", ")),
        "STRING[18446744073709551615]",
        "WSTRING[9223372036854775807]",
        "WSTRING[536870912]",
        "STRUCT a AT %B18446744073709551615 : LINT; END_STRUCT",
        "STRUCT a, b : ARRAY[1..1073741824] OF BYTE; END_STRUCT",
        &nest("STRUCT a, b : ", "BYTE", "; END_STRUCT", 31),
    ] {
        is_refused(&format!("TYPE t : {ty}; END_TYPE"), "E0204");
    }
    is_refused("VAR_GLOBAL a AT %ML2305843009213693952 : LINT; END_VAR", "E0204");
    prints(
        &program("TYPE t : ARRAY[1..1073741824] OF BYTE; END_TYPE", "", "PRINT(SIZEOF(t));"),
        "1073741824",
    );
}

#[test]
fn other_limits_get_a_short_error() {
    is_refused(&program("", "", &format!("x := {};", nest("(", "1", ")", 100_000))), "E0022");
    is_refused(&program("", "", &nest("IF b THEN ", "", "END_IF;", 257)), "E0022");
    let cycle = format!(
        "VAR_GLOBAL CONSTANT {} c3000 : INT := c0; END_VAR",
        numbered("c@ : INT := c~;", 3000).concat()
    );
    is_refused(&cycle, "E0111");

    let report =
        capped("check", &program("", &many("known@ : INT;", ""), &many("knwon@ := 1;", "\n"))).fails(1);
    assert_eq!(
        (report.lines().count(), report.lines().last()),
        (101, Some("note: 9900 more errors not shown"))
    );
    let report = Project::new(&[]).shell("truncate -s 65M case.st; ferrule check case.st").fails(1);
    assert!(report.contains("64 MiB"), "{report}");
}

#[test]
fn runaway_recursion_is_a_fault() {
    for function in [
        "FUNCTION f : DINT f := f() + 1; END_FUNCTION",
        "FUNCTION f : DINT f := f(); END_FUNCTION",
        "FUNCTION f g(); END_FUNCTION FUNCTION g f(); END_FUNCTION",
        "FUNCTION f : DINT VAR a : ARRAY[0..999999] OF DINT; END_VAR a[getpid() MOD 9] := 1; f := f() + a[1]; END_FUNCTION",
    ] {
        for command in ["run -O0", "run -O2"] {
            let ran = capped(command, &program(function, "", "PRINT('before'); f();"));
            assert_eq!(ran.stdout, "before\n");
            assert!(ran.fails(70).contains("fault: stack overflow"));
        }
    }
}
