// RUN: %S/../expect-faults %s --checks all
FUNCTION Take : INT VAR_INPUT x : INT; END_VAR Take := x; END_FUNCTION
FUNCTION main : DINT
VAR
    i : INT := 30000; d : DINT := 2147483647; lowest : DINT := -2147483648; minus : DINT := -1; u : UDINT; us : USINT;
    l : LINT := 9223372036854775807; ul : ULINT := 18446744073709551615; s : SINT := -128; t : TIME := T#100000d; ui : UINT := 65535;
END_VAR
    // None of these loses a value by accident.
    i := (i + i) / 2;
    FOR us := 250 TO 255 DO END_FOR;
    us := DINT_TO_USINT(256);
    PRINT(SHL(BYTE#255, 1), lowest MOD minus, i + i > 0);
    CASE Chosen() OF
    1: d := d + 1;                          // FAULT 1: overflow
    2: i := i + i;                          // FAULT 2: 60000
    3: u := u - 1;                          // FAULT 3: overflow
    4: us := us - 1;                        // FAULT 4: -1
    5: l := l * 2;                          // FAULT 5: overflow
    6: ul := ul + 1;                        // FAULT 6: overflow
    7: d := lowest / minus;                 // FAULT 7: overflow
    8: d := -lowest;                        // FAULT 8: overflow
    9: d := ABS(lowest);                    // FAULT 9: overflow
    10: s := -s;                            // FAULT 10: 128
    11: Take(i * 2);                        // FAULT 11: 60000
    12: PRINT(i + i);                       // FAULT 12: 60000
    13: t := t + t;                         // FAULT 13: overflow
    14: d := ADD(d, 0, 1);                  // FAULT 14: overflow
    15: l := ui * ui;                       // FAULT 15: overflow
    16: s := ABS(s);                        // FAULT 16:
    END_CASE;
END_FUNCTION
