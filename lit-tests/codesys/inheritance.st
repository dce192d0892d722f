// RUN: %run %s --dialect codesys
// A method overrides without `OVERRIDE`, and calls reach it through pointers, references and interfaces.
INTERFACE Named METHOD Name : STRING END_METHOD END_INTERFACE
INTERFACE Movable EXTENDS Named END_INTERFACE

FUNCTION_BLOCK Axis IMPLEMENTS Named
VAR scans : INT; END_VAR
    scans := scans + 1;
METHOD Name : STRING
    Name := 'axis';
END_METHOD
METHOD Report
    PRINT(THIS^.Name(), THIS^.scans);
END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Servo EXTENDS Axis IMPLEMENTS Movable
    SUPER^();
    scans := scans * 10;
METHOD Name : STRING
    Name := CONCAT('servo ', SUPER^.Name());
END_METHOD
END_FUNCTION_BLOCK

FUNCTION main
VAR
    plain : Axis;
    lift : Servo;
    pointer : POINTER TO Axis;
    reference : REFERENCE TO Axis;
    thing : Named;
    mover : Movable;
END_VAR
    pointer := ADR(lift);
    pointer^();
    reference REF= lift;
    reference.Report(); // CHECK: servo axis 10
    thing := plain;
    PRINT(__QUERYINTERFACE(thing, mover), mover = 0); // CHECK: FALSE TRUE
    thing := lift;
    PRINT(__QUERYINTERFACE(thing, mover), mover.Name(), lift.scans); // CHECK: TRUE servo axis 10
END_FUNCTION
