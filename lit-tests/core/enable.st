// RUN: %run %s
FUNCTION Half : INT VAR_INPUT x : INT; END_VAR VAR_OUTPUT rest : INT; END_VAR
    PRINT('called');
    IF x < 0 THEN ENO := FALSE; RETURN; END_IF;
    Half := x / 2; rest := x MOD 2;
END_FUNCTION
FUNCTION Declared : INT VAR_INPUT EN : BOOL := TRUE; x : INT; END_VAR VAR_OUTPUT ENO : BOOL; END_VAR
    Declared := x;
END_FUNCTION
FUNCTION_BLOCK Count
VAR_INPUT fail : BOOL; END_VAR VAR_OUTPUT n : INT; END_VAR
METHOD PUBLIC Clear : BOOL n := 0; Clear := TRUE; END_METHOD
    n := n + 1;
    IF fail THEN ENO := FALSE; END_IF;
END_FUNCTION_BLOCK
FUNCTION_BLOCK Edges
VAR_INPUT up : BOOL R_EDGE; down : BOOL F_EDGE; END_VAR VAR_OUTPUT ups, downs : INT; END_VAR
    IF up AND up THEN ups := ups + 1; END_IF;
    IF down THEN downs := downs + 1; END_IF;
END_FUNCTION_BLOCK
FUNCTION main : DINT
VAR ok : BOOL; x : INT := 7; rest : INT := 9; c : Count; off : BOOL; zero : INT; e : Edges; s : STRING := 'old'; END_VAR
    x := Half(EN := TRUE, x := 9, rest => rest, ENO => ok); // CHECK: called
    PRINT(x, rest, ok);                                     // CHECK: 4 1 TRUE
    Half(EN := off, x := 8, rest => rest, ENO => ok); PRINT(rest, ok); // CHECK: 1 FALSE
    ok := TRUE; Half(x := -1, ENO => ok);                   // CHECK: called
    PRINT(ok, Half(EN := off, x := 8));                     // CHECK: FALSE 0
    PRINT(Declared(x := 3, ENO => ok), ok, Declared(EN := off, x := 3, ENO => ok), ok); // CHECK: 3 TRUE 0 FALSE
    c(EN := off, ENO => ok); PRINT(c.n, ok);                // CHECK: 0 FALSE
    c(ENO => ok); PRINT(c.n, ok, c.ENO);                    // CHECK: 1 TRUE TRUE
    c(fail := TRUE, NOT ENO => ok); PRINT(c.n, ok, c.ENO);  // CHECK: 2 TRUE FALSE
    c(fail := FALSE, ENO => ok); PRINT(c.n, ok);            // CHECK: 3 TRUE
    c.Clear(EN := off, ENO => ok); PRINT(c.n, ok);          // CHECK: 3 FALSE
    PRINT(ADD(EN := TRUE, IN1 := 1, IN2 := 2, ENO => ok), ok); // CHECK: 3 TRUE
    x := DIV(EN := zero <> 0, IN1 := x, IN2 := zero, ENO => ok); PRINT(ok); // CHECK: FALSE
    PRINT(INT_TO_REAL(EN := TRUE, IN := 2, ENO => ok), ok, LEN(CONCAT(EN := off, IN1 := s, IN2 := s))); // CHECK: 2.0 TRUE 0
    e(up := TRUE, down := TRUE); e(); PRINT(e.ups, e.downs, e.up); // CHECK: 1 0 TRUE
    e(up := FALSE, down := FALSE); e(); e.up := TRUE; e(); PRINT(e.ups, e.downs); // CHECK: 2 1
END_FUNCTION
