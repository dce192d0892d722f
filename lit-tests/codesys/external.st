// RUN: %run %s --dialect codesys
// C's functions and variables, declared as RuSTy declares them.
{external}
FUNCTION printf : DINT
VAR_INPUT {ref} format : STRING; END_VAR
VAR_INPUT arguments : ...; END_VAR
END_FUNCTION

@EXTERNAL FUNCTION abs : DINT
VAR_INPUT value : DINT; END_VAR
END_FUNCTION

{external}
VAR_GLOBAL opterr : DINT; END_VAR

FUNCTION Rename
VAR_INPUT {ref} name : STRING := 'nobody'; END_VAR
    printf('%s$N', name);
    name := 'new';
END_FUNCTION

FUNCTION main : DINT
VAR small : SINT := -3; level : REAL := 1.5; name : STRING := 'old'; END_VAR
    printf('%d %.2f %d %lld %s$N', small, level, TRUE, T#1us, REF(name)); // CHECK: -3 1.50 1 1000 old
    PRINT(abs(-4), opterr); // CHECK: 4 1
    Rename(name); // CHECK: old
    Rename(name); // CHECK: new
    Rename(); // CHECK: nobody
END_FUNCTION
