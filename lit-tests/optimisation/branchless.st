// Relay logic has no jump, and gives what it would with jumps.
// RUN: %run %s
// RUN: %ferrule build %s --emit llvm-ir -o - --target x86_64-linux-gnu | FileCheck %s --check-prefix=IR
// RUN: %ferrule build %s --emit llvm-ir -o - --target thumbv7em-none-eabihf | FileCheck %s --check-prefix=IR

// IR-LABEL: define {{.*}}@st_Rungs__call
// IR-NOT: {{br |switch }}
// IR: ret void
FUNCTION_BLOCK Rungs
VAR_INPUT a, b, c : BOOL; level : INT; END_VAR
VAR_OUTPUT seal, latch, first, second, high : BOOL; bits : BYTE; END_VAR
    seal := (a AND b OR seal) AND NOT (c AND level > 5 OR bits.7);
    IF a AND NOT b THEN latch := TRUE; ELSIF b OR c THEN latch := FALSE; END_IF;
    IF a THEN
        first := NOT first;
        IF first THEN second := c; END_IF;
    ELSE
        bits.0 := second;
    END_IF;
    IF level > 6 THEN high := TRUE; ELSIF level < 2 THEN high := FALSE; END_IF;
END_FUNCTION_BLOCK

// A store that the source skips could undo one by an interrupt, so a global that C can see gets none.
// IR-LABEL: define {{.*}}@st_Acknowledge
// IR: br i1
VAR_GLOBAL event : BOOL; END_VAR
FUNCTION Acknowledge
VAR_INPUT seen : BOOL; END_VAR
    IF seen THEN event := FALSE; END_IF;
END_FUNCTION

// What is skipped still cannot fault.
FUNCTION Guarded : BOOL
VAR_INPUT i, divisor : INT; p : REF_TO BOOL; END_VAR
VAR list : ARRAY[1..2] OF BOOL := [TRUE, TRUE]; END_VAR
    Guarded := i <= 2 AND list[i] OR divisor <> 0 AND 10 / divisor > 1 OR p <> NULL AND p^;
    IF i <= 2 THEN list[i] := FALSE; END_IF;
END_FUNCTION

FUNCTION main
VAR rungs : Rungs; pattern : BYTE; i : INT; END_VAR
    FOR i := 0 TO 7 DO
        pattern := INT_TO_BYTE(3 * i);
        rungs(a := pattern.0, b := pattern.1, c := pattern.2, level := i);
        PRINT(rungs.seal, rungs.latch, rungs.first, rungs.second, rungs.bits, rungs.high);
    END_FOR;
    // CHECK: FALSE FALSE FALSE FALSE 0 FALSE
    // CHECK: TRUE FALSE TRUE FALSE 0 FALSE
    // CHECK: TRUE FALSE TRUE FALSE 0 FALSE
    // CHECK: TRUE TRUE FALSE FALSE 0 FALSE
    // CHECK: TRUE FALSE FALSE FALSE 0 FALSE
    // CHECK: TRUE FALSE TRUE TRUE 0 FALSE
    // CHECK: TRUE FALSE TRUE TRUE 1 FALSE
    // CHECK: FALSE TRUE FALSE TRUE 1 TRUE
    PRINT(Guarded(30000, 0, NULL), Guarded(2, 0, NULL)); // CHECK: FALSE TRUE
END_FUNCTION
