// In the codesys dialect a FOR reads its limit on each pass. That does not make it quadratic.
// RUN: %ferrule run %s --dialect codesys | FileCheck %s --match-full-lines
// RUN: %ferrule build %s --dialect codesys --emit llvm-ir -o - --target x86_64-linux-gnu | FileCheck %s --check-prefix=IR
VAR_GLOBAL text : STRING(4000000); END_VAR

// A limit that the body leaves alone is read once, and a pointer is tested once.
// IR-LABEL: define {{.*}}@st_Sum
// IR: add <{{[0-9]+}} x i{{16|32}}>
FUNCTION Sum : WORD
VAR_INPUT data : POINTER TO BYTE; size : DINT; END_VAR
VAR i : DINT; END_VAR
    FOR i := 0 TO size - 1 DO Sum := Sum + data[i]; END_FOR
END_FUNCTION

FUNCTION main
VAR p : POINTER TO BYTE; i : DINT; END_VAR
    FOR i := 1 TO 2000000 DO text := CONCAT(text, 'ab'); END_FOR
    p := ADR(text);
    FOR i := 0 TO LEN(text) - 1 DO
        IF text[i] = 97 THEN text[i] := 65; ELSE p[i] := 66; END_IF
    END_FOR
    PRINT(i, RIGHT(text, 4), Sum(p, 4)); // CHECK: 4000000 ABAB 262
END_FUNCTION
