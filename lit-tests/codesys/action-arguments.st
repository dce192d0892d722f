// RUN: %run %s --dialect codesys
// An action is called with its block's parameters.
FUNCTION_BLOCK Tally
VAR_INPUT amount : INT; END_VAR
VAR_OUTPUT total : INT; END_VAR
ACTION Add
    total := total + amount;
END_ACTION
END_FUNCTION_BLOCK

FUNCTION main
VAR parts : Tally; seen : INT; END_VAR
    parts.Add(amount := 4);
    parts.Add(total => seen);
    PRINT(seen); // CHECK: 8
END_FUNCTION
