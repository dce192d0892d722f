// RUN: %run %s
TYPE Point : STRUCT x, y : INT; END_STRUCT; Light : (Red, Green); Counter : UINT; Digit : INT(0..9); END_TYPE
FUNCTION Larger : ANY_ELEMENTARY VAR_INPUT a, b : ANY_ELEMENTARY; END_VAR IF a > b THEN Larger := a; ELSE Larger := b; END_IF; END_FUNCTION
FUNCTION Factorial<T : ANY_INT> : T VAR_INPUT n : T; END_VAR VAR rest : T := 1; END_VAR
    IF n > 1 THEN rest := Factorial(n - 1); END_IF; Factorial := n * rest;
END_FUNCTION
FUNCTION Scale<R : ANY_REAL, N : ANY_INT> : R VAR_INPUT x : R; by_ : N; END_VAR Scale := x * 0.5 * TO_REAL(by_); END_FUNCTION
FUNCTION Swap<T : ANY> VAR_IN_OUT a, b : T; END_VAR VAR held : T; END_VAR held := a; a := b; b := held; END_FUNCTION
FUNCTION Same : ANY VAR_INPUT x : ANY; END_VAR Same := x; END_FUNCTION
FUNCTION Size : DINT VAR_INPUT x : ANY; END_VAR Size := SIZEOF(x); END_FUNCTION
FUNCTION Twice : ANY_STRING VAR_INPUT s : ANY_STRING; END_VAR Twice := CONCAT(s, s); END_FUNCTION
FUNCTION Count : INT VAR_INPUT bits : ANY_BIT; END_VAR
    WHILE bits <> 0 DO IF (bits AND 1) = 1 THEN Count := Count + 1; END_IF; bits := SHR(bits, 1); END_WHILE;
END_FUNCTION
FUNCTION Double : ANY_MAGNITUDE VAR_INPUT x : ANY_MAGNITUDE; END_VAR Double := x + x; END_FUNCTION
FUNCTION Bounds VAR_INPUT a, b : ANY_NUM; END_VAR VAR_OUTPUT low : ANY_NUM; END_VAR low := MIN(a, b); END_FUNCTION
FUNCTION Describe : STRING VAR_INPUT x : ANY; END_VAR Describe := TO_STRING(x); END_FUNCTION
FUNCTION Sum<T : ANY_NUM> : T VAR_INPUT list : ARRAY[*] OF T; END_VAR VAR i : DINT; END_VAR
    FOR i := LOWER_BOUND(list, 1) TO UPPER_BOUND(list, 1) DO Sum := Sum + list[i]; END_FOR;
END_FUNCTION
FUNCTION Fill VAR_IN_OUT grid : ARRAY[*, *] OF INT; END_VAR VAR i, j : INT; END_VAR
    FOR i := LOWER_BOUND(grid, 1) TO UPPER_BOUND(grid, 1) DO
        FOR j := LOWER_BOUND(grid, 2) TO UPPER_BOUND(grid, 2) DO grid[i, j] := i * 10 + j; END_FOR;
    END_FOR;
END_FUNCTION
FUNCTION Forward VAR_IN_OUT grid : ARRAY[*, *] OF INT; END_VAR Fill(grid); END_FUNCTION
FUNCTION Passed : INT VAR_INPUT list : ARRAY[*] OF INT; END_VAR Passed := Sum(list); END_FUNCTION
FUNCTION Doubled : INT VAR_INPUT copy : ARRAY[*] OF INT; END_VAR VAR_IN_OUT original : ARRAY[*] OF INT; END_VAR
    original[-1] := 0; copy[1] := copy[1] * 2; Doubled := copy[-1] + copy[1];
END_FUNCTION
FUNCTION Ones VAR_OUTPUT list : ARRAY[*] OF INT; END_VAR list[UPPER_BOUND(list, 1)] := 1; END_FUNCTION
FUNCTION_BLOCK Ends VAR_IN_OUT names : ARRAY[*] OF STRING[5]; END_VAR PRINT(names[LOWER_BOUND(names, 1)], UPPER_BOUND(ARR := names, DIM := 1)); END_FUNCTION_BLOCK
FUNCTION main : DINT
VAR
    s : SINT := 100; u : UINT := 7; c : Counter := 9; d : Digit := 9; p : Point := (x := 1); q : Point; r : REAL; l : LINT; a : STRING := 'a'; b : STRING := 'b';
    grid : ARRAY[-1..1, 2..3] OF INT; list : ARRAY[-1..1] OF INT := [1, 2, 3]; reals : ARRAY[1..2] OF REAL := [0.5, 1.0];
    names : ARRAY[3..4] OF STRING[5] := ['x', 'y']; ends : Ends; dimension : INT := 2;
END_VAR
    PRINT(Larger(s, u), Larger(1, 2.5), Larger('a', 'bc'), Larger(T#1s, T#2s), Larger(c, 1), Size(Larger(s, u)), Size(Larger(s, 1))); // CHECK: 100 2.5 bc T#2s 9 4 1
    l := Factorial(20); r := Larger(1.5, 2.5); PRINT(l, Factorial(SINT#6), r, Scale(r, u), Scale(by_ := 4, x := LREAL#0.1)); // CHECK: 2432902008176640000 -48 2.5 8.75 0.2
    Swap(p, q); Swap(a, b); PRINT(p.x, q.x, a, Same(q).x, Same(Green), Same(list)[1], Size(list), Size(d)); // CHECK: 0 1 b 1 Green 3 6 2
    PRINT(Twice(a), Twice('xyz'), Twice("ä"), Count(WORD#16#F0F0), Count(LWORD#7), Double(T#1s), Double(d), Double(s + s)); // CHECK: bb xyzxyz ää 8 3 T#2s 18 -112
    Bounds(a := s, b := 5, low => l); PRINT(l, Describe(Red), Describe(1.5), Describe(TRUE)); // CHECK: 5 Red 1.5 TRUE
    Forward(grid); PRINT(grid[-1, 2], grid[1, 3], Sum(list), Sum(reals), LOWER_BOUND(grid, dimension), UPPER_BOUND(grid, 1)); // CHECK: -8 13 6 1.5 2 1
    Ones(list => list); PRINT(list[1]);                     // CHECK: 1
    list := [1, 2, 3]; PRINT(Passed(list), list[-1]);     // CHECK: 6 1
    ends(names := names);                                   // CHECK: x 4
    r := Double(3); PRINT(r);                               // CHECK: 6.0
    PRINT(Doubled(list, list), list[-1], list[1]);          // CHECK: 7 0 3
    NarrowResults();
END_FUNCTION

FUNCTION SumWithItself : ANY_NUM
VAR_INPUT value : ANY_NUM; END_VAR
    SumWithItself := value + value;
END_FUNCTION
FUNCTION WideSum : DINT
VAR_IN_OUT data : ARRAY[*] OF INT; END_VAR
VAR i : DINT; END_VAR
    FOR i := LOWER_BOUND(data, 1) TO UPPER_BOUND(data, 1) DO WideSum := WideSum + data[i]; END_FOR;
END_FUNCTION
FUNCTION NarrowResults
VAR samples : ARRAY[5..7] OF INT := [50, 60, 70]; END_VAR
    PRINT(SumWithItself(SINT#100), SumWithItself(REAL#1.25), WideSum(samples)); // CHECK: -56 2.5 180
END_FUNCTION
