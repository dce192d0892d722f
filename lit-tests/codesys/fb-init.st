// RUN: %run %s --dialect codesys
// `FB_init` runs once for each instance, the base's first, and before the declaration's values.
FUNCTION_BLOCK Device
METHOD FB_INIT
    PRINT('device');
END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Pump EXTENDS Device
METHOD FB_INIT
    PRINT('pump');
END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Port
VAR_INPUT baud : DINT; END_VAR
VAR_OUTPUT number : INT; END_VAR
METHOD FB_init : BOOL
VAR_INPUT bInitRetains, bInCopyCode : BOOL; which : INT; END_VAR
    number := which;
    baud := 300;
END_METHOD
END_FUNCTION_BLOCK

TYPE Skid : STRUCT feed : Pump; END_STRUCT END_TYPE

VAR_GLOBAL plant : Skid; END_VAR
// CHECK: device
// CHECK: pump

FUNCTION main
VAR
    spare : Device; // CHECK: device
    slow : Port(1);
    fast : Port(which := 2) := (baud := 9600);
END_VAR
    PRINT(slow.number, slow.baud, fast.number, fast.baud); // CHECK: 1 300 2 9600
END_FUNCTION
