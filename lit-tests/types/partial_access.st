// RUN: %run %s
TYPE Flags : WORD; Box : STRUCT list : ARRAY[1..2] OF DWORD; END_STRUCT; END_TYPE
VAR_GLOBAL CONSTANT READY : INT := 3; PATTERN : WORD := 16#8100; END_VAR
FUNCTION Built : DWORD Built.%W1 := 1; Built.0 := TRUE; END_FUNCTION
FUNCTION Give VAR_OUTPUT b : BOOL := TRUE; y : BYTE := 2; END_VAR END_FUNCTION
FUNCTION_BLOCK Port VAR_INPUT i : BYTE; END_VAR VAR_OUTPUT o : BYTE; END_VAR o.7 := i.0; END_FUNCTION_BLOCK
FUNCTION main : DINT
VAR l : LWORD; f : Flags; box : Box; r : REF_TO DWORD; port : Port; b : BYTE := 16#FF; END_VAR
    l.63 := TRUE; l.%D0.%B3.7 := TRUE; l.%W2.%B0 := 16#AB; l.%b0 := b; l.%x0 := 0;
    PRINT(l = 16#8000_00AB_8000_00FE, l.%B7, l.%W1, l.%D1.%W0); // CHECK: TRUE 128 32768 171
    l.%W0 := b; PRINT(l.%W0);                               // WARNING // CHECK: 255
    f.%X15 := TRUE; f.READY := TRUE; PRINT(f, PATTERN.8, PATTERN.%B1, Built(), Built().%B2); // CHECK: 32776 TRUE 129 65537 1
    r := REF(box.list[2]); r^.%B1 := 1; box.list[2].1 := TRUE; PRINT(box.list[2], box.list[1]); // CHECK: 258 0
    Give(b => box.list[1].4, y => box.list[1].%B1); PRINT(box.list[1]); // CHECK: 528
    port.i.0 := TRUE; port(); PRINT(port.o, port.o.7);      // CHECK: 128 TRUE
    PartsOfEachWidth();
END_FUNCTION

TYPE Status : STRUCT flags : WORD; END_STRUCT; END_TYPE
FUNCTION Raise
VAR_IN_OUT target : WORD; END_VAR
    target.15 := TRUE;
END_FUNCTION
FUNCTION PartsOfEachWidth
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
