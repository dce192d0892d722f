// Text behind a pointer may be shorter than the pointer's type says. Nothing past its terminator is read.
// RUN: %run %s --dialect codesys
{external} FUNCTION mmap : POINTER TO BYTE
VAR_INPUT address, size : POINTER TO BYTE; access, flags, file : DINT; offset : POINTER TO BYTE; END_VAR
END_FUNCTION
{external} FUNCTION mprotect : DINT VAR_INPUT address, size : POINTER TO BYTE; access : DINT; END_VAR END_FUNCTION

VAR_GLOBAL code : STRING(7); wide : WSTRING(3); END_VAR

FUNCTION Lent : DINT
VAR_IN_OUT text : STRING; END_VAR
VAR i : INT; END_VAR
    FOR i := 1 TO 2 DO
        Lent := Lent + LEN(text) + FIND(text, 'k') + SEL(text = 'ok', 0, 100) + SEL(text > code, 0, 1000);
    END_FOR
END_FUNCTION

FUNCTION main
VAR
    p : POINTER TO STRING; long : POINTER TO STRING(1000); w : POINTER TO WSTRING; page : POINTER TO BYTE;
    shifted : POINTER TO ARRAY[0..99] OF BYTE; copy : STRING; i, n : DINT;
END_VAR
    p := ADR(code);
    w := ADR(wide);
    FOR i := 0 TO 2 DO
        code[i] := 65;
        wide[i] := 66;
        n := n + LEN(p^) + 10 * LEN(w^);
    END_FOR
    PRINT(n); // CHECK: 66

    // An index may lead from outside a variable into it.
    shifted := ADR(code) - 10;
    FOR i := 10 TO 11 DO shifted^[i] := 67; END_FOR
    PRINT(code); // CHECK: CCA

    // The text ends where readable memory does.
    page := mmap(0, 131072, 3, 16#22, -1, 0);
    PRINT(mprotect(page + 65536, 65536, 0)); // CHECK: 0
    p := page + 65533;
    long := page + 65533;
    p^ := 'ok';
    FOR i := 1 TO 2 DO copy := CONCAT(copy, p^, MID(long^, 5, i)); END_FOR
    PRINT(LEN(p^), p^ = 'ok', p^ = copy, Lent(p^), copy); // CHECK: 2 TRUE FALSE 2208 okokokk
END_FUNCTION
