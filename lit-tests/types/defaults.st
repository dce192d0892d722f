// RUN: %fault %s
TYPE Counter : UINT; END_TYPE
FUNCTION_BLOCK Port VAR_OUTPUT status : WORD := 16#0100; END_VAR END_FUNCTION_BLOCK
FUNCTION main : DINT
VAR
    t : TIME; d : DATE; lt : LTOD; stamp : LDT; c : CHAR; wc : WCHAR; w : WSTRING; serial : Port;
    small : USINT := 200; count : Counter; wide : ULINT; p : POINTER TO INT;
END_VAR
    PRINT(t, d, lt, stamp);                         // CHECK: T#0s D#1970-01-01 LTOD#00:00:00 LDT#1970-01-01-00:00:00
    PRINT(c = '$00', wc = "$0000", w = "");         // CHECK: TRUE TRUE TRUE
    PRINT(LTOD#15:36:55.360227400, LDT#1984-06-25-15:36:55.5); // CHECK: LTOD#15:36:55.3602274 LDT#1984-06-25-15:36:55.5
    w := "a😀c";
    wc := w[3];
    w[2] := wc;
    count := small;
    wide := count;
    PRINT(w, wide, serial.status.%X8);              // CHECK: acc 200 TRUE
    PRINT(DINT_TO_STRING(-12), INT_TO_REAL(3));     // CHECK: -12 3.0
    p^ := 1;                                        // CHECK: defaults.st:[[@LINE]]:{{[0-9]+}}: fault: {{.+}}
END_FUNCTION
