// RUN: %run %s --dialect codesys
// `AT %I*` with no VAR_CONFIG is an ordinary variable, and lies among its neighbours as one.
FUNCTION_BLOCK Axis
VAR_INPUT first : INT; speed AT %I* : INT; last : INT; ready AT %I* : BOOL; END_VAR
METHOD Fill VAR_INPUT with : USINT; END_VAR MEMSET(ADR(first), with, 6); END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Watcher
VAR_IN_OUT flag : BOOL; END_VAR
METHOD Peek : BOOL Peek := flag; END_METHOD
END_FUNCTION_BLOCK

FUNCTION Faster : Axis
VAR_INPUT x : Axis; END_VAR
    x.speed := x.speed + 1;
    Faster := x;
END_FUNCTION

VAR_GLOBAL a : Axis; END_VAR

FUNCTION main
VAR b : Axis; watcher : Watcher; bytes : POINTER TO BYTE; END_VAR
    a.speed := 5;
    b := Faster(a);
    PRINT(a.speed, b.speed, ADR(a.last) - ADR(a.first)); // CHECK: 5 6 4
    a.Fill(255);
    PRINT(a.speed, a.last); // CHECK: -1 -1
    MEMCPY(ADR(b), ADR(a), SIZEOF(a));
    a.Fill(0);
    PRINT(a.speed, b.speed); // CHECK: 0 -1
    bytes := ADR(a.ready);
    bytes^ := 2;
    PRINT(a.ready); // CHECK: TRUE
    a.ready := FALSE;
    watcher(flag := a.ready);
    PRINT(bytes^, watcher.Peek()); // CHECK: 0 FALSE
END_FUNCTION
