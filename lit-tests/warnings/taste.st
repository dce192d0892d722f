// RUN: %S/../expect-errors %s --lint
// RUN: %ferrule check %s
VAR_GLOBAL horn AT %QX0.0 : BOOL; lamp AT %QX0.1 : BOOL; idle : INT; END_VAR

PROGRAM Alarms
VAR_EXTERNAL horn : BOOL; END_VAR
VAR_INPUT ignored : BOOL; END_VAR
VAR spare : INT; END_VAR // WARNING: never used
VAR CONSTANT N : INT := 2; END_VAR
VAR _reserved : INT; level : ARRAY[1..N] OF REAL; edge : R_TRIG; END_VAR
    horn := level[1] = 0.3; // WARNING: compared exactly
    IF level[2] <> 0.0 THEN lamp := TRUE; ELSE lamp := FALSE; END_IF;
    edge(CLK := lamp, Q => horn); // WARNING: two places
    %QX0.1 := FALSE; // WARNING: two places
END_PROGRAM
