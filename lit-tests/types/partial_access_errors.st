// RUN: %S/../expect-errors %s
FUNCTION main : DINT
VAR b : BYTE; w : WORD; i : INT; x : BOOL; END_VAR
    x := b.%X8;                     // ERROR
    b := b.%B0;                     // ERROR
    b := w.%B2;                     // ERROR
    w.%B0 := w;                     // ERROR
    x := i.3;                       // ERROR
    x := %IB10.%X0;                 // ERROR
END_FUNCTION
