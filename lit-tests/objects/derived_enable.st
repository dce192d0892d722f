// A derived body shares its base's ENO, a disabled block sees no edge, and SEL and MUX choose an instance itself.
// RUN: %run %s
FUNCTION_BLOCK Failing ENO := FALSE; END_FUNCTION_BLOCK
FUNCTION_BLOCK Mending EXTENDS Failing
    SUPER();
    IF NOT ENO THEN PRINT('mended'); END_IF;
    ENO := TRUE;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Gated
VAR_INPUT EN : BOOL := TRUE; pulse : BOOL R_EDGE; END_VAR
VAR_OUTPUT ENO : BOOL; count : INT; END_VAR
METHOD PUBLIC Add count := count + 10; END_METHOD
    IF pulse THEN count := count + 1; END_IF;
END_FUNCTION_BLOCK

FUNCTION Zero : INT END_FUNCTION

FUNCTION main
VAR m : Mending; ok : BOOL; g : ARRAY[0..1] OF Gated; END_VAR
    m(ENO => ok);                           // CHECK: mended
    PRINT(ok);                              // CHECK: TRUE
    g[0](EN := FALSE, pulse := TRUE);
    g[0](EN := TRUE, pulse := TRUE);
    SEL(FALSE, g[0], g[Zero()]).Add();
    MUX(Zero(), g[0], g[1]).Add();
    PRINT(g[0].count);                      // CHECK: 21
END_FUNCTION
