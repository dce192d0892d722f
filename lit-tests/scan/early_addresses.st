// VAR_CONFIG gives its addresses before any initial value asks for one.
// RUN: %run %s --cycles 1 --virtual-time
PROGRAM Ramp
VAR cursor : POINTER TO INT := ADR(level); level AT %Q* : INT := 3; END_VAR
    level := level + 1;
    PRINT(level, cursor^, %QW0); // CHECK: 4 4 4
END_PROGRAM

CONFIGURATION Plant
    PROGRAM first : Ramp;
    VAR_CONFIG first.level AT %QW0 : INT; END_VAR
END_CONFIGURATION
