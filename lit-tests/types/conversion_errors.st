// RUN: %S/../expect-errors %s
TYPE A : STRUCT x : INT; END_STRUCT; B : STRUCT x : INT; END_STRUCT; END_TYPE
FUNCTION main : DINT
VAR
    i : INT; d : DINT; u : UINT; w : WORD; r : REAL; l : LREAL; one : A; other : B;
    ri : REF_TO INT; p : POINTER TO INT; s : STRING; wc : WCHAR; table : ARRAY[1..3] OF INT;
END_VAR
    d := i; d := u; r := i; l := d; l := r;
    i := d;                         // ERROR
    r := l;                         // ERROR
    i := w;                         // ERROR
    u := i;                         // ERROR
    w := w + 1;                     // ERROR
    one := other;                   // ERROR
    ri := REF(d);                   // ERROR
    p := p + 2;                     // ERROR
    s[1] := wc;                     // ERROR
    table[4] := 0;                  // ERROR
    table[r] := 0;                  // ERROR
END_FUNCTION
