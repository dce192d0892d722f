// Whatever is kept in a register must behave as memory does, whoever else can reach it.
// RUN: %run %s --dialect codesys
NAMESPACE A {external} VAR_GLOBAL optind : DINT; END_VAR END_NAMESPACE
NAMESPACE B {external} VAR_GLOBAL optind : DINT; END_VAR END_NAMESPACE
NAMESPACE C {external} VAR_GLOBAL optind : ARRAY[0..3] OF BYTE; st_own : DINT; END_VAR END_NAMESPACE
VAR_GLOBAL own, total : DINT; END_VAR

FUNCTION_BLOCK Flags
VAR flag, never : BOOL; i : INT; p : POINTER TO BYTE; END_VAR
    p := ADR(flag);
    p^ := 16#80;
    FOR i := 0 TO 3 DO IF never THEN flag := FALSE; END_IF END_FOR
    IF never THEN flag := FALSE; END_IF
    PRINT(p^, flag AND NOT never, NOT flag);
END_FUNCTION_BLOCK

// A pointer to one member may move along the row.
FUNCTION_BLOCK Row
VAR first, second, i, sum : INT; p : POINTER TO INT; END_VAR
    p := ADR(first);
    FOR i := 1 TO 3 DO p[1] := i; sum := sum + second; END_FOR
    PRINT(sum);
END_FUNCTION_BLOCK

// And a pointer to a base may lead to a derived block's members.
FUNCTION_BLOCK Base
METHOD Self : POINTER TO Base Self := THIS; END_METHOD
END_FUNCTION_BLOCK
FUNCTION_BLOCK Derived EXTENDS Base
VAR count, i : INT; p : POINTER TO Derived; END_VAR
    p := Self();
    FOR i := 1 TO 3 DO count := count + 1; p^.count := p^.count * 2; END_FOR
    PRINT(count);
END_FUNCTION_BLOCK

FUNCTION Bump total := total + 10; END_FUNCTION
FUNCTION Outer Bump(); END_FUNCTION
FUNCTION Peek : DINT Peek := total; END_FUNCTION
FUNCTION Twice VAR_IN_OUT x : DINT; END_VAR x := 2 * x; END_FUNCTION

// An input stays as it was passed, though a callee changes the argument.
TYPE Pair : STRUCT a, b : DINT; END_STRUCT END_TYPE
VAR_GLOBAL pair : Pair := (a := 1); END_VAR
FUNCTION Spoil pair.a := 9; END_FUNCTION
FUNCTION Keep : DINT VAR_INPUT given : Pair; END_VAR Spoil(); Keep := given.a; END_FUNCTION

FUNCTION main
VAR flags : Flags; row : Row; derived : Derived; i, n : DINT; END_VAR
    A.optind := 0;
    FOR i := 1 TO 3 DO A.optind := A.optind + 1; n := n + B.optind + 10 * C.optind[0]; END_FOR
    PRINT(n); // CHECK: 66
    n := 0;
    FOR i := 1 TO 3 DO own := own + 1; n := n + C.st_own; END_FOR
    PRINT(n); // CHECK: 6
    flags(); // CHECK: 128 TRUE FALSE
    row(); // CHECK: 6
    derived(); // CHECK: 14
    FOR i := 1 TO 2 DO total := total + 1; Outer(); END_FOR
    FOR i := 1 TO 2 DO total := total + 1; n := n + Peek(); END_FOR
    FOR i := 1 TO 2 DO total := total + 1; Twice(total); END_FOR
    PRINT(total, n, Keep(pair)); // CHECK: 102 53 1
END_FUNCTION
