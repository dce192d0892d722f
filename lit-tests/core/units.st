// RUN: %run %s
TYPE Point : STRUCT x : INT := 1; y : INT := 2; END_STRUCT; Row : ARRAY[1..3] OF INT := [7, 8, 9]; END_TYPE
VAR_GLOBAL total : DINT := 5; shared : Counter := (by_ := 3); END_VAR
VAR_GLOBAL CONSTANT PRIMES : Row := [2, 3, 5]; ORIGIN : Point := (x := 4); END_VAR
FUNCTION Fib : DINT VAR_INPUT n : DINT; END_VAR
    IF n < 2 THEN Fib := n; ELSE Fib := Fib(n - 1) + Fib(n := n - 2); END_IF;
END_FUNCTION
FUNCTION Reverse : STRING VAR_INPUT s : STRING; END_VAR
    IF s <> '' THEN Reverse := CONCAT(Reverse(RIGHT(s, LEN(s) - 1)), LEFT(s, 1)); END_IF;
END_FUNCTION
FUNCTION Fresh : INT VAR c : Counter; r : Row; END_VAR VAR_TEMP t : INT := 4; END_VAR
    c(); c(); r[1] := r[1] + 1; t := t + 1; Fresh := c.count * 100 + r[1] * 10 + t;
END_FUNCTION
FUNCTION Untouched : Point END_FUNCTION
FUNCTION Rows : Row Rows[2] := 0; END_FUNCTION
FUNCTION Defaults : STRING VAR_INPUT s : STRING := 'x'; p : Point := (y := 5); r : Row; END_VAR
    Defaults := CONCAT(s, TO_STRING(p.x), TO_STRING(p.y), TO_STRING(r[3]));
END_FUNCTION
FUNCTION Scribble : INT VAR_INPUT r : Row; s : STRING; END_VAR r[1] := 0; s := 'z'; Scribble := r[1] + r[2]; END_FUNCTION
FUNCTION Divide : BOOL VAR_INPUT a, b : INT; END_VAR VAR_OUTPUT q : INT := -1; odd : BOOL; END_VAR
    IF b = 0 THEN RETURN; END_IF;
    q := a / b; odd := q MOD 2 = 1; Divide := TRUE;
END_FUNCTION
FUNCTION_BLOCK Counter
VAR_INPUT by_ : INT := 1; END_VAR VAR_OUTPUT count : INT; END_VAR
    count := count + by_;
END_FUNCTION_BLOCK
FUNCTION_BLOCK Outer
VAR_IN_OUT target : INT; counter : Counter; END_VAR
VAR_EXTERNAL total : DINT; END_VAR VAR_EXTERNAL CONSTANT PRIMES : Row; END_VAR
VAR CONSTANT TWO : INT := 2; END_VAR VAR inner : Counter := (by_ := TWO); END_VAR VAR_TEMP p : Point; END_VAR
    inner(); counter(by_ := 10); p.x := p.x + 1;
    target := target + inner.count + p.x; total := total + PRIMES[TWO];
END_FUNCTION_BLOCK
FUNCTION Peek : INT VAR_INPUT c : Counter; END_VAR Peek := c.count; END_FUNCTION
PROGRAM Tally
VAR_INPUT n : INT; END_VAR VAR_OUTPUT sum : INT; END_VAR
    sum := sum + n;
END_PROGRAM
FUNCTION main : DINT
VAR r : Row; s : STRING := 'keep'; q : INT := 9; wide : LREAL; even : BOOL; o : Outer; c, copy : Counter; own : Tally;
    sized : ARRAY[1..PRIMES[3] + ORIGIN.x] OF BYTE;
END_VAR
    PRINT(Fib(15), Reverse('stressed'), Fresh(), Fresh());  // CHECK: 610 desserts 285 285
    PRINT(Untouched().y, Rows()[1], Rows()[2], SIZEOF(sized)); // CHECK: 2 7 0 9
    PRINT(Defaults(), Defaults(s := 'y'), Defaults(p := ORIGIN, r := PRIMES)); // CHECK: x159 y159 x425
    PRINT(Scribble(r, s), r[1], s, Scribble(PRIMES, 'literal'), PRIMES[1]); // CHECK: 8 7 keep 3 2
    PRINT(Divide(a := 1, b := 0, q => q), q);               // CHECK: FALSE -1
    Divide(a := 9, b := 3, q => wide, NOT odd => even); PRINT(wide, even); // CHECK: 3.0 FALSE
    Divide(8, 2, q, even); PRINT(q, even);                  // CHECK: 4 FALSE
    PRINT(Divide(8, 4), Divide(8, 4, q => q), q);           // CHECK: TRUE TRUE 2
    q := 0; o(target := q, counter := c); o(q, c);
    PRINT(q, c.count, total, Peek(c));                      // CHECK: 10 20 11 20
    c.by_ := 5; c(); PRINT(c.by_, c.count);                 // CHECK: 5 25
    copy := c; copy(); PRINT(c.count, copy.count);          // CHECK: 25 30
    shared(); shared(); PRINT(shared.count);                // CHECK: 6
    Tally(n := 2); Tally(); Tally.n := 1; Tally(sum => q); own(n := 7);
    PRINT(Tally.sum, q, own.sum);                           // CHECK: 5 5 7
    StateAcrossCalls();
END_FUNCTION

function StateAcrossCalls
var first, second : Accumulator; level : INT := 84; rest : INT := 33; got : DINT; end_var
    FIRST(amount := 5);
    first();
    second(amount := 1, total => got);
    PRINT(first.total, got);                            // CHECK: 110 101
    PRINT(Summed(500), Summed(1));                        // CHECK: 500 1
    Halve(value := level, remainder => rest);
    PRINT(level, rest);                                 // CHECK: 42 0
    PRINT(Scale(gain := 3, raw := 2), Scale(raw := 2)); // CHECK: 6 20
end_function

FUNCTION_BLOCK Accumulator
VAR_INPUT amount : DINT; END_VAR
VAR_OUTPUT total : DINT := 100; END_VAR
VAR_TEMP scratch : DINT; END_VAR
    scratch := scratch + amount;
    total := total + scratch;
END_FUNCTION_BLOCK

FUNCTION Summed : DINT
VAR_INPUT amount : DINT; END_VAR
VAR sum : DINT; END_VAR
    sum := sum + amount;
    Summed := sum;
END_FUNCTION

FUNCTION Halve
VAR_IN_OUT value : INT; END_VAR
VAR_OUTPUT remainder : INT; END_VAR
    IF value MOD 2 = 1 THEN remainder := 1; END_IF;
    value := value / 2;
END_FUNCTION

FUNCTION Scale : DINT
VAR_INPUT raw : DINT; gain : DINT := 10; END_VAR
    Scale := raw * gain;
END_FUNCTION
