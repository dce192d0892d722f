// RUN: %S/../expect-errors %s
TYPE Counter : UINT; Level : INT(0..9); Light : (Red, Green); END_TYPE
FUNCTION Whole : BOOL VAR_INPUT x : ANY_INT; END_VAR Whole := x > 0; END_FUNCTION
FUNCTION Size : BOOL VAR_INPUT x : ANY_MAGNITUDE; END_VAR Size := x = x; END_FUNCTION
FUNCTION Own : DINT VAR_INPUT x : ANY_DERIVED; END_VAR Own := SIZEOF(x); END_FUNCTION
FUNCTION main : DINT
VAR c : Counter; l : Level; e : Light; w : WORD; t : TIME; d : DATE; ok : BOOL; END_VAR
    ok := Whole(c) AND Whole(l) AND Size(t) AND Size(c) AND Own(e) = 4;
    ok := Whole(w);                 // ERROR: ANY_INT
    ok := Whole(e);                 // ERROR
    ok := Size(d);                  // ERROR: ANY_MAGNITUDE
    main := Own(c);                 // ERROR
    main := ABS('text');            // ERROR
END_FUNCTION
