// RUN: %run %s
TYPE Timers : ARRAY[1..50] OF TON := [50(PT := T#100ms)]; END_TYPE
FUNCTION main : DINT
VAR bank : Timers; edge : R_TRIG; up : CTU; latch : RS; i : INT; timer : REF_TO TON; END_VAR
    timer := REF(bank[50]);
    timer^(IN := TRUE, PT := T#1h);
    PRINT(bank[49].PT, bank[50].PT, bank[50].Q);    // CHECK: T#100ms T#1h FALSE
    FOR i := 1 TO 7 DO
        edge(CLK := i MOD 2 = 1);
        up(CU := edge.Q, PV := 4);
    END_FOR;
    PRINT(up.CV, up.Q);                             // CHECK: 4 TRUE
    latch(S := TRUE, R1 := TRUE);
    PRINT(latch.Q1);                                // CHECK: FALSE
END_FUNCTION
