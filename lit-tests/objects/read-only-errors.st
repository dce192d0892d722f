// RUN: %S/../expect-errors %s
// Ways around the rules for constants, abstract types and a call's own variables.
FUNCTION_BLOCK Counter VAR_OUTPUT n : INT; END_VAR n := n + 1; END_FUNCTION_BLOCK
FUNCTION_BLOCK Given VAR_INPUT CONSTANT {ref} v, w : DINT; END_VAR END_FUNCTION_BLOCK
VAR_GLOBAL given : Given; kept : Thing; number : DINT; END_VAR
VAR_GLOBAL CONSTANT Most : INT := 3; END_VAR

CLASS Base
METHOD Use VAR_IN_OUT CONSTANT n : INT; END_VAR END_METHOD
METHOD Look VAR_IN_OUT CONSTANT n : INT; END_VAR END_METHOD
METHOD Speed : INT END_METHOD
END_CLASS
CLASS Derived EXTENDS Base
VAR Speed : INT; END_VAR // WARNING: another kind
METHOD OVERRIDE Use VAR_INPUT {ref} n : INT; END_VAR n := 9; END_METHOD // ERROR: read-only
METHOD OVERRIDE Look VAR_INPUT {ref} n : INT; END_VAR END_METHOD // WARNING: read-only
END_CLASS

CLASS ABSTRACT Shape END_CLASS
FUNCTION Ask VAR_INPUT {ref} it : Shape; END_VAR END_FUNCTION
INTERFACE Thing END_INTERFACE
CLASS Pump IMPLEMENTS Thing END_CLASS
FUNCTION_BLOCK Node
METHOD FB_init VAR_INPUT parent : Node; END_VAR END_METHOD // ERROR: leaves it out again
END_FUNCTION_BLOCK

FUNCTION Make : Thing
VAR_IN_OUT CONSTANT counter : Counter; END_VAR
VAR pump : Pump; END_VAR
    counter(); // WARNING: read-only
    given(v := 3, w := number);
    given.v := 4; // ERROR: read-only
    given.w := 4; // WARNING: read-only
    Ask(); // ERROR: ABSTRACT
    kept ?= pump; // WARNING: after the call ends
    Make ?= pump; // ERROR: after the call ends
END_FUNCTION

PROGRAM Cell VAR_EXTERNAL CONSTANT Most : INT; END_VAR END_PROGRAM
CONFIGURATION Plant
    PROGRAM one : Cell;
    VAR_CONFIG one.Most : INT := 1; END_VAR // ERROR: constant
END_CONFIGURATION
