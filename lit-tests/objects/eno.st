// RUN: %run %s
// EN and ENO, declared or not, on every kind of call.
FUNCTION_BLOCK Plain VAR_INPUT x : INT; END_VAR VAR_OUTPUT y : INT; END_VAR y := x + 1; END_FUNCTION_BLOCK
FUNCTION_BLOCK FINAL Tight VAR_INPUT x : INT; END_VAR END_FUNCTION_BLOCK
FUNCTION_BLOCK FINAL Nest VAR_INPUT first : Tight; END_VAR END_FUNCTION_BLOCK
PROGRAM Step END_PROGRAM

FUNCTION_BLOCK Picky EXTENDS Plain
    SUPER();
    ENO := x > 0;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Declared
VAR_INPUT EN : BOOL := TRUE; x : INT; END_VAR
VAR_OUTPUT ENO : BOOL; calls : INT; END_VAR
    calls := calls + 1;
    IF x < 0 THEN ENO := FALSE; ELSIF x = 9 THEN ENO := TRUE; END_IF;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Failing EXTENDS Declared
    ENO := FALSE;
    SUPER();
END_FUNCTION_BLOCK

FUNCTION_BLOCK Tally VAR_INPUT EN : BOOL; END_VAR VAR_OUTPUT calls : INT; END_VAR calls := calls + 1; END_FUNCTION_BLOCK

FUNCTION Half : INT
VAR_INPUT EN : BOOL; x : INT; END_VAR
VAR_OUTPUT ENO : BOOL; rest : INT; END_VAR
    Half := x / 2;
    rest := x MOD 2;
END_FUNCTION

INTERFACE Job METHOD Run : INT VAR_INPUT n : INT; END_VAR END_METHOD END_INTERFACE
CLASS Sure IMPLEMENTS Job METHOD Run : INT VAR_INPUT n : INT; END_VAR Run := n; END_METHOD END_CLASS
CLASS Unsure EXTENDS Sure METHOD OVERRIDE Run : INT VAR_INPUT n : INT; END_VAR Run := 2 * n; ENO := FALSE; END_METHOD END_CLASS
CLASS Mended EXTENDS Unsure METHOD OVERRIDE Run : INT VAR_INPUT n : INT; END_VAR Run := 3 * n; END_METHOD END_CLASS

FUNCTION Drive : BOOL
VAR_IN_OUT it : Plain; END_VAR
VAR_INPUT enabled : BOOL; n : INT; END_VAR
VAR ok : BOOL; END_VAR
    it(EN := enabled, x := n, ENO => ok);
    Drive := ok;
    IF ok <> it.ENO THEN PRINT('they differ'); END_IF;
END_FUNCTION

FUNCTION main
VAR
    row : ARRAY[1..2] OF Plain; delay : TON; nest : Nest; picky : Picky; none : REF_TO Plain;
    declared : Declared; failing : Failing; tally : Tally;
    sure : Sure; unsure : Unsure; mended : Mended; job : Job; base : REF_TO Sure; middle : REF_TO Unsure;
    ok : BOOL; zero, i, rest : INT;
END_VAR
    PRINT(row[1].ENO, nest.ENO); // CHECK: FALSE FALSE
    FOR i := 1 TO 3 DO row[i](EN := i = 1); END_FOR;
    none^(EN := none <> NULL);
    delay(IN := TRUE);
    PRINT(row[1].ENO, row[2].ENO, delay.ENO); // CHECK: TRUE FALSE TRUE
    row[2] := row[1];
    delay(EN := FALSE);
    nest();
    Step();
    PRINT(row[2].ENO, delay.ENO, nest.ENO, nest.first.ENO, Step.ENO); // CHECK: TRUE FALSE TRUE FALSE TRUE
    PRINT(Drive(row[1], TRUE, 0), Drive(row[1], FALSE, 0), row[1].y); // CHECK: TRUE FALSE 1
    PRINT(Drive(picky, TRUE, 0), Drive(picky, TRUE, 1), Drive(picky, FALSE, 1), picky.ENO); // CHECK: FALSE TRUE FALSE FALSE

    declared(x := -1);
    declared(EN := TRUE, x := 1, ENO => ok);
    PRINT(ok, declared.ENO); // CHECK: TRUE TRUE
    declared(EN := zero <> 0, x := 100 / zero);
    PRINT(declared.x, declared.calls, declared.EN, declared.ENO); // CHECK: 1 2 FALSE FALSE
    failing(x := 1);
    PRINT(failing.ENO); // CHECK: FALSE
    failing(x := 9);
    PRINT(failing.ENO); // CHECK: TRUE
    tally(EN := TRUE);
    tally(EN := FALSE);
    rest := 5;
    PRINT(tally.calls, Half(FALSE, 1 / zero), Half(EN := FALSE, x := 1, rest => rest), rest); // CHECK: 1 0 0 5
    PRINT(Half(x := 5, ENO => ok), ok); // CHECK: 2 TRUE

    PRINT(unsure.Run(1, ENO => ok), ok, mended.Run(1, ENO => ok), ok); // CHECK: 2 FALSE 3 TRUE
    job := unsure;
    base := REF(unsure);
    middle := REF(mended);
    PRINT(job.Run(1), job.Run(1, ENO => ok), ok, base^.Run(2), base^.Run(2, ENO => ok), ok); // CHECK: 2 2 FALSE 4 4 FALSE
    job := sure;
    PRINT(job.Run(1, ENO => ok), ok, middle^.Run(1, ENO => ok), ok); // CHECK: 1 TRUE 3 TRUE
    PRINT(NOT(IN := ok), NOT(EN := FALSE, IN := FALSE, ENO => ok), ok); // CHECK: FALSE FALSE FALSE
END_FUNCTION
