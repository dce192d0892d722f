// RUN: %run %s
FUNCTION Twice : ANY_NUM
VAR_INPUT value : ANY_NUM; END_VAR
    Twice := value + value;
END_FUNCTION
FUNCTION Sum : DINT
VAR_IN_OUT data : ARRAY[*] OF INT; END_VAR
VAR i : DINT; END_VAR
    FOR i := LOWER_BOUND(data, 1) TO UPPER_BOUND(data, 1) DO Sum := Sum + data[i]; END_FOR;
END_FUNCTION
FUNCTION main : DINT
VAR samples : ARRAY[5..7] OF INT := [50, 60, 70]; END_VAR
    PRINT(Twice(SINT#100), Twice(REAL#1.25), Sum(samples)); // CHECK: -56 2.5 180
END_FUNCTION
