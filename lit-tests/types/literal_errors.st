// RUN: %S/../expect-errors %s
FUNCTION main : DINT
VAR u : UINT; l : LINT; r : REAL; c : CHAR; wc : WCHAR; w : WSTRING; s : STRING[3]; i : INT; b : BYTE; t : TIME; END_VAR
VAR
    bytes : STRING[3] := 'äö';              // ERROR
    units : WSTRING[1] := "😀";             // ERROR
    many : ARRAY[1..2] OF STRING[1] := ['a', 'bc']; // ERROR
END_VAR
    u := -1;                                // ERROR
    b := -1;                                // ERROR
    i := 16#8000;                           // ERROR
    l := 9223372036854775808;               // ERROR
    PRINT(18446744073709551616);            // ERROR
    PRINT(-9223372036854775809);            // ERROR
    PRINT(SINT#128);                        // ERROR
    PRINT(USINT#-1);                        // ERROR
    PRINT(INT#1.5);                         // ERROR
    PRINT(BOOL#2);                          // ERROR
    PRINT(2#102);                           // ERROR
    PRINT(8#8);                             // ERROR
    PRINT(3#1);                             // ERROR
    PRINT(16#);                             // ERROR
    r := 1.0E39;                            // ERROR
    PRINT(1.0E309);                         // ERROR
    i := 1.0;                               // ERROR
    i := DINT#1;                            // ERROR
    t := 5;                                 // ERROR
    PRINT(T#5);                             // ERROR
    PRINT(T#1s1m);                          // ERROR
    PRINT(T#1s1s);                          // ERROR
    PRINT(T#1x);                            // ERROR
    PRINT(T#106752d);                       // ERROR
    PRINT(T#1.5ms2ns);                      // ERROR
    PRINT(D#1900-02-29);                    // ERROR
    PRINT(D#2024-13-01);                    // ERROR
    PRINT(D#1677-09-21);                    // ERROR: 1677
    PRINT(D#2262-04-12);                    // ERROR: 2262
    PRINT(DT#2262-04-11-23:59:59);          // ERROR
    PRINT(DATE_AND_TIME#1-12-24-00:00:1);   // ERROR: 1677
    PRINT(TOD#24:00:00);                    // ERROR
    PRINT(TOD#12:60:00);                    // ERROR
    PRINT(TOD#12:00:60);                    // ERROR
    PRINT(TIME_OF_DY#0:00:1);               // ERROR
    PRINT('$G');                            // ERROR
    PRINT("$41");                           // ERROR
    c := 'ab';                              // ERROR
    c := '';                                // ERROR
    c := '€';                               // ERROR
    c := "a";                               // ERROR
    c := 65;                                // ERROR
    wc := "😀";                             // ERROR
    w := 'narrow';                          // ERROR
    s := 'a store is cut';
END_FUNCTION

FUNCTION InitialValues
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
