// RUN: %run %s --dialect codesys --check-prefixes=CHECK,CODESYS
// RUN: %fault %s --check-prefixes=CHECK,IEC
// The same calls mean different things in the two dialects, in variables as in constants.
FUNCTION main
VAR
    half : REAL := 2.5;
    pattern : DWORD := 16#3F800000;
    large : LREAL := 70000.0;
END_VAR
    PRINT(REAL_TO_INT(half + 1.0)); // CHECK: 4
    PRINT(REAL_TO_INT(half), REAL_TO_INT(-half), REAL_TO_INT(0.5), LREAL_TO_INT(0.49999999999999994));
    // CODESYS: 3 -3 1 0
    // IEC: 2 -2 0 0
    PRINT(DWORD_TO_REAL(pattern), DWORD_TO_REAL(16#3F800000), REAL_TO_DWORD(half));
    // CODESYS: 1065353200.0 1065353200.0 3
    // IEC: 1.0 1.0 1075838976
    PRINT(LREAL_TO_INT(large));
    // CODESYS: 4464
    // IEC: rounding.st:[[@LINE-2]]:{{[0-9]+}}: fault: {{.*}}70000{{.*}}
END_FUNCTION
