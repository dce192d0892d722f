// RUN: %run %s --dialect codesys --check-prefixes=CHECK,CODESYS
// RUN: %run %s --check-prefixes=CHECK,IEC
VAR_GLOBAL calls : INT; END_VAR

FUNCTION Counted : BOOL
    calls := calls + 1;
    Counted := TRUE;
END_FUNCTION

FUNCTION main
VAR no, result : BOOL; END_VAR
    result := no AND_THEN Counted();
    result := NOT no OR_ELSE Counted();
    PRINT(calls); // CHECK: 0
    result := no AND Counted();
    result := NOT no OR Counted();
    result := FALSE AND (no OR Counted());
    PRINT(calls, result);
    // CODESYS: 3 FALSE
    // IEC: 0 FALSE
END_FUNCTION
