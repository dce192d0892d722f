// Checks that are made once, before a loop, leave the fault where it was.
// RUN: %fault %s --allow W0812
// RUN: %ferrule build %s --allow W0812 --emit llvm-ir -o - --target x86_64-linux-gnu | FileCheck %s --check-prefix=IR

// A WHILE that counts is vectorised as a FOR is.
// IR-LABEL: define {{.*}}@st_Window
// IR: add <{{[0-9]+}} x i32>
FUNCTION Window : DINT
VAR_IN_OUT list : ARRAY[1..100] OF DINT; END_VAR
VAR_INPUT i, last : DINT; END_VAR
    WHILE i < last DO Window := Window + list[i]; i := i + 1; END_WHILE;
END_FUNCTION

// A small function over an ARRAY[*] is inlined, and so loses its checks and its copy of the array.
// IR-LABEL: define {{.*}}@st_Spread
// IR-NOT: {{call .*@(st_|ferrule_fault|llvm.mem)}}
// IR: {{^}}}
FUNCTION Spread : DINT
VAR_IN_OUT list : ARRAY[1..100] OF DINT; END_VAR
    Spread := Total(list);
END_FUNCTION

FUNCTION Total : DINT
VAR_INPUT list : ARRAY[*] OF DINT; END_VAR
VAR i : DINT; END_VAR
    FOR i := LOWER_BOUND(list, 1) TO UPPER_BOUND(list, 1) DO Total := Total + Square(list[i]); END_FOR;
END_FUNCTION

FUNCTION Square : DINT VAR_INPUT x : DINT; END_VAR Square := x * x; END_FUNCTION

// A head that wraps by itself is checked before the loop, so the quick copy is one block.
// IR-LABEL: define {{.*}}@st_Ring__call
// IR: !prof
// IR: [[PASS:[0-9]+]]: {{.*}}; preds = {{.*}}%[[PASS]]{{(,|$)}}
FUNCTION_BLOCK Ring
VAR_INPUT head, count : INT; END_VAR
VAR_OUTPUT slots : ARRAY[0..9] OF INT; END_VAR
VAR i : INT; END_VAR
    FOR i := 1 TO count DO
        slots[head] := i;
        head := head + 1;
        IF head > 9 THEN head := 0; END_IF;
    END_FOR;
END_FUNCTION_BLOCK

// Here the index is in range only under its conditions, so the store must keep its jump.
FUNCTION_BLOCK Tally
VAR_INPUT codes : ARRAY[1..4] OF DINT := [3, 2000000000, -2000000000, 9]; END_VAR
VAR_OUTPUT seen : ARRAY[0..9] OF BOOL; END_VAR
VAR i, k : DINT; END_VAR
    FOR i := 1 TO 4 DO
        k := codes[i];
        IF k >= 0 THEN IF k <= 9 THEN seen[k] := TRUE; END_IF; END_IF;
        k := 0;
    END_FOR;
END_FUNCTION_BLOCK

FUNCTION main
VAR list : ARRAY[1..100] OF DINT := [100(2)]; ring : Ring; tally : Tally; small : SINT := 120; passes : INT; END_VAR
    PRINT(Window(list, 1, 101), Window(list, 500, 500), Spread(list)); // CHECK: 200 0 400
    PRINT(list[LIMIT(1, list[1] MOD -128, 9)]); // CHECK: 2
    // This counter wraps, so the loop cannot be counted.
    WHILE small <= 127 DO passes := passes + 1; IF passes = 20 THEN EXIT; END_IF; small := small + 1; END_WHILE;
    PRINT(passes, small); // CHECK: 20 -117
    tally();
    PRINT(tally.seen[3], tally.seen[4]); // CHECK: TRUE FALSE
    ring(head := 8, count := 13);
    PRINT(ring.head, ring.slots[0], ring.slots[1]); // CHECK: 1 13 4
    ring(head := 10, count := 0);
    ring(count := 1); // CHECK: hoisted_checks.st:40:15: fault: index 10 is outside 0..9
END_FUNCTION
