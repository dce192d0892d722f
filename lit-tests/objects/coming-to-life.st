// RUN: %run %s
// One order for a variable, an element, a member, a temporary and a left-out input.
VAR_GLOBAL made : INT; END_VAR
VAR_GLOBAL CONSTANT N : INT := 2; END_VAR

FUNCTION_BLOCK Unit
VAR_INPUT x : INT; END_VAR
VAR_OUTPUT id, seen : INT; END_VAR
METHOD FB_init x := 1; id := 42; END_METHOD
{attribute 'call_after_init'}
METHOD Ready seen := 10 * seen + x; END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Cabinet
VAR_INPUT unit : Unit := (x := 3); other : INT; END_VAR
VAR_OUTPUT early : INT; END_VAR
METHOD FB_init early := unit.seen; END_METHOD
END_FUNCTION_BLOCK

TYPE
    Slot : STRUCT number : INT; unit : Unit; END_STRUCT;
    Preset : Unit := (x := 4);
    Log : STRUCT unit : Unit; samples : ARRAY[1..5000] OF INT; END_STRUCT;
    Row : STRUCT cells : ARRAY[1..2] OF INT; END_STRUCT;
END_TYPE
VAR_GLOBAL history : Log := (samples := [2500(7, 8)]); END_VAR

FUNCTION Use : INT
VAR_INPUT unit : Unit := (x := 7); other : INT; END_VAR
    Use := 10 * unit.x + unit.seen;
END_FUNCTION

FUNCTION Make : Unit END_FUNCTION

FUNCTION Next : INT made := made + 1; Next := made; END_FUNCTION

FUNCTION_BLOCK Part
VAR_OUTPUT first : INT; END_VAR
METHOD FB_init VAR_INPUT given : INT; END_VAR first := given; END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Gauge EXTENDS Part
VAR_OUTPUT second : INT; END_VAR
METHOD FB_init VAR_INPUT given : INT; END_VAR second := given; END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Counted
METHOD FB_init VAR_IN_OUT count : INT; END_VAR count := count + 1; END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Noted METHOD FB_init made := made + 100; END_METHOD END_FUNCTION_BLOCK
FUNCTION Tick VAR_INPUT x : ANY_INT; END_VAR VAR_STAT once : Noted; END_VAR END_FUNCTION
PROGRAM Unused VAR never : Noted; END_VAR END_PROGRAM

FUNCTION main
VAR
    one : Unit := (x := 7);
    rack : ARRAY[1..5] OF Unit := [(x := 7), 3((x := 8), (x := 9))]; // WARNING
    presets : ARRAY[1..2] OF Preset;
    slot : Slot := (unit := (x := 6));
    plain : Cabinet := (other := 1);
    changed : Cabinet := (unit := (x := 5));
    rows : ARRAY[1..N] OF Row := [N(cells := [1, 2])];
    twice : ARRAY[1..N] OF Unit := [N(x := 5, x := 6)]; // WARNING: twice
    dial : Gauge(Next());
    count : INT;
    counted : ARRAY[1..3] OF Counted(count := count);
END_VAR
    PRINT(one.seen, rack[1].seen, rack[4].seen, rack[5].seen, presets[2].seen); // CHECK: 7 7 8 9 4
    PRINT(slot.unit.seen, plain.early, plain.unit.seen, changed.unit.seen); // CHECK: 6 3 3 5
    slot := (number := 1);
    PRINT(slot.unit.id, slot.unit.seen, Use(other := 0)); // CHECK: 42 1 77
    one := Make(EN := FALSE);
    PRINT(one.id, one.x); // CHECK: 42 1
    PRINT(history.samples[4999], history.samples[5000], rows[2].cells[2], twice[2].x); // CHECK: 7 8 2 6
    Tick(INT#1);
    PRINT(dial.first, dial.second, made, count); // CHECK: 101 101 101 3
END_FUNCTION
