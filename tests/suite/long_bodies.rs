//! A body that is too long for the optimiser is divided, and does what it would do whole.

use crate::support::Project;

fn numbered(pattern: &str, count: usize) -> String {
    (0..count).map(|number| pattern.replace('#', &number.to_string()) + "\n").collect()
}

/// Every kind of statement that can be divided is, and each way out of a chunk is taken.
fn long_program() -> String {
    let steps = numbered("sum := sum * 3 + list[(# + i) MOD 4 + 1]; last := LIMIT(0, sum, #);", 90);
    let branches =
        numbered("ELSIF sum MOD 200 = # THEN last := last + #; IF i = 5 THEN CONTINUE; END_IF;", 150);
    let arms = numbered("#: total := total + # * last; p^ := p^ + 1; IF i = 8 THEN EXIT; END_IF;", 150);
    format!(
        "FUNCTION_BLOCK Long
        VAR_INPUT stop : DINT; END_VAR
        VAR_IN_OUT list : ARRAY[1..4] OF DINT; END_VAR
        VAR_OUTPUT total : DINT; END_VAR
        METHOD Run : DINT
        VAR_INPUT text : STRING; END_VAR
        VAR_IN_OUT count : DINT; END_VAR
        VAR i, sum, last, lent : DINT; p : REF_TO DINT; END_VAR
            p := REF(lent);
            FOR i := 1 TO 9 DO
                {steps}
                sum := ABS(sum / 2);
                IF i = stop THEN Run := sum; RETURN; END_IF;
                IF i = 2 THEN sum := 0; {branches} ELSE last := -1; END_IF;
                CASE sum MOD 170 OF {arms} 150..168: total := -total; ELSE total := 0; END_CASE;
                count := count + lent + LEN(text);
                IF i = 8 THEN EXIT; END_IF;
            END_FOR;
            Run := i * 1000 + last;
        END_METHOD
            total := total + Run('text', list[1]);
        END_FUNCTION_BLOCK

        FUNCTION main
        VAR long : Long; list : ARRAY[1..4] OF DINT := [1, 2, 3, 4]; stop : DINT; END_VAR
            FOR stop := 3 TO 12 DO long(stop := stop, list := list); PRINT(long.total, list[1]); END_FOR;
        END_FUNCTION"
    )
}

#[test]
fn a_long_body_is_optimised_and_gives_the_same_results() {
    let project = Project::new(&[("long.st", &long_program())]);
    let plain = project.ferrule(&["run", "long.st", "-O0"]).succeeds();
    assert_eq!(plain.lines().count(), 10);
    assert_eq!(project.ferrule(&["run", "long.st", "-g", "--deny-warnings"]).succeeds(), plain);

    let code = project.ferrule(&["build", "long.st", "-O1", "--emit", "llvm-ir", "-o", "-"]).succeeds();
    let chunks: Vec<&str> = code.split("\n\n").filter(|each| each.contains("define internal")).collect();
    let chunks: Vec<&&str> = chunks.iter().filter(|each| each.contains("@st_Long__m_Run.part")).collect();
    assert!(chunks.len() > 3, "the body is in {} chunks", chunks.len());
    assert!(chunks.iter().all(|chunk| !chunk.contains("optnone") && !chunk.contains("alloca i32")));
}

#[test]
fn what_cannot_be_divided_or_optimised_gets_a_warning() {
    let operands = numbered(", x", 16_000);
    let text =
        format!("FUNCTION Huge : DINT VAR_INPUT x : DINT; END_VAR Huge := MAX(0 {operands}); END_FUNCTION");
    let project = Project::new(&[("huge.st", &text)]);
    let report = project.ferrule(&["build", "-c", "huge.st", "--deny", "W0801"]).fails(1);
    insta::assert_snapshot!(report);
    project.ferrule(&["build", "-c", "huge.st", "-O0", "--deny-warnings"]).succeeds();
    assert!(project.ferrule(&["explain", "W0801"]).succeeds().contains("-O0"));
}
