// RUN: %fault %s
NAMESPACE Plant
    INTERFACE Drive
        METHOD Power : INT END_METHOD
    END_INTERFACE
    INTERFACE Brake
        METHOD Hold : BOOL END_METHOD
    END_INTERFACE
    CLASS Motor IMPLEMENTS Drive
        VAR PROTECTED rating : INT := 10; END_VAR
        METHOD PUBLIC Power : INT Power := rating; END_METHOD
        METHOD PUBLIC Peak : INT Peak := THIS.Power() * 2; END_METHOD
    END_CLASS
    CLASS Servo EXTENDS Motor IMPLEMENTS Brake
        METHOD PUBLIC OVERRIDE Power : INT Power := SUPER.Power() + 5; END_METHOD
        METHOD PUBLIC Hold : BOOL Hold := TRUE; END_METHOD
    END_CLASS
END_NAMESPACE
FUNCTION main : DINT
USING Plant;
VAR plain : Motor; servos : ARRAY[1..2] OF Plant.Servo; d : Drive; b : Brake; END_VAR
    d := servos[2];
    b ?= d;
    PRINT(d.Power(), servos[1].Peak(), b.Hold());   // CHECK: 15 30 TRUE
    d := plain;
    b ?= d;
    PRINT(d.Power(), b = NULL);                     // CHECK: 10 TRUE
    b.Hold();                                       // CHECK: sample_objects.st:[[@LINE]]:{{[0-9]+}}: fault: {{.+}}
END_FUNCTION
