// RUN: %run %s --dialect codesys
// The attributes that change what a program does.

// Functions and methods with call_after_global_init_slot run before the program starts.
FUNCTION_BLOCK Unit
VAR_OUTPUT ready : BOOL; END_VAR
{attribute 'call_after_global_init_slot' := '50000'}
METHOD Prepare
    ready := TRUE;
END_METHOD
END_FUNCTION_BLOCK
{attribute 'call_after_global_init_slot' := '50000'}
FUNCTION Setup : BOOL
    gain := 3;
END_FUNCTION
VAR_GLOBAL gain : INT; u : Unit; END_VAR
FUNCTION call_after_global_init
    PRINT(gain, u.ready); // CHECK: 3 TRUE
END_FUNCTION

// An input with initialize_on_call is reset when a call leaves it out.
{attribute 'initialize_on_call'}
FUNCTION_BLOCK Echo
VAR_INPUT
    {attribute 'initialize_on_call'}
    x : INT := 0;
END_VAR
VAR_OUTPUT y : INT; END_VAR
    y := x;
END_FUNCTION_BLOCK
FUNCTION initialize_on_call
VAR e : Echo; END_VAR
    e(x := 7);
    e();
    PRINT(e.y); // CHECK: 0
END_FUNCTION

// 'reflection' with 'instance-path' fills a string with the instance's path.
{attribute 'reflection'}
FUNCTION_BLOCK Probe
VAR_OUTPUT
    {attribute 'instance-path'}
    {attribute 'noinit'}
    where : STRING(255);
END_VAR
END_FUNCTION_BLOCK
PROGRAM Line
VAR_OUTPUT inlet : Probe; END_VAR
END_PROGRAM
FUNCTION instance_path_attribute
    PRINT(RIGHT(Line.inlet.where, 10)); // CHECK: Line.inlet
END_FUNCTION

// With 'to_string', TO_STRING gives the value's name.
{attribute 'to_string'}
TYPE Gear : (Low := 1, High := 2) BYTE; END_TYPE
FUNCTION to_string_attribute
VAR now : Gear := Gear.High; END_VAR
    PRINT(TO_STRING(now)); // CHECK: High
END_FUNCTION

FUNCTION main
    call_after_global_init();
    initialize_on_call();
    instance_path_attribute();
    to_string_attribute();
END_FUNCTION
