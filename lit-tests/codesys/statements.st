// RUN: %run %s --dialect codesys
FUNCTION Split
VAR_INPUT value : INT := 57; END_VAR
VAR_OUTPUT tens, ones : INT; END_VAR
    tens := value / 10;
    ones := value MOD 10;
END_FUNCTION

FUNCTION main
VAR lamp, pressed : BOOL; a, b : INT; latch : SR; parts : CTU; END_VAR
    lamp S= pressed;
    PRINT(lamp); // CHECK: FALSE
    lamp S= NOT pressed;
    lamp R= pressed;
    PRINT(lamp); // CHECK: TRUE
    lamp R= lamp;
    a := b := 3;
    IF (pressed := a = b) THEN PRINT(lamp, pressed, a); END_IF // CHECK: FALSE TRUE 3
    Split(value := , tens => , ones => b);
    PRINT(a, b); // CHECK: 3 7
    Split(42, a, b);
    PRINT(a, b); // CHECK: 4 2
    latch(SET1 := TRUE, RESET := FALSE, Q1 => );
    parts(CU := TRUE, RESET := FALSE, PV := 1,);
    PRINT(latch.Q1, parts.Q); // CHECK: TRUE TRUE
END_FUNCTION
