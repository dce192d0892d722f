// An overlap can forge a subrange, so nothing may rely on one.
// RUN: %S/../expect-faults %s
TYPE Forged : STRUCT OVERLAP small : INT(1..5); raw : INT; END_STRUCT; END_TYPE
VAR_GLOBAL located AT %MW1 : INT(1..5); END_VAR
FUNCTION main : DINT
VAR f : Forged; list : ARRAY[1..5] OF INT; counter : INT(1..5); END_VAR
    CASE Chosen() OF
    1: list[f.small] := 1;                                  // FAULT 1: index 0 is outside 1..5
    2: main := 10 / f.small;                                // FAULT 2: zero
    3: %MW1 := 999; list[located] := 1;                     // FAULT 3: index 999 is outside 1..5
    4: FOR counter := 1 TO 5 DO END_FOR; list[counter] := 1; // FAULT 4: index 6 is outside 1..5
    END_CASE;
END_FUNCTION
