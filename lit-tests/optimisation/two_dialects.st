// A library in the codesys dialect can give this program a pointer to memory of another type.
// RUN: %ferrule build -c --dialect codesys %S/Inputs/punning.st -o %t.o
// RUN: %ferrule run %s -i %S/Inputs/punning.st %t.o | FileCheck %s --match-full-lines
// RUN: %ferrule build -c --lto --dialect codesys %S/Inputs/punning.st -o %t.lto.o
// RUN: %ferrule run --lto %s -i %S/Inputs/punning.st %t.lto.o | FileCheck %s --match-full-lines
VAR_GLOBAL status : DWORD; END_VAR

FUNCTION Fill
VAR_IN_OUT list : Bytes; END_VAR
VAR i : INT; END_VAR
    FOR i := 0 TO 2 DO status := SHL(status, 8); list[0] := 1; END_FOR;
END_FUNCTION

FUNCTION main
VAR p : POINTER TO Bytes; END_VAR
    p := AsBytes(status);
    status := 0;
    p^[0] := 7;
    PRINT(status); // CHECK: 7
    Fill(p^);
    PRINT(status); // CHECK: 117506305
END_FUNCTION
