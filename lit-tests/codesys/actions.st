// RUN: %run %s --dialect codesys
// An action may stand in its block, after it, or anywhere under its block's name.
FUNCTION_BLOCK Counter
VAR_OUTPUT count : INT; END_VAR
VAR_TEMP i : INT; END_VAR
    Up();
    Up;
ACTION Up
    count := count + 1;
END_ACTION
END_FUNCTION_BLOCK

ACTIONS
    ACTION Triple
        FOR i := 1 TO 3 DO Up(); END_FOR
    END_ACTION
END_ACTIONS

ACTION Negate:
    count := -count;
END_ACTION

FUNCTION main
VAR parts : Counter; END_VAR
    parts();
    parts.Triple();
    parts.Negate();
    PRINT(parts.count); // CHECK: -5
    parts.Clear();
    PRINT(parts.count); // CHECK: 0
END_FUNCTION

ACTION Counter.Clear
    count := 0;
END_ACTION
