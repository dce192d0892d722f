// A check that the loop's range proves is never generated, so it is gone even at -O0.
// RUN: %ferrule build %s --emit llvm-ir -o - -O0 | FileCheck %s --implicit-check-not=ferrule_fault
// RUN: %ferrule build %s --emit llvm-ir -o - -O2 | FileCheck %s --implicit-check-not=ferrule_fault

// CHECK: define {{.*}}@st_Filter__call
FUNCTION_BLOCK Filter
VAR samples : ARRAY[-8..279] OF INT; taps : ARRAY[1..32] OF INT; grid : ARRAY[1..4, 0..9] OF INT; i, k : INT; END_VAR
VAR small : SINT; sum : DINT; END_VAR
    FOR i := -8 TO 247 DO
        FOR k := 32 TO 1 BY -1 DO sum := sum + samples[i + k] * taps[k]; END_FOR;
    END_FOR;
    FOR small := 1 TO 4 DO
        FOR k := 0 TO 9 BY 3 DO grid[small, k] := taps[2 * small + k]; END_FOR;
    END_FOR;
END_FUNCTION_BLOCK

// CHECK: define {{.*}}@st_Sort
FUNCTION Sort
VAR_IN_OUT data : ARRAY[1..20] OF DINT; END_VAR
VAR i, j : INT; spare : DINT; END_VAR
    FOR i := 1 TO 19 DO
        FOR j := i + 1 TO 20 DO
            IF data[j] < data[i] THEN spare := data[i]; data[i] := data[j]; data[j] := spare; END_IF;
        END_FOR;
    END_FOR;
END_FUNCTION
