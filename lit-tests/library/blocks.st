// RUN: %run %s
FUNCTION main : DINT
VAR sr : SR; rs : RS; rise : R_TRIG; fall : F_TRIG; up : CTU; down : CTD; both : CTUD; wide : CTU_LINT; floor : CTD_UDINT; top : CTUD_ULINT; i : DINT; END_VAR
    sr(S1 := TRUE, R := TRUE); rs(S := TRUE, R1 := TRUE); PRINT(sr.Q1, rs.Q1); // CHECK: TRUE FALSE
    sr(FALSE, FALSE); rs(TRUE, FALSE); rs(S := FALSE); PRINT(sr.Q1, rs.Q1); // CHECK: TRUE TRUE
    sr(R := TRUE); PRINT(sr.Q1);                            // CHECK: FALSE
    rise(CLK := TRUE); fall(CLK := FALSE); PRINT(rise.Q, fall.Q); // CHECK: TRUE TRUE
    rise(); fall(); PRINT(rise.Q, fall.Q);                  // CHECK: FALSE FALSE
    fall(CLK := TRUE); PRINT(fall.Q); fall(CLK := FALSE);   // CHECK: FALSE
    PRINT(fall.Q);                                          // CHECK: TRUE
    up(CU := TRUE, PV := 2); up(); PRINT(up.CV, up.Q);      // CHECK: 1 FALSE
    FOR i := 0 TO 70000 DO up(CU := i MOD 2 = 1); END_FOR; PRINT(up.CV, up.Q); // CHECK: 32767 TRUE
    up(CU := TRUE, R := TRUE); up(R := FALSE); PRINT(up.CV, up.Q); // CHECK: 0 FALSE
    down(); PRINT(down.Q); down(LD := TRUE, PV := 1);       // CHECK: TRUE
    PRINT(down.CV, down.Q);                                 // CHECK: 1 FALSE
    down(LD := FALSE, CD := TRUE); down(CD := FALSE); down(CD := TRUE); PRINT(down.CV, down.Q); // CHECK: -1 TRUE
    both(LD := TRUE, PV := 5); both(LD := FALSE, CU := TRUE, CD := TRUE); PRINT(both.CV, both.QU, both.QD); // CHECK: 5 TRUE FALSE
    both(R := TRUE, LD := TRUE); PRINT(both.CV, both.QU, both.QD); // CHECK: 0 FALSE TRUE
    wide(CU := TRUE, PV := 5000000000); floor(CD := TRUE);
    top(LD := TRUE, PV := 18446744073709551615); top(LD := FALSE, CU := TRUE);
    PRINT(wide.CV, wide.Q, floor.CV, top.CV);               // CHECK: 1 FALSE 0 18446744073709551615
    BlocksTogether();
END_FUNCTION

TYPE Timers : ARRAY[1..50] OF TON := [50(PT := T#100ms)]; END_TYPE
FUNCTION BlocksTogether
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
