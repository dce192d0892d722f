// RUN: %run %s
TYPE
    TrafficLight : (Red, Amber, Green);
    Paint : (Red, Yellow, Green, Blue) := Blue;
    Gear : INT (Low := 1, Middle := 2, High := 3) := High;
    Rgb : DWORD (R := 16#00FF0000, G := 16#0000FF00, B := 16#000000FF, White := R OR G OR B) := G;
    Part : STRUCT colour : Paint; END_STRUCT;
END_TYPE
FUNCTION main : DINT
VAR light : TrafficLight; item : Part; speed : Gear; shade : Rgb; END_VAR
    PRINT(light, item.colour, speed, shade, Rgb#White); // CHECK: Red Blue 3 65280 16777215
    light := Green;
    item.colour := Paint#Red;
    PRINT(light = Green, item.colour = Red);            // CHECK: TRUE TRUE
    speed := speed + 24;
    PRINT(speed, speed > 5);                            // CHECK: 27 TRUE
    CASE light OF
        Red, Amber: PRINT('stop');
        TrafficLight#Green: PRINT('go');                // CHECK: go
    END_CASE;
END_FUNCTION
