// RUN: %S/../expect-errors %s
TYPE Light : (Red, Green); Point : STRUCT x : INT; END_STRUCT; Named : INT (One := 1); END_TYPE
FUNCTION Pair : ANY_INT VAR_INPUT a, b : ANY_INT; END_VAR Pair := a; END_FUNCTION
FUNCTION Signed VAR_INPUT a : ANY_SIGNED; END_VAR END_FUNCTION
FUNCTION Unsigned VAR_INPUT a : ANY_UNSIGNED; END_VAR END_FUNCTION
FUNCTION Fraction VAR_INPUT a : ANY_REAL; END_VAR END_FUNCTION
FUNCTION Letter VAR_INPUT a : ANY_CHAR; END_VAR END_FUNCTION
FUNCTION Text VAR_INPUT a : ANY_CHARS; END_VAR END_FUNCTION
FUNCTION Day VAR_INPUT a : ANY_DATE; END_VAR END_FUNCTION
FUNCTION Span VAR_INPUT a : ANY_DURATION; END_VAR END_FUNCTION
FUNCTION Plain VAR_INPUT a : ANY_ELEMENTARY; END_VAR END_FUNCTION
FUNCTION Bits VAR_INPUT a : ANY_BIT; END_VAR END_FUNCTION
FUNCTION Derived VAR_INPUT a : ANY_DERIVED; END_VAR END_FUNCTION
FUNCTION Unused : INT VAR_INPUT a : ANY_INT; END_VAR
    Unused := missing;                      // ERROR
END_FUNCTION
FUNCTION Wrong : INT VAR_INPUT a : ANY_INT; END_VAR
    Wrong := 'text';                        // ERROR
END_FUNCTION
FUNCTION Open VAR_IN_OUT a : ARRAY[*] OF INT; END_VAR
    PRINT(UPPER_BOUND(a, 2));               // ERROR
    PRINT(SIZEOF(a));                       // ERROR
END_FUNCTION
FUNCTION main : DINT
VAR
    i : INT; u : UINT; ul : ULINT; w : WORD; r : REAL; s : STRING; ws : WSTRING; c : CHAR; p : Point; t : TIME; d : DATE; n : Named;
    grid : ARRAY[1..2, 1..2] OF INT; reals : ARRAY[1..2] OF REAL; below : ARRAY[-1..1] OF INT; timer : TON; l : LINT;
END_VAR
    Signed(i); Unsigned(u); Unsigned(5); Fraction(r); Letter(c); Letter('x'); Text(c); Text(ws); Day(d); Day(LD#2024-01-01); Day(TOD#01:00:00);
    Span(t); Plain(w); Bits(TRUE); Bits(16#FF); Derived(p); Derived(grid); Derived(Red); Wrong(i); Wrong(u);
    Signed(u);                              // ERROR: ANY_SIGNED
    Unsigned(i);                            // ERROR: ANY_UNSIGNED
    Unsigned(-1);                           // ERROR
    Fraction(l);                            // ERROR: ANY_REAL
    Letter(s);                              // ERROR: ANY_CHAR
    Day(t);                                 // ERROR: ANY_DATE
    Span(d);                                // ERROR: ANY_DURATION
    Plain(p);                               // ERROR: ANY_ELEMENTARY
    Plain(Red);                             // ERROR: ANY_ELEMENTARY
    Bits(i);                                // ERROR: ANY_BIT
    Derived(s);                             // ERROR: ANY_DERIVED
    Pair(i, ul);                            // ERROR
    Pair(i, 1.5);                           // ERROR
    i := Pair(l, l);                        // ERROR
    Open(grid);                             // ERROR
    Open(reals);                            // ERROR
    Open(i);                                // ERROR
    PRINT(LOWER_BOUND(i, 1));               // ERROR
    PRINT(SHL(i, 1));                       // ERROR
    PRINT(SHL(w, r));                       // ERROR
    PRINT(SQRT(w));                         // ERROR
    PRINT(ADD(w, w));                       // ERROR
    PRINT(ADD(i));                          // ERROR
    PRINT(SUB(i, i, i));                    // ERROR
    PRINT(NE(i, i, i));                     // ERROR
    PRINT(ADD(IN1 := i, IN3 := i));         // ERROR
    PRINT(MAX(i, s));                       // ERROR
    PRINT(MAX(p, p).x);                     // ERROR
    PRINT(SEL(i, 1, 2));                    // ERROR
    PRINT(LIMIT(MN := 1, IN := 2, MAX := 3)); // ERROR
    PRINT(MUX(2, 1, 2));                    // WARNING
    PRINT(CONCAT(s, ws));                   // ERROR
    PRINT(CONCAT(s, 1));                    // ERROR
    PRINT(FIND(ws, 'a'));                   // ERROR
    PRINT(s = ws);                          // ERROR
    PRINT(LEN(i));                          // ERROR
    PRINT(s[0]);                            // ERROR
    PRINT(s[81]);                           // ERROR
    PRINT(TRUNC(s));                        // ERROR
    PRINT(INT_TO_REAL(l));                  // ERROR
    PRINT(TO_INT(p));                       // ERROR
    PRINT(TIME_TO_DATE(t));                 // ERROR
    PRINT(t + 1);                           // ERROR
    PRINT(t * t);                           // ERROR
    PRINT(d + d);                           // ERROR
    PRINT(t < d);                           // ERROR
    PRINT(ADD_TIME(d, t));                  // ERROR
    PRINT(p = p);                           // ERROR
    timer(IN := TRUE, PT := 100);           // ERROR
    timer.Q := TRUE;                        // ERROR
    ASSERT_TRUE(TRUE);                      // ERROR
    u := LOWER_BOUND(below, 1);             // ERROR: does not fit
END_FUNCTION

TYPE Counter : UINT; Level : INT(0..9); END_TYPE
FUNCTION Whole : BOOL VAR_INPUT x : ANY_INT; END_VAR Whole := x > 0; END_FUNCTION
FUNCTION Size : BOOL VAR_INPUT x : ANY_MAGNITUDE; END_VAR Size := x = x; END_FUNCTION
FUNCTION Own : DINT VAR_INPUT x : ANY_DERIVED; END_VAR Own := SIZEOF(x); END_FUNCTION
FUNCTION Membership : DINT
VAR c : Counter; l : Level; e : Light; w : WORD; t : TIME; d : DATE; ok : BOOL; END_VAR
    ok := Whole(c) AND Whole(l) AND Size(t) AND Size(c) AND Own(e) = 4;
    ok := Whole(w);                 // ERROR: ANY_INT
    ok := Whole(e);                 // ERROR
    ok := Size(d);                  // ERROR: ANY_MAGNITUDE
    Membership := Own(c);                 // ERROR
    Membership := ABS('text');            // ERROR
END_FUNCTION
