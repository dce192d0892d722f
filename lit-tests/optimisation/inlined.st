// Small functions, the standard blocks and the string functions in a loop are no calls.
// A second copy of each loop, which may make calls, serves while the clock is running.
// RUN: %ferrule build %s --emit llvm-ir -o - | FileCheck %s

// CHECK-LABEL: define {{.*}}@st_Line__call
// CHECK-NOT: call {{.*}}@{{st_|ferrule\.|ferrule_string_}}
// CHECK: call {{.*}}@ferrule_now
FUNCTION_BLOCK Line
VAR_INPUT sensors : ARRAY[1..64] OF BOOL; names : ARRAY[1..64] OF STRING[15]; END_VAR
VAR delays : ARRAY[1..64] OF TON; counters : ARRAY[1..64] OF CTU; i : INT; total : DINT; END_VAR
    FOR i := 1 TO 64 DO
        delays[i](IN := sensors[i], PT := T#5ms);
        counters[i](CU := delays[i].Q, PV := 10);
        total := total + Twice(LIMIT(0, counters[i].CV, 5)) + LEN(names[i]);
    END_FOR;
END_FUNCTION_BLOCK

FUNCTION Twice : DINT
VAR_INPUT value : INT; END_VAR
    Twice := 2 * value;
END_FUNCTION

// A block made of timers is no call in a loop either.
// CHECK-LABEL: define {{.*}}@st_Panel__call
// CHECK-NOT: call {{.*}}@{{st_|ferrule\.}}
// CHECK: @llvm.smin.i64({{.*}} 20000000)
// CHECK-NOT: call {{.*}}@{{st_|ferrule\.}}
// CHECK: @llvm.smin.i64({{.*}} 50000000)
// CHECK-NOT: call {{.*}}@st_
// CHECK: {{^}}}
FUNCTION_BLOCK Panel
VAR buttons : ARRAY[1..64] OF Button; levels : ARRAY[1..64] OF BOOL; i : INT; total : DINT; END_VAR
    FOR i := 1 TO 64 DO
        buttons[i](raw := levels[i]);
        total := total + buttons[i].presses;
    END_FOR;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Button
VAR_INPUT raw : BOOL; END_VAR
VAR_OUTPUT presses : DINT; END_VAR
VAR settle : TON; hold : TOF; END_VAR
    settle(IN := raw, PT := T#20ms);
    hold(IN := settle.Q, PT := T#50ms);
    IF hold.Q THEN presses := presses + 1; END_IF;
END_FUNCTION_BLOCK
