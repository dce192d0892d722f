TYPE
    Light : (Red, Amber, Green);
    Paint : (Red, Yellow, Blue) := Blue;
    Gear : SINT (Low := 3, High := 9);
    Percent : INT(-5 .. 100);
    Centred : LINT(-9 .. 9) := 2;
    Frequency : REAL := 50.0;
    Label : STRING[5] := 'né';
    Row : ARRAY[-1..1] OF INT := [4, 5, 6];
    Point : STRUCT flag : BOOL; x : LREAL := 1.5; level : Percent; END_STRUCT;
    Origin : Point := (x := 0.25);
    Path : STRUCT tag : Label; points : ARRAY[1..2] OF Point := [(level := 1), (x := 2.0)]; END_STRUCT;
    Frame : STRUCT
        head AT %B0 : USINT := 7;
        ready AT %X1.2 : BOOL := TRUE;
        value AT %B3 : LREAL;
    END_STRUCT;
    Pun : STRUCT OVERLAP whole AT %B0 : DWORD; top AT %B3 : BYTE; END_STRUCT;
    Holder : STRUCT pun : Pun; count : SINT := 1; END_STRUCT;
END_TYPE

INTERFACE Valued
    METHOD Value : DINT END_METHOD
END_INTERFACE

FUNCTION_BLOCK Gauge IMPLEMENTS Valued
VAR_INPUT setting : DINT := 3; END_VAR
VAR_OUTPUT level : Centred; END_VAR
    METHOD PUBLIC Value : DINT
        Value := setting;
    END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK FineGauge EXTENDS Gauge
VAR_OUTPUT unit : Label; END_VAR
END_FUNCTION_BLOCK

CLASS Account
VAR PUBLIC setting : DINT := 3; owner : Label; END_VAR
END_CLASS

VAR_GLOBAL
    eleven : DINT := 11;
    twelve : DINT := 12;
    first_gauge : Gauge := (setting := 11);
    second_gauge : Gauge := (setting := 12);
END_VAR

FUNCTION Referred : DINT
VAR_INPUT target : REF_TO DINT; END_VAR
    IF target <> NULL THEN Referred := target^; END_IF;
END_FUNCTION

FUNCTION Pointed : DINT
VAR_INPUT target : POINTER TO DINT; END_VAR
    IF target <> NULL THEN Pointed := target^; END_IF;
END_FUNCTION

FUNCTION Asked : DINT
VAR_INPUT target : Valued; END_VAR
    IF target <> NULL THEN Asked := target.Value(); END_IF;
END_FUNCTION

