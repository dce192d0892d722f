// RUN: %run %s --dialect codesys
// RuSTy's addresses, its start-up call, and its declarations of standard blocks.
{external}
FUNCTION_BLOCK R_TRIG
VAR_INPUT CLK : BOOL; END_VAR
VAR_OUTPUT Q : BOOL; END_VAR
END_FUNCTION_BLOCK

FUNCTION_BLOCK Probe
VAR_OUTPUT reading AT %I* : DINT; END_VAR
END_FUNCTION_BLOCK

FUNCTION_BLOCK Spare EXTENDS Probe
VAR_OUTPUT base : REF_TO Probe; END_VAR
    base := SUPER;
END_FUNCTION_BLOCK

VAR_CONFIG Line.left.reading AT %ID1.2.1 : DINT; END_VAR

PROGRAM Line
VAR left : Probe; edge : R_TRIG; END_VAR
    edge(CLK := TRUE);
    PRINT(left.reading, edge.Q); // CHECK: 23 TRUE
END_PROGRAM

FUNCTION main
VAR local AT %MD3 : DINT; other : Spare; END_VAR
    __init___line_st();
    %ID1.2.1 := 23;
    Line();
    local := 5;
    other();
    PRINT(%MD3, other.base <> NULL); // CHECK: 5 TRUE
END_FUNCTION
