// RUN: %run %s
TYPE Status : STRUCT flags : WORD; END_STRUCT; END_TYPE
FUNCTION Raise
VAR_IN_OUT target : WORD; END_VAR
    target.15 := TRUE;
END_FUNCTION
FUNCTION main : DINT
VAR b : BYTE; w : WORD := 16#1234; d : DWORD := 16#89ABCDEF; l : LWORD := 16#0123_4567_89AB_CDEF; s : Status; END_VAR
    b.%X3 := TRUE;
    b.7 := TRUE;
    w.%B0 := BYTE#16#FF;
    PRINT(b, w = 16#12FF, d.%W1 = 16#89AB, l.%D1 = 16#01234567); // CHECK: 136 TRUE TRUE TRUE
    PRINT(d.%X4, d.%X0 = d.%X1, l.%D0.%B3.7);                   // CHECK: FALSE TRUE TRUE
    s.flags.%B1 := 1;
    Raise(s.flags);
    PRINT(s.flags);                                             // CHECK: 33024
END_FUNCTION
