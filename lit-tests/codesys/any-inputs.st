// RUN: %run %s --dialect codesys
// An `ANY` input tells its address, size and class.
FUNCTION_BLOCK Log
METHOD Clear
VAR_INPUT value : ANY; END_VAR
    PRINT(value.diSize, value.TypeClass = __SYSTEM.TYPE_CLASS.TYPE_DINT);
    MEMSET(value.pValue, 0, value.diSize); // WARNING: DINT to UDINT
END_METHOD
END_FUNCTION_BLOCK

FUNCTION main
VAR
    events : Log;
    count : DINT := -1;
    level : LREAL := 1.5;
END_VAR
    events.Clear(count); // CHECK: 4 TRUE
    events.Clear(level); // CHECK: 8 FALSE
    PRINT(count, level); // CHECK: 0 0.0
END_FUNCTION
