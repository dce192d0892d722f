// RUN: %run %s --dialect codesys
// RuSTy's generic functions, with a body or with a function for each type.
FUNCTION Twice<T : ANY_NUM> : T
VAR_INPUT value : T; END_VAR
    Twice := value + value;
END_FUNCTION

FUNCTION Kind<T : ANY> : STRING
VAR_INPUT value : T; END_VAR
END_FUNCTION

FUNCTION Kind__DINT : STRING
VAR_INPUT value : DINT; END_VAR
    Kind__DINT := 'whole';
END_FUNCTION

FUNCTION Kind__REAL : STRING
VAR_INPUT value : REAL; END_VAR
    Kind__REAL := 'real';
END_FUNCTION

FUNCTION Last : DINT
VAR_INPUT values : ARRAY[*] OF DINT; END_VAR
    Last := values[UPPER_BOUND(arr := values, dim := 1)];
END_FUNCTION

FUNCTION main
VAR values : ARRAY[-1..1] OF DINT := [7, 8, 9]; END_VAR
    PRINT(Twice(21), Twice(REAL#0.75)); // CHECK: 42 1.5
    PRINT(Kind(1), Kind(REAL#1.0), Last(values)); // CHECK: whole real 9
END_FUNCTION
