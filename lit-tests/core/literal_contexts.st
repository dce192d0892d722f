// RUN: %run %s --allow W0814
TYPE Percent : SINT(0..100); Mask : BYTE (High := 200); END_TYPE
FUNCTION main : DINT
VAR
    r : REAL; b : BYTE := 16#F0; w : WORD := 16#0F0F; dw : DWORD; i : INT := 7; d : DINT := 7; l : LINT; us : USINT := 5; u : UDINT := 5;
    ok : BOOL; p : Percent := 100; m : Mask; text : STRING := 'abc';
END_VAR
    // The destination types literals, also through standard functions.
    r := MAX(1, 2) + ABS(-3) + SEL(ok, 1, 2); ok := SEL(ok, 1, 0); PRINT(r, ok); // CHECK: 6.0 TRUE
    dw := SHL(16#FF, 24); PRINT(dw, 16#F0 AND 16#3C);       // CHECK: 4278190080 48
    r := 1 + 7 / 2 * 1.0; PRINT(r, i * 0.1);                // CHECK: 4.0 0.7000000000000001
    r := LEN(text) / 2.0; PRINT(r);                         // CHECK: 1.5
    // It does not widen an operation on variables.
    dw := SHL(b, 8); l := d * 1000000000; PRINT(dw, l);     // CHECK: 0 -1589934592
    dw := NOT b OR w; PRINT(dw, NOT b = 16#0F);             // CHECK: 3855 TRUE
    // A narrow unsigned difference is negative until it is stored.
    i := -us; l := us - 10; u := us - 10; PRINT(i, l, u, -us, 2.0 * (us - 10), T#1s * (us - 6)); // CHECK: -5 -5 4294967291 251 -10.0 T#-1s
    // Arithmetic leaves a subrange, and named values, for the base type.
    i := p * 3; p := LIMIT(0, p + 10, 100); PRINT(i, p, p + 1, MAX(p, 120), m + m, m + 100 > 255); // CHECK: 300 100 101 120 144 TRUE
    r := r * SEL(ok, 1, -1); PRINT(r); r := LIMIT(0, 5, 10) / 2; // CHECK: -1.5
    PRINT(r);                                               // CHECK: 2.0
END_FUNCTION
