// RUN: %run %s --dialect codesys
// Integers, bit strings, reals and enumerations convert without a call.
TYPE Gear : (Park, Drive, Sport); END_TYPE

FUNCTION main
VAR
    wide : DINT := 70000;
    narrow : INT;
    flags : WORD := 16#FFFE;
    octet : BYTE := 250;
    level : REAL := 2.5;
    selected : Gear := Sport;
    count : UDINT;
END_VAR
    narrow := wide; // WARNING: DINT to INT
    PRINT(narrow); // CHECK: 4464
    narrow := flags; // WARNING: WORD to INT
    PRINT(narrow); // CHECK: -2
    wide := flags + octet;
    PRINT(wide); // CHECK: 65784
    octet := octet + 10;
    PRINT(octet); // CHECK: 4
    narrow := level; // WARNING: REAL to INT
    PRINT(narrow); // CHECK: 3
    level := flags;
    PRINT(level); // CHECK: 65534.0
    narrow := selected; // WARNING: Gear to INT
    selected := narrow - 1;
    PRINT(narrow, selected, selected > Park); // CHECK: 2 Drive TRUE
    count := count - 1;
    PRINT(count); // CHECK: 4294967295
    narrow := 16#FFFF; // WARNING: does not fit
    PRINT(narrow); // CHECK: -1
    PRINT(INT_TO_BOOL(2), BOOL_TO_REAL(TRUE), TRUNC_INT(-1.9)); // CHECK: TRUE 1.0 -1
END_FUNCTION
