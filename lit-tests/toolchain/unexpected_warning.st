// A warning that a test does not mark fails it, however the test runs the compiler.
// RUN: %run %s --allow W0110
// RUN: not %run %s
// RUN: %ferrule check %s --allow W0110
// RUN: not %ferrule check %s
FUNCTION main
VAR level : INT; END_VAR
    level;
    PRINT(level); // CHECK: 0
END_FUNCTION
