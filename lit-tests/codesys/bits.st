// RUN: %run %s --dialect codesys
// Integers take bit operations and bit access.
VAR_GLOBAL CONSTANT READY : INT := 3; END_VAR

FUNCTION main
VAR
    status : INT := -8;
    mask : UDINT := 12;
    lane : INT := 1;
END_VAR
    PRINT(NOT status, status AND 12, mask XOR 5, mask OR 1); // CHECK: 7 8 9 13
    PRINT(SHL(mask, 2), SHR(mask, 2), SHR(status, 1), ROL(SINT#-128, 1)); // CHECK: 48 3 -4 1
    PRINT(status.15, status.0, status.READY); // CHECK: TRUE FALSE TRUE
    mask.31 := TRUE;
    mask.READY := FALSE;
    PRINT(mask); // CHECK: 2147483652
    mask.%Blane := 1;
    PRINT(mask.%W0); // CHECK: 260
END_FUNCTION
