// RUN: %run %s
INTERFACE Named METHOD Name : STRING END_METHOD END_INTERFACE
INTERFACE Source METHOD Read : INT VAR_INPUT scale : INT := 1; END_VAR VAR_OUTPUT ok : BOOL; END_VAR END_METHOD END_INTERFACE
INTERFACE Sensor EXTENDS Named, Source METHOD Fill VAR_IN_OUT list : ARRAY[*] OF INT; END_VAR END_METHOD END_INTERFACE
INTERFACE Marker END_INTERFACE
CLASS Plain METHOD PUBLIC Name : STRING Name := 'plain'; END_METHOD END_CLASS
CLASS Labelled EXTENDS Plain IMPLEMENTS Named, Marker END_CLASS
FUNCTION_BLOCK Probe IMPLEMENTS Sensor
VAR_INPUT value : INT := 4; END_VAR
METHOD PUBLIC Name : STRING Name := 'probe'; END_METHOD
METHOD PUBLIC Read : INT VAR_INPUT scale : INT := 1; END_VAR VAR_OUTPUT ok : BOOL; END_VAR Read := value * scale; ok := TRUE; END_METHOD
METHOD PUBLIC Fill VAR_IN_OUT list : ARRAY[*] OF INT; END_VAR list[UPPER_BOUND(list, 1)] := value; END_METHOD
METHOD PUBLIC Self : Named Self := THIS; END_METHOD
END_FUNCTION_BLOCK
FUNCTION_BLOCK Hot EXTENDS Probe METHOD PUBLIC OVERRIDE Name : STRING Name := 'hot'; END_METHOD END_FUNCTION_BLOCK
CLASS ABSTRACT Partial IMPLEMENTS Named METHOD PUBLIC ABSTRACT Name : STRING END_METHOD END_CLASS
CLASS Whole EXTENDS Partial METHOD PUBLIC OVERRIDE Name : STRING Name := 'whole'; END_METHOD END_CLASS
FUNCTION_BLOCK Logger VAR_INPUT item : Named; END_VAR IF item <> NULL THEN PRINT(item.Name()); END_IF; END_FUNCTION_BLOCK
FUNCTION NameOf : STRING VAR_INPUT item : Named; END_VAR NameOf := item.Name(); END_FUNCTION
VAR_GLOBAL hot : Hot; whole : Whole; known : ARRAY[1..2] OF Named := [hot, whole]; END_VAR
FUNCTION main : DINT
VAR probe : Probe; labelled : Labelled; n : Named; s : Source; sensor : Sensor := probe; m : Marker; ok : BOOL; list : ARRAY[1..2] OF INT; log : Logger; r : REF_TO Probe; plain : REF_TO Plain; END_VAR
    PRINT(n = NULL, known[1].Name(), known[2].Name(), NameOf(labelled), NameOf(sensor), hot.Self().Name()); // CHECK: TRUE hot whole plain probe hot
    n := sensor; s := sensor; probe.value := 6; sensor.Fill(list);
    PRINT(s.Read(), s.Read(scale := 2, ok => ok), ok, list[2], n = sensor, n = known[1]); // CHECK: 6 12 TRUE 6 TRUE FALSE
    s ?= known[1]; m ?= known[1]; PRINT(s.Read(3), m = NULL); // CHECK: 12 TRUE
    r ?= known[1]; PRINT(r^.Name()); r ?= known[2];         // CHECK: hot
    plain := REF(labelled); m ?= plain; n ?= m; PRINT(r = NULL, n.Name()); // CHECK: TRUE plain
    log(); log(item := hot); log.item := NULL; log();       // CHECK: hot
    r := REF(probe); n := r^; PRINT(n.Name());              // CHECK: probe
    n := NULL; s ?= n; PRINT(s = NULL);                     // CHECK: TRUE
    n := SEL(TRUE, n, sensor); PRINT(n.Name());             // CHECK: probe
    AcrossInterfaces();
END_FUNCTION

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
FUNCTION AcrossInterfaces
USING Plant;
VAR plain : Motor; servos : ARRAY[1..2] OF Plant.Servo; d : Drive; b : Brake; END_VAR
    d := servos[2];
    b ?= d;
    PRINT(d.Power(), servos[1].Peak(), b.Hold());   // CHECK: 15 30 TRUE
    d := plain;
    b ?= d;
    PRINT(d.Power(), b = NULL);                     // CHECK: 10 TRUE
END_FUNCTION
