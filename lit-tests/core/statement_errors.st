// RUN: %S/../expect-errors %s
TYPE Mode : (Idle, Run); Digit : INT(0..9); END_TYPE
VAR_GLOBAL CONSTANT TOP : INT := 5; ROW : ARRAY[1..2] OF INT := [1, 2]; END_VAR
VAR_GLOBAL level : INT; END_VAR
FUNCTION Inc VAR_IN_OUT x : INT; END_VAR END_FUNCTION
FUNCTION Two : INT VAR_INPUT a, b : INT; END_VAR VAR_OUTPUT o : INT; END_VAR END_FUNCTION
FUNCTION Text VAR_IN_OUT s : STRING[10]; END_VAR END_FUNCTION
FUNCTION Take VAR_INPUT d : Digit; END_VAR END_FUNCTION
FUNCTION_BLOCK Block
VAR_INPUT i : INT; END_VAR VAR_OUTPUT o : INT; END_VAR VAR hidden : INT; END_VAR VAR_TEMP scratch : INT; END_VAR
VAR_EXTERNAL CONSTANT level : INT; END_VAR
    level := 1;                             // ERROR
END_FUNCTION_BLOCK
FUNCTION_BLOCK Borrower VAR_IN_OUT x : INT; END_VAR END_FUNCTION_BLOCK
FUNCTION Externals
VAR_EXTERNAL
    level : DINT;                           // ERROR
    absent : INT;                           // ERROR
    TOP : INT;
END_VAR
    TOP := 1;                               // ERROR
END_FUNCTION
FUNCTION main : DINT
VAR i : INT; d : DINT; r : REAL; b : Block; m : Mode; s : STRING; digit : Digit; w : WORD; ok : BOOL; q : Borrower; END_VAR
    TOP := 1;                               // ERROR: constant
    ROW[1] := 1;                            // ERROR: constant
    Inc(TOP);                               // ERROR
    Two(a := 1, b := 2, o => TOP);          // ERROR
    Inc(1);                                 // ERROR
    Inc(i + 1);                             // ERROR
    Inc(d);                                 // ERROR
    Inc(digit);                             // ERROR
    Inc(b.o);                               // ERROR
    Inc();                                  // ERROR
    Text(s);                                // ERROR
    q();                                    // ERROR
    i := q.x;                               // ERROR
    i := Inc(i);                            // ERROR
    i := Two(1);                            // ERROR
    i := Two(1, 2, i, 4);                   // ERROR
    i := Two(a := 1, a := 2);               // ERROR
    i := Two(a := 1, c := 2);               // ERROR
    i := Two(a := 1, o := 2);               // ERROR
    i := Two(a => i);                       // ERROR
    i := Two(a := 1, o => w);               // ERROR
    i := Two(d, 1);                         // ERROR
    Two := 1;                               // ERROR
    b.o := 1;                               // ERROR
    i := b.hidden;                          // ERROR
    i := b.scratch;                         // ERROR
    Block(i := 1);                          // ERROR
    i := b(i := 1);                         // ERROR
    b(EN := 5);                             // ERROR
    i();                                    // ERROR
    EXIT;                                   // ERROR
    CONTINUE;                               // ERROR
    FOR i := 1 TO 3 DO i := 2; END_FOR;     // ERROR: control
    FOR i := 1 TO 3 DO Inc(i); END_FOR;     // ERROR: control
    FOR i := 1 TO 3 DO b(o => i); END_FOR;  // ERROR: control
    FOR i := 1 TO 3 DO FOR i := 1 TO 2 DO END_FOR; END_FOR; // ERROR: control
    FOR i := 1 TO 3 BY TOP - 5 DO END_FOR;  // ERROR: step
    FOR r := 1 TO 3 DO END_FOR;             // ERROR
    FOR i := 1 TO 2.5 DO END_FOR;           // ERROR
    FOR i := 1 TO 40000 DO END_FOR;         // ERROR
    FOR i := 1 TO d DO END_FOR;             // ERROR
    FOR digit := 0 TO 10 DO END_FOR;        // ERROR
    WHILE i DO END_WHILE;                   // ERROR: BOOL
    REPEAT UNTIL w END_REPEAT;              // ERROR: BOOL
    CASE r OF 1: ; END_CASE;                // ERROR
    CASE i OF 1: ; 1: ; END_CASE;           // ERROR
    CASE i OF 1..5: ; TOP: ; END_CASE;      // ERROR
    CASE i OF 5..1: ; END_CASE;             // ERROR
    CASE i OF level: ; END_CASE;            // ERROR: constant
    CASE i OF 40000: ; END_CASE;            // ERROR
    CASE m OF 0: ; END_CASE;                // ERROR
    CASE i OF Idle: ; END_CASE;             // ERROR
    i := i / 0;                             // ERROR: zero
    i := i MOD (TOP - 5);                   // ERROR: zero
    i := DIV(i, 0);                         // ERROR: zero
    i := ROW[TOP];                          // ERROR
    i := ROW[1, 1];                         // ERROR
    digit := TOP * 2;                       // ERROR
    Take(10);                               // ERROR
    r := r MOD 2.0;                         // ERROR
    ok := ok + ok;                          // ERROR
    ok := 2;                                // ERROR
    ok := NOT i;                            // ERROR
    i := i AND 1;                           // ERROR
    w := -w;                                // ERROR
    s := s + s;                             // ERROR
    ok := s = 1;                            // ERROR
    ok := w = i;                            // ERROR
    PRINT(b);                               // ERROR
    i = 1;                                  // ERROR: :=
    w.%B1;                                  // WARNING
END_FUNCTION
