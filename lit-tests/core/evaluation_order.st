// RUN: %run %s
TYPE Pair : STRUCT a, b : DINT; END_STRUCT; END_TYPE
VAR_GLOBAL trail : LINT; g : DINT; text : STRING; pair : Pair; list : ARRAY[0..9] OF DINT; END_VAR
FUNCTION N : DINT VAR_INPUT x : DINT; END_VAR trail := trail * 10 + x; N := x; END_FUNCTION
FUNCTION B : BOOL VAR_INPUT x : DINT; result : BOOL; END_VAR N(x); B := result; END_FUNCTION
FUNCTION Taken : LINT Taken := trail; trail := 0; END_FUNCTION
FUNCTION Bump : DINT g := g + 1; Bump := g; END_FUNCTION
FUNCTION Spoil : STRING text := 'new'; pair.a := 99; Spoil := '!'; END_FUNCTION
FUNCTION Sub2 : DINT VAR_INPUT x, y : DINT; END_VAR Sub2 := x - y; END_FUNCTION
FUNCTION First : STRING VAR_INPUT x, y : STRING; END_VAR First := x; END_FUNCTION
FUNCTION Member : DINT VAR_INPUT p : Pair; y : STRING; END_VAR Member := p.a; END_FUNCTION
FUNCTION Snapshot : DINT VAR_INPUT p : Pair; END_VAR pair.a := 7; Snapshot := p.a; END_FUNCTION
FUNCTION Swapped : Pair VAR_INPUT p : Pair; END_VAR Swapped.a := p.b; Swapped.b := p.a; END_FUNCTION
FUNCTION FromGlobal : Pair FromGlobal.a := pair.b; FromGlobal.b := pair.a; END_FUNCTION
FUNCTION Through : Pair VAR_IN_OUT p : Pair; END_VAR Through.a := p.b; Through.b := p.a; END_FUNCTION
FUNCTION Both : DINT VAR_IN_OUT x, y : DINT; END_VAR x := 1; y := 2; g := g + 1; Both := x; END_FUNCTION
FUNCTION Late : DINT VAR_OUTPUT o : DINT; END_VAR o := 50; Late := g; END_FUNCTION
FUNCTION Inc : DINT VAR_IN_OUT x : DINT; END_VAR x := x + 1; Inc := x; END_FUNCTION
FUNCTION_BLOCK Keep VAR_INPUT x, y : DINT; END_VAR VAR_OUTPUT o : DINT; END_VAR o := x * 10 + y; END_FUNCTION_BLOCK
FUNCTION main : DINT
VAR x : DINT; ok : BOOL; keeps : ARRAY[0..3] OF Keep; k : Keep; words : ARRAY[0..3] OF WORD; grid : ARRAY[0..3, 0..3] OF DINT; END_VAR
    x := N(1) + N(2) * N(3);                PRINT(Taken()); // CHECK: 123
    x := Sub2(y := N(1), x := N(2));        PRINT(Taken(), x); // CHECK: 12 1
    x := SUB(IN2 := N(1), IN1 := N(2));     PRINT(Taken(), x); // CHECK: 12 1
    x := LIMIT(MX := N(3), IN := N(2), MN := N(1)); PRINT(Taken()); // CHECK: 321
    x := SEL(B(1, TRUE), N(2), N(3));       PRINT(Taken()); // CHECK: 123
    x := MUX(N(1), N(2), N(3), N(4));       PRINT(Taken(), x); // CHECK: 1234 3
    ok := GT(N(1), N(2), N(3));             PRINT(Taken()); // CHECK: 123
    ok := B(1, FALSE) AND B(2, TRUE);       PRINT(Taken()); // CHECK: 1
    ok := B(1, TRUE) OR B(2, TRUE);         PRINT(Taken()); // CHECK: 1
    ok := B(1, TRUE) XOR B(2, TRUE);        PRINT(Taken()); // CHECK: 12
    ok := B(1, FALSE) & B(2, TRUE) OR B(3, FALSE); PRINT(Taken()); // CHECK: 13
    ok := B(1, FALSE) AND_THEN B(2, TRUE) OR_ELSE B(3, TRUE); PRINT(Taken()); // CHECK: 13
    x := N(1) * 0; ok := B(2, TRUE) AND FALSE; PRINT(Taken()); // CHECK: 12
    x := grid[N(1), N(2)];                  PRINT(Taken()); // CHECK: 12
    words[N(1)].3 := TRUE;                  PRINT(Taken(), words[1]); // CHECK: 1 8
    keeps[N(1)](x := N(2), y := N(3), o => x); PRINT(Taken(), x); // CHECK: 123 23
    Inc(list[N(4)]);                        PRINT(Taken(), list[4]); // CHECK: 4 1
    CASE N(3) OF 1: ; 2, 4..9: ; END_CASE;  PRINT(Taken()); // CHECK: 3
    FOR x := N(1) TO N(6) BY N(2) DO ; END_FOR; PRINT(Taken()); // CHECK: 162
    x := 11;
    PRINT(x <= 9 AND list[x] = 0);          // CHECK: FALSE

    // An operand keeps the value that it had when its turn came.
    g := 1; PRINT(g + Bump(), g, Bump(), g);    // CHECK: 3 2 3 3
    g := 1; PRINT(Sub2(g, Bump()));             // CHECK: -1
    x := 1; PRINT(x + Inc(x) + x);              // CHECK: 5
    g := 1; k(x := g, y := Bump()); PRINT(k.o); // CHECK: 12
    text := 'old'; PRINT(CONCAT(text, Spoil()));    // CHECK: old!
    text := 'old'; PRINT(First(text, Spoil()));     // CHECK: old
    text := 'old'; PRINT(text, Spoil(), text);      // CHECK: old ! new
    text := '!'; PRINT(text = Spoil());             // CHECK: TRUE
    pair.a := 1; PRINT(Member(pair, Spoil()));      // CHECK: 1

    // Inputs, results and outputs are copies, whatever else names the same variable.
    pair.a := 1; PRINT(Snapshot(pair));                 // CHECK: 1
    pair := (a := 1, b := 2);
    pair := Swapped(pair); PRINT(pair.a, pair.b);       // CHECK: 2 1
    pair := FromGlobal(); PRINT(pair.a, pair.b);        // CHECK: 1 2
    pair := Through(pair); PRINT(pair.a, pair.b);       // CHECK: 2 1
    pair := (a := pair.b, b := pair.a); PRINT(pair.a, pair.b); // CHECK: 1 2
    PRINT(Both(x, x), Both(g, x), Both(g, g));          // CHECK: 2 2 3
    g := 4; PRINT(Late(o => g), g);                     // CHECK: 4 50
    k(x := 1, y := 2); k(x := k.y, y := k.x); PRINT(k.o); // CHECK: 21
END_FUNCTION
