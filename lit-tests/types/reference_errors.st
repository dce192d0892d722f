// RUN: %S/../expect-errors %s
TYPE Packed : STRUCT b AT %X0.0 : BOOL; d AT %B1 : DINT; y AT %B5 : BYTE; END_STRUCT; Digit : INT(0..9); Link : STRUCT r : REF_TO INT; END_STRUCT; END_TYPE
VAR_GLOBAL kept : REF_TO INT; link : Link; raw : POINTER TO INT; END_VAR
VAR_GLOBAL CONSTANT FIXED : INT := 1; END_VAR
FUNCTION Leak : REF_TO INT
VAR_INPUT given : INT; END_VAR VAR_OUTPUT out : REF_TO INT; END_VAR VAR_IN_OUT far : Link; END_VAR
VAR own : INT; list : ARRAY[1..2] OF INT; near : REF_TO INT; END_VAR
    near := REF(own);
    Leak := REF(own);                       // ERROR
    Leak := REF(given);                     // ERROR
    kept := REF(list[1]);                   // ERROR
    link.r := REF(own);                     // ERROR
    link := (r := REF(own));                // ERROR
    far.r := REF(own);                      // ERROR
    out := REF(own);                        // ERROR
    raw := ADR(own);                        // ERROR
    kept ?= REF(own);                       // ERROR
    kept := SEL(TRUE, kept, REF(own));      // ERROR
END_FUNCTION
FUNCTION_BLOCK Block
VAR member : REF_TO INT; state : INT; END_VAR VAR_TEMP scratch : INT; END_VAR
METHOD Keep VAR own : INT; END_VAR
    member := REF(own);                     // ERROR
END_METHOD
    member := REF(state);
    member := REF(scratch);                 // ERROR
END_FUNCTION_BLOCK
FUNCTION main : DINT
VAR p : Packed; w : WORD; r : REF_TO INT; d : Digit; s : STRING[5]; rs : REF_TO STRING; v : REF_TO __VOID; i : INT; pi : POINTER TO INT; pd : POINTER TO DINT; END_VAR
    PRINT(REF(p.b) = NULL);                 // ERROR
    PRINT(REF(p.d) = NULL);                 // ERROR
    PRINT(REF(p.y) = NULL, ADR(p.d) = NULL);
    PRINT(REF(w.0) = NULL);                 // ERROR
    r := REF(d);                            // ERROR
    rs := REF(s);                           // ERROR
    r := REF(1);                            // ERROR
    r := REF(FIXED);                        // ERROR
    r := i;                                 // ERROR
    i := r;                                 // ERROR
    i := i^;                                // ERROR
    i := NULL;                              // ERROR
    r := 0;                                 // ERROR
    i := v^;                                // ERROR
    r := v;                                 // ERROR
    i ?= r;                                 // ERROR
    pi := pd;                               // ERROR
    i := pi[1];                             // ERROR
    PRINT(r < r);                           // ERROR
    PRINT(r = rs);                          // ERROR
END_FUNCTION
