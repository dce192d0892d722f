// RUN: %run %s --virtual-time --cycles 14
PROGRAM Diagram
VAR
    signal : STRING := '11111001000001'; n : INT; in : BOOL;
    on : TON; off : TOF; pulse : TP; long : TON_LTIME; idle : TOF; instant : TON; none : TP; shortest : TOF;
END_VAR
    n := n + 1; in := signal[n] = '1';
    on(IN := in, PT := T#25ms); off(IN := in, PT := T#30ms); pulse(IN := in, PT := T#30ms); long(IN := in, PT := LTIME#25ms);
    IF n = 1 THEN
        idle(PT := T#1s); instant(IN := TRUE); none(IN := TRUE); shortest(IN := TRUE); shortest(IN := FALSE);
        PRINT(idle.Q, idle.ET, instant.Q, none.Q, shortest.Q); // CHECK: FALSE T#0s TRUE FALSE FALSE
    END_IF;
    PRINT(TO_INT(in), TO_INT(on.Q), TO_INT(on.ET), TO_INT(off.Q), TO_INT(off.ET), TO_INT(pulse.Q), TO_INT(pulse.ET), long.Q = on.Q AND long.ET = on.ET);
END_PROGRAM
//        IN  TON     TOF     TP
// CHECK: 1   0 0     1 0     1 0    TRUE
// CHECK: 1   0 10    1 0     1 10   TRUE
// CHECK: 1   0 20    1 0     1 20   TRUE
// CHECK: 1   1 25    1 0     0 30   TRUE
// CHECK: 1   1 25    1 0     0 30   TRUE
// CHECK: 0   0 0     1 0     0 0    TRUE
// CHECK: 0   0 0     1 10    0 0    TRUE
// CHECK: 1   0 0     1 0     1 0    TRUE
// CHECK: 0   0 0     1 0     1 10   TRUE
// CHECK: 0   0 0     1 10    1 20   TRUE
// CHECK: 0   0 0     1 20    0 0    TRUE
// CHECK: 0   0 0     0 30    0 0    TRUE
// CHECK: 0   0 0     0 30    0 0    TRUE
// CHECK: 1   0 0     1 0     1 0    TRUE
