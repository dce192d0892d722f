// RUN: %ferrule build %s -g -O0 -o %t
// RUN: gdb -nx -batch -x %S/Inputs/variables.gdb %t | FileCheck %s
// RUN: %ferrule build %s -g -O2 -o %t
// RUN: gdb -nx -batch -ex 'break Scale' -ex run -ex backtrace %t | FileCheck %s --check-prefix=OPTIMISED
// RUN: %run %s -g --check-prefix=OUTPUT
TYPE
    Light : (Red, Amber, Green);
    Gear : INT (Low := 1, High := 5);
    Level : INT(0..100);
    Node : STRUCT value : DINT; next : REF_TO Node; END_STRUCT;
    Status : STRUCT code AT %B0 : USINT; ready AT %X1.0 : BOOL; jammed AT %X1.5 : BOOL; speed AT %B3 : INT; END_STRUCT;
END_TYPE

VAR_GLOBAL
    ticks : UDINT := 41;
    lamp AT %QX1.3 : BOOL := TRUE;
END_VAR

FUNCTION_BLOCK Motor
VAR_INPUT target : REAL; END_VAR
VAR_IN_OUT log : DINT; END_VAR
VAR speed : REAL := 1.5; drive AT %QW2 : INT := 300; END_VAR
VAR_TEMP change : REAL; END_VAR
METHOD Stop : BOOL
    speed := 0.0;
    Stop := TRUE;
END_METHOD
    change := target - speed;
    speed := speed + change;
    log := log + 1;
END_FUNCTION_BLOCK

FUNCTION Scale : DINT
VAR_INPUT raw : INT; unit : STRING[8]; END_VAR
VAR_IN_OUT total : DINT; END_VAR
    PRINT(raw, unit); // OUTPUT: 12 bar
    Scale := raw * total;
END_FUNCTION

FUNCTION main : DINT
VAR
    table : ARRAY[-1..2] OF INT := [10, 20, 30, 40];
    grid : ARRAY[1..2, 1..2] OF BYTE := [65, 66, 67, 68];
    signal : Light := Amber; ratio : Gear := High; fill : Level := 75; tiny : SINT := -5;
    name : STRING[6] := 'pump'; wide : WSTRING[4] := "äö";
    flags : Status := (code := 7, jammed := TRUE, speed := -2);
    first, second : Node := (value := 9);
    m : Motor; count : DINT := 3;
END_VAR
    first.next := REF(second);
    m(target := 4.0, log := count);
    ticks := ticks + TO_UDINT(Scale(12, 'bar', count));
    m.Stop();
END_FUNCTION

// CHECK: main () at {{.*}}variables.st:50
// CHECK: 51 m(target := 4.0, log := count);
// CHECK: = {[{{.*}}] = 10, [0] = 20, [1] = 30, [2] = 40}
// CHECK-NEXT: = 10
// CHECK-NEXT: type = ARRAY[-1..2] OF INT
// CHECK-NEXT: = {[1] = {[1] = 65, [2] = 66}, [2] = {[1] = 67, [2] = 68}}
// CHECK-NEXT: = 67
// CHECK-NEXT: = Amber
// CHECK-NEXT: = High
// CHECK-NEXT: = 75
// CHECK-NEXT: = -5
// CHECK-NEXT: = "pump
// CHECK-NEXT: = u"äö
// CHECK-NEXT: = {code = 7, ready = false, jammed = true, speed = -2}
// CHECK-NEXT: = 9
// CHECK-NEXT: = 41
// CHECK-NEXT: = true
// CHECK: Motor (THIS=...) at {{.*}}variables.st:28
// CHECK: = 4
// CHECK-NEXT: = 1.5
// CHECK-NEXT: = 3
// CHECK-NEXT: = 2.5
// CHECK-NEXT: = 300
// CHECK: Scale (raw=12, unit=..., total=4) at {{.*}}variables.st:36
// CHECK: #1 {{.*}} in main () at {{.*}}variables.st:52
// CHECK: = "bar
// CHECK: Motor.Stop (THIS=...) at {{.*}}variables.st:25
// CHECK: = 4

// OPTIMISED: #0 {{.*}}Scale ({{.*}}) at {{.*}}variables.st:36
// OPTIMISED: #1 {{.*}}main () at {{.*}}variables.st:52
