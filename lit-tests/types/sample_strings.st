// RUN: %fault %s
TYPE
    Narrow : STRUCT OVERLAP text AT %B0 : STRING[4]; raw AT %B0 : ARRAY[0..4] OF BYTE; END_STRUCT;
    Wide : STRUCT OVERLAP text AT %B0 : WSTRING[3]; raw AT %B0 : ARRAY[0..7] OF BYTE; END_STRUCT;
END_TYPE
FUNCTION main : DINT
VAR str : STRING[10] := 'ABCD'; ch : CHAR; long : STRING := 'Grüße'; n : Narrow; w : Wide; i : INT := 5; END_VAR
    ch := str[2];
    str[3] := 'X';
    PRINT(ch, str, LEN(long), long[4], str < 'ABY');        // CHECK: B ABXD 5 ß TRUE
    n.text := long;
    PRINT(n.text, n.raw[2], n.raw[3], n.raw[4]);            // CHECK: Grü 195 188 0
    w.text := "€😀";
    PRINT(LEN(w.text), w.raw[0], w.raw[1], w.raw[2], w.raw[3], w.raw[6]); // CHECK: 2 172 32 61 216 0
    ch := str[i];                                           // CHECK: sample_strings.st:[[@LINE]]:{{[0-9]+}}: fault: {{.+}}
END_FUNCTION
