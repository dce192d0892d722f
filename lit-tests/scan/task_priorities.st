// RUN: %run %s --cycles 4 --virtual-time --trace order,outputs
PROGRAM Fast
VAR_EXTERNAL order : DINT; END_VAR
VAR lamp AT %QX0.2 : BOOL; END_VAR
    order := order * 10 + 1;
    lamp := NOT lamp;
END_PROGRAM
PROGRAM Slow
VAR_EXTERNAL order : DINT; END_VAR
    order := order * 10 + 2;
END_PROGRAM
CONFIGURATION Cell
    VAR_GLOBAL order : DINT; outputs AT %QB0 : BYTE; END_VAR
    RESOURCE Cpu ON PLC
        TASK Background(INTERVAL := T#15ms, PRIORITY := 5);
        TASK Motion(INTERVAL := T#5ms, PRIORITY := 1);
        PROGRAM second WITH Background : Slow;
        PROGRAM first WITH Motion : Fast;
    END_RESOURCE
END_CONFIGURATION
// CHECK: time_ms,order,outputs
// CHECK: 0,12,4
// CHECK: 5,121,0
// CHECK: 10,1211,4
// CHECK: 15,121112,0
