// RUN: %fault %s
// Subranges, bounds, time types and constant text, each beside another feature.
TYPE
    Gear : INT(5..10);
    Percent : INT(0..10);
    Level : Percent (Low := 1, High := 2);
    Mode : (Off, Auto, Manual);
END_TYPE
VAR_GLOBAL CONSTANT
    None : INT := 0;
    Port : INT := STRING_TO_INT('16#1F6');
    Ratio : REAL := STRING_TO_REAL('0.1');
    Shown : STRING := CONCAT(TIME_TO_STRING(STRING_TO_TIME('T#90s')), ' ', REAL_TO_STRING(Ratio));
END_VAR

NAMESPACE Left
    TYPE INTERNAL Hidden : (Secret); END_TYPE
    FUNCTION INTERNAL Helper : INT Helper := 1; END_FUNCTION
END_NAMESPACE
NAMESPACE Right FUNCTION Helper : INT Helper := 2; END_FUNCTION END_NAMESPACE

FUNCTION_BLOCK Unit
VAR_OUTPUT state : Mode; END_VAR
PROPERTY Auto : Mode GET Auto := Manual; END_GET END_PROPERTY
    state := Auto;
END_FUNCTION_BLOCK

FUNCTION Holds
VAR_IN_OUT list : ARRAY[*] OF INT; END_VAR
VAR_INPUT index : UDINT; long : ULINT; END_VAR
VAR i : UDINT; passes : INT; END_VAR
    FOR i := 0 TO UPPER_BOUND(list, 1) DO passes := passes + 1; END_FOR;
    PRINT(index >= LOWER_BOUND(list, 1), UPPER_BOUND(list, 1) < long, passes);
END_FUNCTION

FUNCTION Extend VAR_IN_OUT span : TIME; END_VAR span := span + T#1s; END_FUNCTION
FUNCTION Show<T : ANY_INT> : INT VAR_INPUT x : T; END_VAR Show := 1; END_FUNCTION
FUNCTION Show__INT : INT VAR_INPUT x : ANY_INT; END_VAR END_FUNCTION

FUNCTION main
USING Left; USING Right;
VAR
    list : ARRAY[-5..-1] OF INT; long : LTIME; gear : Gear := 7; passes : INT;
    unit : Unit; level : Level; raw : INT := 50;
END_VAR
    PRINT(Port, Shown, T#0.3333333333s, T#0.0000000005s); // CHECK: 502 T#1m30s 0.1 T#333ms333us333ns T#1ns
    Holds(list, 2, 2); // CHECK: TRUE TRUE 0
    Extend(long);
    FOR gear := 5 TO None DO passes := passes + 1; END_FOR;
    PRINT(long, passes, MOVE(EN := FALSE, IN := gear), MAX(EN := FALSE, IN1 := gear, IN2 := gear)); // CHECK: LTIME#1s 0 5 5
    unit();
    PRINT(unit.state, Helper(), Show(INT#1), Left.Secret); // WARNING: INTERNAL // CHECK: Manual 2 1 Secret
    level := raw; // CHECK: where-types-meet.st:[[@LINE]]:5: fault: value 50 is outside 0..10
END_FUNCTION
