// RUN: %run %s --dialect codesys
// Names from TwinCAT's and RuSTy's libraries.
FUNCTION main
VAR
    source : ARRAY[0..3] OF BYTE := [1, 2, 3, 4];
    copy : ARRAY[0..3] OF BYTE;
    note : T_MaxString;
    delay : Tc2_Standard.TON; // WARNING: not declared
END_VAR
    MEMSET(ADR(copy), 9, SIZEOF(copy));
    MEMCPY(destAddr := ADR(copy), srcAddr := ADR(source), n := 3);
    MEMMOVE(ADR(source[1]), ADR(source), 3);
    PRINT(copy[2], copy[3], source[3], MEMCMP(ADR(copy), ADR(source), 4)); // CHECK: 3 9 3 1
    PRINT(SIZEOF(note), delay.Q, WLEN(WCONCAT("a", "b"))); // CHECK: 256 FALSE 2
    PRINT(PI, PI_REAL, ROUND(-2.5)); // CHECK: 3.141592653589793 3.1415927 -3.0
    MEMMOVE(ADR(source), ADR(source[2]), 2);
    PRINT(source[0], source[1], MEMCPY(0, ADR(source), 4), MEMSET(ADR(copy), 0, 4)); // CHECK: 2 3 0 4
    PRINT(MEMCMP(ADR(copy), ADR(source), 4), MEMCMP(ADR(copy), ADR(copy), 4), MEMCMP(0, 0, 1)); // CHECK: -1 0 255
    PRINT(ROUND(REAL#0.5), ROUND(1.0E300), E_LREAL, FRAC_PI_4_REAL); // CHECK: 1.0 1.0e+300 2.718281828459045 0.7853982
END_FUNCTION
