// RUN: %run %s
function main : dint
var first, second : Accumulator; level : INT := 84; rest : INT := 33; got : DINT; end_var
    FIRST(amount := 5);
    first();
    second(amount := 1, total => got);
    PRINT(first.total, got);                            // CHECK: 110 101
    PRINT(Tally(500), Tally(1));                        // CHECK: 500 1
    Halve(value := level, remainder => rest);
    PRINT(level, rest);                                 // CHECK: 42 0
    PRINT(Scale(gain := 3, raw := 2), Scale(raw := 2)); // CHECK: 6 20
end_function

FUNCTION_BLOCK Accumulator
VAR_INPUT amount : DINT; END_VAR
VAR_OUTPUT total : DINT := 100; END_VAR
VAR_TEMP scratch : DINT; END_VAR
    scratch := scratch + amount;
    total := total + scratch;
END_FUNCTION_BLOCK

FUNCTION Tally : DINT
VAR_INPUT amount : DINT; END_VAR
VAR sum : DINT; END_VAR
    sum := sum + amount;
    Tally := sum;
END_FUNCTION

FUNCTION Halve
VAR_IN_OUT value : INT; END_VAR
VAR_OUTPUT remainder : INT; END_VAR
    IF value MOD 2 = 1 THEN remainder := 1; END_IF;
    value := value / 2;
END_FUNCTION

FUNCTION Scale : DINT
VAR_INPUT raw : DINT; gain : DINT := 10; END_VAR
    Scale := raw * gain;
END_FUNCTION
