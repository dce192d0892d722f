// RUN: %fault %s --dialect codesys
// A string is an array of bytes or units, counted from 0 and bounded by its capacity.
FUNCTION main
VAR
    text : STRING(8) := 'aéz';
    wide : WSTRING(4) := "aé";
    short : STRING(3) := 'abcdef'; // WARNING: 6 bytes
    code : BYTE;
    at : INT := 9;
END_VAR
    PRINT(short); // CHECK: abc
    PRINT(LEN(text), FIND(text, 'z'), MID(text, 2, 2), LEN(wide)); // CHECK: 4 4 é 2
    code := text[0];
    PRINT(code, text[1], wide[1], text[4]); // CHECK: 97 195 233 0
    text[4] := 33;
    text[5] := 0;
    PRINT(text); // CHECK: aéz!
    text[1] := 0;
    PRINT(text, CONCAT(STR1 := text, STR2 := 'b'), LEFT(STR := short, SIZE := 2)); // CHECK: a ab ab
    code := text[at]; // CHECK: strings.st:[[@LINE]]:{{[0-9]+}}: fault: {{.*}}9 is outside 0..{{.*}}
END_FUNCTION
