// RUN: %run %s
FUNCTION main : DINT
VAR big : LINT := 1_000_000_000; mask : DWORD := 2#11110000_11110000; on : BOOL := 1; END_VAR
    PRINT(16#64, 8#144, 2#01100100, big, mask);                 // CHECK: 100 100 100 1000000000 61680
    PRINT(INT#-42, BYTE#16#FF, BOOL#1, on, REAL#3.14);          // CHECK: -42 255 TRUE TRUE 3.14
    PRINT(3.14e2, 1.0E-3, -2.5e+10, 1.5E20);                    // CHECK: 314.0 0.001 -25000000000.0 1.5e+20
    PRINT(T#1m30s500ms, TIME#2d4h6m8s10ms, T#2d4.2h);           // CHECK: T#1m30s500ms T#2d4h6m8s10ms T#2d4h12m
    PRINT(T#-10s4ms16ns, t#25H_15M, LTIME#1us, T#0s);           // CHECK: T#-10s4ms16ns T#1d1h15m LTIME#1us T#0s
    PRINT(D#2000-1-1, TIME_OF_DAY#0:00:1, TOD#23:59:59.999);    // CHECK: D#2000-01-01 TOD#00:00:01 TOD#23:59:59.999
    PRINT(DATE_AND_TIME#2021-05-02-14:20:10.25, LDATE#2150-06-30); // CHECK: DT#2021-05-02-14:20:10.25 LD#2150-06-30
    PRINT('it$'s $$5$21', "wide $"q$" $00E4");                  // CHECK: it's $5! wide "q" ä
END_FUNCTION
