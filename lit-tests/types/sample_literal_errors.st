// RUN: %S/../expect-errors %s
FUNCTION main : DINT
VAR
    a : SINT := 128;                // ERROR
    b : BYTE := 16#100;             // ERROR
    c : DATE := D#2023-02-29;       // ERROR
    d : DATE := DATE#1-12-24;       // ERROR: 1677
    e : TIME := T#1.5h30m;          // ERROR
    f : STRING[3] := 'four';        // ERROR
    g : STRING[0];                  // ERROR
    h : STRING := "wide";           // ERROR
    i : TOD := TOD#24:00:01;        // ERROR
END_VAR
END_FUNCTION
