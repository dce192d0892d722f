// FOR sees its control variable change under another name, and an unsigned one can count down.
// RUN: %run %s --dialect codesys
VAR_GLOBAL shared : INT; END_VAR
VAR_GLOBAL CONSTANT FIXED : ARRAY[0..1] OF INT := [1, 2]; END_VAR

FUNCTION Passes : INT
VAR_IN_OUT alias : INT; END_VAR
    FOR shared := 1 TO 10 DO Passes := Passes + 1; alias := 10; END_FOR;
END_FUNCTION

FUNCTION Spoil : INT VAR_INPUT data : ARRAY[*] OF INT; END_VAR data[0] := 5; Spoil := data[0]; END_FUNCTION

FUNCTION main
VAR u : UINT; step : DINT := -1; n : INT; END_VAR
    FOR u := 5 TO 1 BY step DO n := n + 1; END_FOR; // WARNING: DINT to INT
    PRINT(Passes(shared), n, Spoil(FIXED), FIXED[0]); // CHECK: 1 5 5 1
END_FUNCTION
