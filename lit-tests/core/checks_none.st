// RUN: %run %s --checks none
TYPE Digit : INT(0..9); END_TYPE
FUNCTION main : DINT
VAR d : Digit; ten : INT := 10; lowest : DINT := -2147483648; minus : DINT := -1; n : INT := 40; s : STRING[3]; END_VAR
    d := ten;
    s := CONCAT('ab', 'cd');
    // What the language defines without a fault still holds.
    PRINT(d, lowest / minus, lowest MOD minus, SHL(DWORD#1, n), s); // CHECK: 10 -2147483648 0 0 abc
END_FUNCTION
