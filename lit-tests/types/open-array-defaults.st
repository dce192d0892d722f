// RUN: %run %s
// A value for an element of an ARRAY[*] starts from the default of the element's type.
TYPE Limits : STRUCT low, high : INT; END_STRUCT; Usual : Limits := (high := 80); END_TYPE

FUNCTION Lower
VAR_IN_OUT row : ARRAY[*] OF Usual; END_VAR
    row[1] := (low := 5);
END_FUNCTION

FUNCTION main
VAR row : ARRAY[1..2] OF Usual; END_VAR
    Lower(row);
    PRINT(row[1].low, row[1].high); // CHECK: 5 80
END_FUNCTION
