// RUN: %run %s
CLASS ABSTRACT Shape
VAR PROTECTED sides : INT := 1; END_VAR VAR PUBLIC label : STRING[8] := 'shape'; END_VAR VAR PRIVATE calls : INT; END_VAR
METHOD PUBLIC ABSTRACT Area : INT END_METHOD
METHOD PROTECTED Unit : STRING Unit := 'm2'; END_METHOD
METHOD PRIVATE Note calls := calls + 1; END_METHOD
METHOD PUBLIC FINAL Report : STRING
VAR_INPUT prefix : STRING := '>'; END_VAR VAR_OUTPUT count : INT; END_VAR
    Note(); count := THIS.calls;
    Report := CONCAT(prefix, TO_STRING(Area()), THIS.Unit());
END_METHOD
END_CLASS
CLASS Square EXTENDS Shape
VAR PUBLIC side : INT := 2; END_VAR
METHOD PUBLIC OVERRIDE Area : INT Area := side * side * sides; END_METHOD
METHOD PUBLIC Resize : REF_TO Square VAR_INPUT side : INT; END_VAR THIS.side := side; Resize := REF(THIS); END_METHOD
END_CLASS
CLASS Tile EXTENDS Square END_CLASS
CLASS FINAL Cube EXTENDS Tile
METHOD PUBLIC OVERRIDE Area : INT Area := 6 * SUPER.Area(); END_METHOD
METHOD PROTECTED OVERRIDE Unit : STRING Unit := CONCAT(SUPER.Unit(), '!'); END_METHOD
END_CLASS
FUNCTION_BLOCK Base
VAR_INPUT n : INT := 1; END_VAR VAR_OUTPUT sum : INT; END_VAR VAR_TEMP t : INT := 5; END_VAR
METHOD Step : INT VAR k : INT := 1; END_VAR k := k + 1; Step := n * k; END_METHOD
    t := t + 1; sum := sum + Step() + t;
END_FUNCTION_BLOCK
FUNCTION_BLOCK Derived EXTENDS Base
VAR_INPUT extra : INT; END_VAR
METHOD OVERRIDE Step : INT Step := 100; END_METHOD
    SUPER(); sum := sum + extra;
END_FUNCTION_BLOCK
FUNCTION_BLOCK Silent EXTENDS Base END_FUNCTION_BLOCK
FUNCTION_BLOCK Panel EXTENDS Square Resize(side + 1); END_FUNCTION_BLOCK
FUNCTION AreaOf : INT VAR_IN_OUT s : Shape; END_VAR AreaOf := s.Area(); END_FUNCTION
FUNCTION Run VAR_IN_OUT b : Base; END_VAR b(n := 2); END_FUNCTION
FUNCTION Overwrite VAR_IN_OUT target, source : Square; END_VAR target := source; END_FUNCTION
FUNCTION Copied : INT VAR_IN_OUT source : Square; END_VAR VAR own : Square; END_VAR own := source; Copied := AreaOf(own); END_FUNCTION
TYPE Yard : STRUCT cubes : ARRAY[1..2] OF Cube := [(side := 1), (side := 3)]; END_STRUCT; END_TYPE
VAR_GLOBAL yard : Yard; first : REF_TO Shape := REF(yard.cubes[1]); END_VAR
FUNCTION main : DINT
VAR square : Square := (side := 3, label := 'sq'); cube : Cube; any_ : REF_TO Shape; rs : REF_TO Square; rc : REF_TO Cube; n : INT; b : Base; d : Derived; silent : Silent; panel : Panel; END_VAR
    PRINT(square.Report(), cube.Report(prefix := '#'), cube.Report(count => n), n, square.label, cube.label); // CHECK: >9m2 #24m2! >24m2! 2 sq shape
    PRINT(AreaOf(square), AreaOf(cube), AreaOf(yard.cubes[2]), first^.Area(), square.Resize(4)^.Resize(5)^.Area()); // CHECK: 9 24 54 6 25
    any_ := REF(cube); rs ?= any_; rc ?= any_; PRINT(rs^.Area(), rc <> NULL, any_ = rc); // CHECK: 24 TRUE TRUE
    any_ := REF(square); rs ?= any_; rc ?= any_; PRINT(rs^.Area(), rc = NULL); // CHECK: 25 TRUE
    any_ := NULL; rs ?= any_; PRINT(rs = NULL);             // CHECK: TRUE
    b(); d(n := 1, extra := 1000); PRINT(b.sum, d.sum);     // CHECK: 8 1106
    Run(b); Run(d); PRINT(b.sum, d.sum);                    // CHECK: 18 2212
    silent(); panel(); PRINT(silent.sum, AreaOf(panel));    // CHECK: 0 9
    // A copy never changes what an instance is.
    Overwrite(cube, square); PRINT(AreaOf(cube), Copied(cube)); // CHECK: 150 25
END_FUNCTION
