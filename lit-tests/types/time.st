// RUN: %run %s
FUNCTION main : DINT
VAR t : TIME := T#1s; n : INT := 3; u : ULINT := 2; r : REAL := 0.5; clock : TOD := TOD#23:00:00; stamp : DT := DT#2023-12-31-23:59:59; END_VAR
    PRINT(t + T#500ms, t - T#2.5s, -t, t * n, n * t, t / n, t * r, t / r, t * u, t * 1.5); // CHECK: T#1s500ms T#-1s500ms T#-1s T#3s T#3s T#333ms333us333ns T#500ms T#2s T#2s T#1s500ms
    PRINT(clock + T#2h, clock - T#24h, clock - TOD#23:30:00, stamp + t, stamp - DT#2024-01-01-00:00:00); // CHECK: TOD#01:00:00 TOD#23:00:00 T#-30m DT#2024-01-01-00:00:00 T#-1s
    PRINT(stamp + LTIME#1ns, LD#2024-01-02 - D#2024-01-01, t = LTIME#1s, -t < t, D#1969-01-01 < D#1970-01-01); // CHECK: LDT#2023-12-31-23:59:59.000000001 LTIME#1d TRUE TRUE TRUE
    PRINT(ADD(t, t, t), SUB(stamp, t), MUL(t, 2), DIV(t, 4), ADD_TIME(t, t), MUL_TIME(t, r), DIV_LTIME(t, 2)); // CHECK: T#3s DT#2023-12-31-23:59:58 T#2s T#250ms T#2s T#500ms LTIME#500ms
    PRINT(ADD_TOD_TIME(clock, t), ADD_LDT_LTIME(stamp, t), SUB_DATE_DATE(D#2024-03-01, D#2023-03-01), SUB_TOD_TOD(clock, clock), SUB_DT_DT(IN2 := stamp, IN1 := stamp + t)); // CHECK: TOD#23:00:01 LDT#2024-01-01-00:00:00 T#366d T#0s T#1s
END_FUNCTION
