// RUN: %run %s
// An instance that is lent keeps its real type, and a copy has exactly the declared one.
FUNCTION_BLOCK Base METHOD Value : INT Value := 1; END_METHOD END_FUNCTION_BLOCK
FUNCTION_BLOCK Derived EXTENDS Base
VAR PUBLIC cells : ARRAY[1..1000] OF INT := [1000(7)]; END_VAR
METHOD OVERRIDE Value : INT Value := cells[1000]; cells[1000] := 8; END_METHOD
END_FUNCTION_BLOCK

CLASS ABSTRACT Shape METHOD ABSTRACT Sides : INT END_METHOD END_CLASS
CLASS Square EXTENDS Shape METHOD OVERRIDE Sides : INT Sides := 4; END_METHOD END_CLASS
INTERFACE Thing END_INTERFACE
CLASS Pump IMPLEMENTS Thing END_CLASS

FUNCTION Read : INT VAR_IN_OUT CONSTANT it : Base; END_VAR Read := it.Value(); END_FUNCTION
FUNCTION Pick : INT VAR_IN_OUT it : Base; END_VAR Pick := Read(SEL(TRUE, it, it)); END_FUNCTION
FUNCTION Lent : INT VAR_INPUT {ref} it : Base; END_VAR Lent := it.Value(); END_FUNCTION
FUNCTION Protect : INT VAR_IN_OUT CONSTANT it : Base; END_VAR Protect := Lent(it); END_FUNCTION
FUNCTION Count : INT VAR_INPUT {ref} it : Shape; END_VAR Count := it.Sides(); END_FUNCTION
FUNCTION Ask : INT VAR_IN_OUT CONSTANT it : Shape; END_VAR Ask := Count(it); END_FUNCTION // WARNING: read-only

FUNCTION main
VAR one : Derived; square : Square; pump : Pump; thing : Thing; wrong : REF_TO Square; right : REF_TO Pump; END_VAR
    PRINT(Protect(one), one.cells[1000], Pick(one), Ask(square)); // CHECK: 1 7 7 4
    thing := pump;
    PRINT(__QUERYPOINTER(thing, wrong), __QUERYPOINTER(thing, right)); // CHECK: FALSE TRUE
END_FUNCTION
