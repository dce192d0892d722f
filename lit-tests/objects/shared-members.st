// RUN: %run %s --allow W0815
// Members that all instances share, and the ENO of copies.

FUNCTION_BLOCK Lamp
VAR_INPUT level AT %QB0 : SINT; END_VAR
END_FUNCTION_BLOCK

FUNCTION_BLOCK FINAL Latch END_FUNCTION_BLOCK

FUNCTION_BLOCK Relay
VAR_OUTPUT coil AT %Q* : INT; END_VAR
END_FUNCTION_BLOCK

CLASS Named END_CLASS
FUNCTION_BLOCK Pump EXTENDS Named END_FUNCTION_BLOCK

FUNCTION_BLOCK Motor END_FUNCTION_BLOCK
FUNCTION_BLOCK Jammed EXTENDS Motor ENO := FALSE; END_FUNCTION_BLOCK
FUNCTION Outcome : BOOL VAR_INPUT copy : Motor; END_VAR Outcome := copy.ENO; END_FUNCTION
FUNCTION Lent : BOOL VAR_IN_OUT motor : Motor; END_VAR motor(); Lent := Outcome(motor); END_FUNCTION

FUNCTION_BLOCK Signal VAR_OUTPUT ENO AT %QX1.0 : BOOL; END_VAR END_FUNCTION_BLOCK
FUNCTION_BLOCK Failing EXTENDS Signal ENO := FALSE; SUPER(); END_FUNCTION_BLOCK

TYPE Panel : STRUCT relay : Relay; latches : ARRAY[1..2] OF Latch; END_STRUCT; END_TYPE

FUNCTION Next : INT PRINT('next'); END_FUNCTION

FUNCTION Show
VAR_INPUT copy : Panel; END_VAR
    PRINT(copy.relay.ENO, copy.latches[1].ENO, copy.latches[2].ENO);
END_FUNCTION

FUNCTION main
VAR lamps : ARRAY[0..1] OF Lamp; one, other : Panel; pump : Pump; base : REF_TO Named; plain : Named; END_VAR
VAR motor : Motor; jammed : Jammed; failing : Failing; END_VAR
    // The way to a member is evaluated though the member has one address for all instances.
    lamps[Next()].level := 3;                   // CHECK: next
    PRINT(lamps[Next()].level);                 // CHECK: next
                                                // CHECK: 3

    // A copy takes ENO, wherever that is kept.
    one.relay();
    one.latches[2]();
    Show(one);                                  // CHECK: TRUE FALSE TRUE
    other := one;
    Show(other);                                // CHECK: TRUE FALSE TRUE
    one := (relay := (coil := 1));
    Show(one);                                  // CHECK: FALSE FALSE FALSE

    PRINT(Lent(motor), Lent(jammed));           // CHECK: TRUE FALSE
    failing();
    PRINT(%QX1.0);                              // CHECK: FALSE

    // A class has none to give.
    pump();
    base := REF(pump);
    base^ := plain;
    PRINT(pump.ENO);                            // CHECK: TRUE
END_FUNCTION
