// RUN: %run %s --dialect codesys
// `call_after_init` comes after every initial value, a property's included.
FUNCTION_BLOCK Log
VAR depth : INT; END_VAR
PROPERTY Limit : INT
    SET depth := Limit; END_SET
END_PROPERTY
{attribute 'call_after_init'}
METHOD Announce
    PRINT(depth);
END_METHOD
END_FUNCTION_BLOCK

FUNCTION main
VAR events : Log := (Limit := 6); END_VAR // CHECK: 6
END_FUNCTION
