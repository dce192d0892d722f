// RUN: %fault %s
TYPE Node : STRUCT value : INT; next : REF_TO Node; END_STRUCT; END_TYPE
FUNCTION main : DINT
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
    cursor := cursor^.next;
    PRINT(cursor^.value);               // CHECK: sample_references.st:[[@LINE]]:{{[0-9]+}}: fault: {{.+}}
END_FUNCTION
