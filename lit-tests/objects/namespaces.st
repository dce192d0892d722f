// RUN: %run %s
NAMESPACE Plant
    TYPE Mode : (Off, Auto); Limits : STRUCT top : INT := MOST; END_STRUCT; END_TYPE
    VAR_GLOBAL CONSTANT MOST : INT := 9; END_VAR
    VAR_GLOBAL count : INT := 1; END_VAR
    FUNCTION Which : STRING Which := 'plant'; END_FUNCTION
    FUNCTION INTERNAL Secret : INT Secret := 7; END_FUNCTION
    NAMESPACE INTERNAL Hidden FUNCTION Deep : INT Deep := Secret() + 1; END_FUNCTION END_NAMESPACE
    NAMESPACE Line
        FUNCTION Which : STRING Which := CONCAT('line/', Plant.Which()); END_FUNCTION
        FUNCTION Inner : STRING Inner := CONCAT(Which(), TO_STRING(Hidden.Deep())); END_FUNCTION
        FUNCTION_BLOCK TON VAR_OUTPUT Q : INT := 5; END_VAR END_FUNCTION_BLOCK
    END_NAMESPACE
END_NAMESPACE
NAMESPACE Plant.Line
    CLASS Belt METHOD INTERNAL Speed : INT Speed := MOST; END_METHOD END_CLASS
    FUNCTION Reopened : INT VAR belt : Belt; timer : TON; END_VAR Reopened := belt.Speed() + timer.Q; END_FUNCTION
END_NAMESPACE
NAMESPACE Office
    USING Plant;
    TYPE State : (Off, Busy); END_TYPE
    CLASS Long EXTENDS Plant.Line.Belt END_CLASS
    FUNCTION Top : INT VAR l : Limits; END_VAR Top := l.top + count; END_FUNCTION
END_NAMESPACE
FUNCTION Which : STRING Which := 'top'; END_FUNCTION
FUNCTION Used : STRING USING Plant.Line, Office; VAR s : State := Busy; END_VAR Used := CONCAT(Inner(), TO_STRING(Top()), TO_STRING(s)); END_FUNCTION
FUNCTION main : DINT
VAR m : Plant.Mode := Plant.Mode#Auto; list : ARRAY[1..Plant.MOST] OF BYTE; timer : TON; END_VAR
    PRINT(Which(), plant.WHICH(), Plant.Line.Inner(), Plant.Line.Reopened(), timer.Q); // CHECK: top plant line/plant8 14 FALSE
    Plant.count := 2; PRINT(Used(), m, SIZEOF(list), SIZEOF(Plant.Limits)); // CHECK: line/plant811Busy Auto 9 2
    m := Off; PRINT(m = Plant.Mode.Off);                    // CHECK: TRUE
    CASE m OF Plant.Mode#Auto: ; Plant.Mode.Off: PRINT('off'); END_CASE; // CHECK: off
END_FUNCTION
