// RUN: %S/../expect-errors %s
TYPE TrafficLight : (Red, Amber, Green); Paint : (Red, Yellow, Green, Blue); END_TYPE
FUNCTION main : DINT
VAR light : TrafficLight; same : BOOL; END_VAR
    same := Red = Green;            // ERROR: ambiguous
    light := Paint#Blue;            // ERROR
    light := 1;                     // ERROR
END_FUNCTION
