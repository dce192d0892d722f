VAR_GLOBAL total : DINT; END_VAR

FUNCTION_BLOCK Ramp
VAR_INPUT target : DINT; END_VAR
VAR_OUTPUT value : DINT; END_VAR
VAR step : DINT := 2; END_VAR
    value := value + LIMIT(-step, target - value, step);
END_FUNCTION_BLOCK

// Its own object never lets the address of `total` out, so it could keep that in a register.
FUNCTION Accumulate
VAR_IN_OUT other : DINT; END_VAR
VAR i : INT; END_VAR
    FOR i := 1 TO 3 DO total := total + 1; other := other * 2; END_FOR;
END_FUNCTION

FUNCTION Pick : INT
VAR_INPUT index : DINT; END_VAR
VAR list : ARRAY[1..2] OF INT; END_VAR
    Pick := list[index];
END_FUNCTION
