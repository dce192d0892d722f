// RUN: %run %s --virtual-time --cycles 1
// VAR_CONFIG among the other steps of coming to life, and instances whose variables it places.
VAR_GLOBAL made : INT; END_VAR

FUNCTION_BLOCK Drive
VAR_INPUT level, kept : INT; speed AT %Q* : INT; END_VAR
VAR_OUTPUT seen : INT; END_VAR
VAR pin AT %Q* : BOOL; END_VAR
METHOD FB_init made := made + 1; level := 1; END_METHOD
{attribute 'call_after_init'}
METHOD Ready seen := 10 * seen + level; END_METHOD
    pin := TRUE;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Plain VAR_INPUT speed AT %Q* : INT; END_VAR END_FUNCTION_BLOCK
VAR_GLOBAL loose : Plain; END_VAR // WARNING: no address

FUNCTION Faster : INT
VAR_INPUT all : ARRAY[*] OF Plain; END_VAR
    all[1].speed := all[1].speed + 1;
    Faster := all[1].speed;
END_FUNCTION

// Nothing that runs names these two.
PROGRAM Spare
VAR valve AT %QX0.7 : BOOL := TRUE; END_VAR
END_PROGRAM
PROGRAM Idle Spare(); END_PROGRAM

PROGRAM Helper
VAR valve AT %QX0.6 : BOOL := TRUE; END_VAR
END_PROGRAM
PROGRAM Middle Helper(); END_PROGRAM

PROGRAM Cell
VAR
    a : Drive := (kept := 3, speed := 77);
    b : Drive;
    row : ARRAY[1..1] OF Plain := [(speed := 8)];
END_VAR
    PRINT(%QB0, %QW1, %QW3, made); // CHECK: 64 77 8 2
    Middle();
    a();
    PRINT(%QB0, a.level, a.kept, a.seen, b.seen); // CHECK: 65 5 3 5 1
    b := a;
    PRINT(%QB0, %QW2, b.speed); // CHECK: 67 77 77
    PRINT(Faster(row), %QW3); // CHECK: 9 8
END_PROGRAM

CONFIGURATION Plant
    PROGRAM one : Cell;
    VAR_CONFIG
        one.a.pin AT %QX0.0 : BOOL;
        one.a.speed AT %QW1 : INT;
        one.a : Drive := (level := 5);
        one.b.pin AT %QX0.1 : BOOL;
        one.b.speed AT %QW2 : INT;
        one.row[1].speed AT %QW3 : INT;
    END_VAR
END_CONFIGURATION
