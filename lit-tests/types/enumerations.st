// RUN: %run %s
TYPE
    Light : (Red, Amber, Green); Paint : (Blue, Green, Red) := Green; Lamp : Light := Amber;
    Code : (Ok := 200, Moved := Ok + 101, Next); Mask : BYTE (A := 1, B := A * 2, Both := A OR B);
    Part : STRUCT colour : Paint := Red; lights : ARRAY[1..2] OF Light := [Green, Red]; state : (Off, On) := On; END_STRUCT;
    Forged : STRUCT OVERLAP light AT %B0 : Light; raw AT %B0 : DINT; END_STRUCT;
    Angle : REAL (Half := 45.0, Right := Half * 2.0); Pause : TIME (Short := T#1s, Long := T#1m);
END_TYPE
FUNCTION Following : Light VAR_INPUT l : Light := Green; END_VAR
    CASE l OF Red: Following := Green; Green: Following := Amber; ELSE Following := Red; END_CASE;
END_FUNCTION
FUNCTION main : DINT
VAR angle : Angle; l : Light; p : Paint; lamp : Lamp; c : Code; m : Mask; part : Part; step : (First, Second); f : Forged; i : DINT; table : ARRAY[Ok..Ok + 1] OF INT; END_VAR
    PRINT(l, p, lamp, c, m, part.colour, part.lights[1], part.state, step); // CHECK: Red Green Amber 200 1 Red Green On First
    PRINT(Light.Red, paint#RED, Amber, Blue, Code#Next, Mask.Both, Lamp#Green); // CHECK: Red Red Amber Blue 302 3 Green
    PRINT(Red = l, Green = p, l <> Green, (Red) = l, Red = Amber, l < Green); // CHECK: TRUE TRUE TRUE TRUE FALSE TRUE
    PRINT(Following(Red), Following(), Following(l := Following(Green))); // CHECK: Green Amber Red
    l := SEL(TRUE, Red, Green); p := MUX(1, Green, Red); PRINT(l, p, EQ(l, Green), NE(Red, p), SEL(FALSE, Red, l)); // CHECK: Green Red TRUE FALSE Red
    l := lamp; lamp := Red; step := Second; part.state := Off; PRINT(l, lamp, step, part.state); // CHECK: Amber Red Second Off
    c := 404; i := c + Moved; m := m + 4; m := m OR B; PRINT(c, i, c > 400, m, m.1, SIZEOF(Code), SIZEOF(Mask), SIZEOF(table)); // CHECK: 404 705 TRUE 7 TRUE 4 1 4
    CASE c OF Ok: PRINT('ok'); 400..499: PRINT('client'); END_CASE; // CHECK: client
    f.raw := 1000000; PRINT(f.light, Following(f.light));   // CHECK: 1000000 Red
    PRINT(angle, angle * 2.0, Angle#Right, Pause#Short + Long, -m); // CHECK: 45.0 90.0 90.0 T#1m1s 249
    Paintshop.DeclaredDefaults();
END_FUNCTION

// In a namespace, so that the bare names above stay unambiguous.
NAMESPACE Paintshop
TYPE
    TrafficLight : (Red, Amber, Green);
    Coating : (Red, Yellow, Green, Blue) := Blue;
    Gear : INT (Low := 1, Middle := 2, High := 3) := High;
    Rgb : DWORD (R := 16#00FF0000, G := 16#0000FF00, B := 16#000000FF, White := R OR G OR B) := G;
    Workpiece : STRUCT colour : Coating; END_STRUCT;
END_TYPE
FUNCTION DeclaredDefaults
VAR light : TrafficLight; item : Workpiece; speed : Gear; shade : Rgb; END_VAR
    PRINT(light, item.colour, speed, shade, Rgb#White); // CHECK: Red Blue 3 65280 16777215
    light := Green;
    item.colour := Coating#Red;
    PRINT(light = Green, item.colour = Red);            // CHECK: TRUE TRUE
    speed := speed + 24;
    PRINT(speed, speed > 5);                            // CHECK: 27 TRUE
    CASE light OF
        Red, Amber: PRINT('stop');
        TrafficLight#Green: PRINT('go');                // CHECK: go
    END_CASE;
END_FUNCTION
END_NAMESPACE
