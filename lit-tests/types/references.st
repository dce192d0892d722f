// RUN: %run %s
TYPE Node : STRUCT value : INT; next : REF_TO Node; END_STRUCT; RefInt : REF_TO INT; Row : ARRAY[1..3] OF INT; Opaque : REF_TO __VOID; END_TYPE
VAR_GLOBAL nodes : ARRAY[1..3] OF Node; END_VAR
FUNCTION Last : REF_TO Node VAR_INPUT from : REF_TO Node; END_VAR
    Last := from;
    WHILE Last <> NULL AND Last^.next <> NULL DO Last := Last^.next; END_WHILE;
END_FUNCTION
FUNCTION Address : RefInt VAR_IN_OUT x : INT; END_VAR Address := REF(x); END_FUNCTION
FUNCTION_BLOCK Aliased
VAR_INPUT r : RefInt; END_VAR VAR_IN_OUT io : INT; END_VAR VAR PUBLIC own : INT; END_VAR VAR_OUTPUT seen : INT; END_VAR
    own := 1; r^ := r^ + 10; io := io + 100; seen := own;
END_FUNCTION_BLOCK
FUNCTION main : DINT
VAR
    x : INT := 1; r : RefInt; rr : REF_TO RefInt; row : Row; rows : REF_TO Row; refs : ARRAY[1..2] OF REF_TO INT; s : STRING := 'abc';
    text : REF_TO STRING; a : Aliased; p, q : POINTER TO INT; o : Opaque; v : POINTER TO __VOID; real_ : REF_TO REAL;
END_VAR
    nodes[1].next := REF(nodes[2]); nodes[2].next := REF(nodes[3]);
    Last(REF(nodes[1]))^.value := 3; PRINT(nodes[3].value, Last(NULL) = NULL, NULL <> nodes[1].next); // CHECK: 3 TRUE TRUE
    r := Address(x); rr := REF(r); rr^^ := 5; PRINT(x, r = REF(x), r = refs[1]); // CHECK: 5 TRUE FALSE
    rows := REF(row); rows^[2] := 4; refs[2] := REF(rows^[2]); refs[2]^ := refs[2]^ + 1; PRINT(row[2]); // CHECK: 5
    text := REF(s); text^[2] := 'x'; text^ := CONCAT(text^, s); PRINT(s, SIZEOF(text^)); // CHECK: axcaxc 81
    a(r := REF(a.own), io := a.own); PRINT(a.seen);         // CHECK: 111
    r ?= refs[2]; PRINT(r^); r ?= refs[1]; PRINT(r = NULL); // CHECK: 5
                                                            // CHECK: TRUE
    r := REF(x); real_ ?= r; PRINT(real_ = NULL);           // WARNING: never succeed // CHECK: TRUE
    p := ADR(row[2]); q ?= p; q ?= ADR(x); PRINT(q^, p = q); // CHECK: 5 TRUE
    p := NULL; PRINT(o = NULL, v = NULL, p = NULL);         // CHECK: TRUE TRUE TRUE
    o := REF(x); v := ADR(row); PRINT(o <> NULL, v <> NULL); // CHECK: TRUE TRUE
    Attempts();
END_FUNCTION

FUNCTION Attempts
VAR a, b : Node; cursor : REF_TO Node; p : POINTER TO INT; x : INT := 1; y : INT := 2; END_VAR
    PRINT(cursor = NULL, p = NULL);     // CHECK: TRUE TRUE
    p ?= ADR(x);
    p ?= ADR(y);
    p^ := 42;
    PRINT(x, y);                        // CHECK: 42 2
    a.next := REF(b);
    cursor ?= a.next;
    cursor^.value := 100;
    PRINT(b.value);                     // CHECK: 100
END_FUNCTION
