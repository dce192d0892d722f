// RUN: %run %s --dialect codesys
// How instances come to life in CODESYS.

// In a structure, an argument of FB_init may be an earlier member.
FUNCTION_BLOCK Inner7
VAR_OUTPUT v : INT; END_VAR
METHOD FB_init : BOOL
VAR_INPUT bInitRetains, bInCopyCode : BOOL; k : INT; END_VAR
    v := k;
END_METHOD
END_FUNCTION_BLOCK
TYPE Rack7 : STRUCT slot : INT := 9; card : Inner7(k := slot); END_STRUCT END_TYPE
FUNCTION fb_init_argument_in_structure
VAR x : Rack7; END_VAR
    PRINT(x.card.v); // CHECK: 9
END_FUNCTION

// FB_init runs before the values in the instance's declaration are stored.
FUNCTION_BLOCK Pump
VAR_INPUT rate : INT := 1; END_VAR
VAR_OUTPUT seen : INT; END_VAR
METHOD FB_init : BOOL
VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR
    seen := rate;
END_METHOD
END_FUNCTION_BLOCK
FUNCTION fb_init_before_instance_values
VAR p : Pump := (rate := 9); END_VAR
    PRINT(p.rate, p.seen); // CHECK: 9 1
END_FUNCTION

// An instance comes to life one level of inheritance at a time.

// The base's FB_init runs before the derived block's variables get their values.
FUNCTION_BLOCK Drive4
VAR_OUTPUT rated : INT; END_VAR
METHOD FB_init : BOOL
VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR
    rated := 50;
END_METHOD
END_FUNCTION_BLOCK
FUNCTION_BLOCK Servo4 EXTENDS Drive4
VAR_OUTPUT peak : INT := rated * 2; END_VAR
END_FUNCTION_BLOCK
FUNCTION init_level_by_level
VAR f : Servo4; END_VAR
    PRINT(f.peak); // CHECK: 100
END_FUNCTION

// The order is the base's values, the base's FB_init, the derived values, the derived FB_init.
VAR_GLOBAL tally : INT; END_VAR
FUNCTION Draw : INT
    tally := tally + 1; Draw := tally;
END_FUNCTION
FUNCTION_BLOCK Drive8
VAR_OUTPUT a : INT := Draw(); b : INT; END_VAR
METHOD FB_init : BOOL
VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR
    b := Draw();
END_METHOD
END_FUNCTION_BLOCK
FUNCTION_BLOCK Servo8 EXTENDS Drive8
VAR_OUTPUT c : INT := Draw(); d : INT; END_VAR
METHOD FB_init : BOOL
VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR
    d := Draw();
END_METHOD
END_FUNCTION_BLOCK
FUNCTION init_level_stamps
VAR f : Servo8; END_VAR
    PRINT(f.a, f.b, f.c, f.d); // CHECK: 1 2 3 4
END_FUNCTION

FUNCTION fb_init_level_by_level
    init_level_by_level();
    init_level_stamps();
END_FUNCTION

// Each element of an array of instances may have its own FB_init arguments.
FUNCTION_BLOCK Node
VAR_OUTPUT address : INT; END_VAR
METHOD FB_init : BOOL
VAR_INPUT bInitRetains, bInCopyCode : BOOL; a : INT; END_VAR
    address := a;
END_METHOD
END_FUNCTION_BLOCK
FUNCTION fb_init_list_for_array
VAR ring : ARRAY[1..2] OF Node[(a := 4), (a := 7)]; END_VAR
    PRINT(ring[1].address, ring[2].address); // CHECK: 4 7
END_FUNCTION

FUNCTION main
    fb_init_argument_in_structure();
    fb_init_before_instance_values();
    fb_init_level_by_level();
    fb_init_list_for_array();
END_FUNCTION
