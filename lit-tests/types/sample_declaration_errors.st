// RUN: %S/../expect-errors %s
TYPE
    Fraction : REAL(0..1);                                          // ERROR
    Backwards : ARRAY[5..1] OF INT;                                 // ERROR
    Percent : INT(0..100) := 101;                                   // ERROR
    Chain : STRUCT next : Chain; END_STRUCT;                        // ERROR
    Clash : STRUCT a AT %B0 : DINT; b AT %B2 : INT; END_STRUCT;     // ERROR
    Preset : STRUCT OVERLAP a AT %B0 : BYTE := 1; b AT %B0 : REAL; END_STRUCT; // ERROR
    NinthBit : STRUCT a AT %X0.8 : BOOL; END_STRUCT;                // ERROR
    Point : STRUCT x : INT; y : INT; END_STRUCT;
    Unknown : Point := (z := 1);                                    // ERROR
    Twice : Point := (x := 1, x := 2);                              // ERROR
END_TYPE
