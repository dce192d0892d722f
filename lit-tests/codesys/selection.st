// RUN: %run %s --dialect codesys
// An input of `SEL` or `MUX` that is not chosen cannot fault.
FUNCTION main
VAR sums : ARRAY[0..1] OF INT := [3, 4]; i : INT; END_VAR
    PRINT(SEL(i > 0, 7, sums[i - 1]), MUX(i, 1, 5 / i)); // CHECK: 7 1
    i := 1;
    PRINT(SEL(i > 0, 7, sums[i - 1]), MUX(i, 1, 5 / i)); // CHECK: 3 5
END_FUNCTION
