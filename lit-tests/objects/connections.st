// What an instance's arguments see of it, and how long a VAR_IN_OUT stays connected.
// RUN: %run %s
FUNCTION_BLOCK Pair VAR_INPUT a, b : INT; END_VAR END_FUNCTION_BLOCK
TYPE Holder : STRUCT pair : Pair; END_STRUCT END_TYPE

FUNCTION_BLOCK Adder
VAR_IN_OUT total : INT; END_VAR
METHOD PUBLIC Again total := total + 1; END_METHOD
    total := total + 1;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Doubler EXTENDS Adder
    SUPER(total := total);
    Again();
END_FUNCTION_BLOCK

FUNCTION_BLOCK Label
VAR_IN_OUT CONSTANT text : STRING; END_VAR
METHOD PUBLIC Show PRINT(text); END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Window
VAR_IN_OUT data : ARRAY[*] OF INT; END_VAR
METHOD PUBLIC Count : DINT Count := UPPER_BOUND(data, 1) - LOWER_BOUND(data, 1) + 1; END_METHOD
END_FUNCTION_BLOCK

VAR_GLOBAL total : INT; table : ARRAY[0..1] OF INT := [1, 2]; END_VAR
FUNCTION Bump : INT table[0] := 100; END_FUNCTION
FUNCTION Head : INT VAR_INPUT data : ARRAY[*] OF INT; unused : INT; END_VAR Head := data[0]; END_FUNCTION

FUNCTION main
VAR holders : ARRAY[0..1] OF Holder; i : INT; p : Pair; r : REF_TO INT; d : Doubler; x, y : Label; w : Window; END_VAR
    holders[i].pair(a := 1, b := 2);
    holders[i].pair(a := holders[i].pair.b, b := holders[i].pair.a);
    PRINT(holders[i].pair.a, holders[i].pair.b);    // CHECK: 2 1
    p.a := 1;
    r := REF(p.a);
    p(a := 5, b := r^);
    PRINT(p.a, p.b);                                // CHECK: 5 1
    d(total := total);
    PRINT(total);                                   // CHECK: 2
    x(text := 'first');
    y(text := 'second');
    x.Show();                                       // CHECK: first
    PRINT(w.Count(), Head(table, Bump()));          // CHECK: 0 1
END_FUNCTION
