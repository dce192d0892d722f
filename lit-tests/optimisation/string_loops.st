// A loop over a string takes time in proportion to it. At a million characters a quadratic one would
// take hours, which is why this does not run at -O0.
// RUN: %ferrule run %s | FileCheck %s --match-full-lines
// RUN: %ferrule run %s -Os --target arm-linux-gnueabihf | FileCheck %s --match-full-lines
// RUN: %ferrule build %s --emit llvm-ir -o - --target x86_64-linux-gnu | FileCheck %s --check-prefix=IR
TYPE Long : STRING[3000000]; END_TYPE
VAR_GLOBAL text, copy : Long; lines : ARRAY[1..2] OF Long; wide : WSTRING[2000000]; END_VAR

// On plain text the loop only loads bytes, so it is vectorised.
// IR-LABEL: define {{.*}}@st_Parity
// IR: xor <{{[0-9]+}} x i8>
FUNCTION Parity : BYTE
VAR i : DINT; END_VAR
    FOR i := 1 TO LEN(text) DO Parity := Parity XOR CHAR_TO_BYTE(text[i]); END_FOR;
END_FUNCTION

FUNCTION IsVowel : BOOL VAR_INPUT c : CHAR; END_VAR IsVowel := c = 'a' OR c = 'é'; END_FUNCTION
FUNCTION Quoted : STRING[4] VAR_INPUT c : CHAR; END_VAR Quoted := SEL(c = 'b', '', 'B'); END_FUNCTION

FUNCTION_BLOCK Translator
VAR_IN_OUT source, target : Long; END_VAR
VAR i : DINT; END_VAR
    target := '';
    i := 0;
    REPEAT
        i := i + 1;
        target := CONCAT(target, Quoted(source[i]), MID(source, 1, i));
    UNTIL i >= LEN(source) OR LEN(target) > 2000000 END_REPEAT;
END_FUNCTION_BLOCK

FUNCTION main
VAR translate : Translator; i, k, n : DINT; END_VAR
    WHILE LEN(text) < 1000000 DO text := CONCAT(text, 'aébc'); END_WHILE;
    PRINT(LEN(text), Parity()); // CHECK: 1000000 0
    FOR i := LEN(text) TO 1 BY -1 DO
        IF IsVowel(text[i]) AND text[1000001 - i] <> 'x' THEN n := n + 1; END_IF;
    END_FOR;
    PRINT(n); // CHECK: 500000
    k := 0;
    FOR i := 1 TO LEN(text) DO
        IF text[i] = 'w' OR text[i] = 'x' OR text[i] = 'y' OR text[i] = 'z' OR text[1000001 - i] = 'é' THEN
            k := k + 1;
        END_IF;
    END_FOR;
    PRINT(k); // CHECK: 250000
    translate(source := text, target := copy);
    PRINT(LEN(copy), LEFT(copy, 6)); // CHECK: 1250000 aéBbca
    FOR i := 1 TO LEN(text) DO
        IF text[i] = 'é' THEN text[i] := 'É'; ELSIF text[i] = 'c' THEN text[i] := 'C'; END_IF;
    END_FOR;
    PRINT(RIGHT(text, 5)); // CHECK: CaÉbC
    lines[2] := text;
    FOR k := 1 TO 2 DO
        FOR i := 1 TO LEN(lines[k]) DO n := n + SEL(lines[k][i] = 'C', 0, 1); END_FOR;
    END_FOR;
    PRINT(n); // CHECK: 750000
    FOR i := 1 TO 500000 DO wide := CONCAT(wide, "😀x"); END_FOR;
    FOR i := 1 TO LEN(wide) DO n := n - SEL(MID(wide, 1, i) = "😀", 0, 1); END_FOR;
    PRINT(n); // CHECK: 250000
END_FUNCTION
