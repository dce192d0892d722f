// RUN: %run %s
TYPE
    Hertz : REAL := 50.0; Mains : Hertz; Us : Mains := 60.0; Span : INT(5..9); Unit : STRING[4] := 'mm';
    Inner : STRUCT a : INT := 1; b : Span; u : Unit; END_STRUCT;
    Outer : STRUCT inner : Inner := (a := 2); list : ARRAY[1..3] OF Inner := [(b := 6), 2((a := 3))]; f : Us; END_STRUCT;
    Tuned : Outer := (inner := (b := 7)); Row : ARRAY[1..3] OF Span := [9, 8, 7];
    Table : ARRAY[1..2] OF Row; Wide : ARRAY[1..2, 1..3] OF INT := [[1, 2, 3], [4, 5, 6]];
    Delays : STRUCT on : TON := (PT := T#1s); more : ARRAY[1..2] OF TOF := [2((PT := T#2s))]; END_STRUCT;
END_TYPE
VAR_GLOBAL CONSTANT
    N : INT := 2 * 3 - 4; PI2 : LREAL := 2.0 * 3.25; BITS : WORD := SHL(WORD#1, N) OR 16#10; WAIT : TIME := T#1s * N + T#5ms;
    GREETING : STRING := 'hi'; BASE : Inner := (a := 40); SIZE : DINT := SIZEOF(Inner); LONGEST : INT := MAX(N, 7, LEN('abc'));
END_VAR
VAR_GLOBAL
    global : Tuned := (f := 1.0); target : INT := 11; link : REF_TO INT := REF(target); member : REF_TO INT := REF(global.list[2].a);
    many : ARRAY[1..1000000] OF Inner; filled : ARRAY[1..1000000] OF DINT := [999999(7), 8];
END_VAR
FUNCTION_BLOCK Own VAR x : INT := 3; link : REF_TO INT := REF(x); END_VAR VAR_OUTPUT o : INT; END_VAR link^ := link^ + 1; o := x; END_FUNCTION_BLOCK
FUNCTION main : DINT
VAR
    mains : Mains; us : Us; o : Outer; t : Tuned := (inner := (u := 'cm')); table : Table; nested : Table := [[5, 5, 5], [6, 6, 6]];
    wide : Wide; gaps : ARRAY[1..6] OF Span := [9, 3(), N(8)]; groups : ARRAY[1..7] OF INT := [0, 2(1, 2(5))];
    short : Row := [6]; d : Delays; copy : Inner := BASE; text : STRING := CONCAT(GREETING, '!'); x, y : INT := N + 1; // WARNING: 1 initial value
    local : REF_TO INT := REF(x); owns : ARRAY[1..2] OF Own; minus : ARRAY[-2..-1] OF LREAL := [-PI2, 1]; names : ARRAY[0..1] OF Unit := [1(), 'km'];
END_VAR
    PRINT(mains, us, o.inner.a, o.inner.b, o.list[1].a, o.list[1].b, o.list[3].a, o.list[3].u, o.f); // CHECK: 50.0 60.0 2 5 1 6 3 mm 60.0
    PRINT(t.inner.a, t.inner.b, t.inner.u, global.inner.a, global.inner.b, global.f); // CHECK: 2 7 cm 2 7 1.0
    PRINT(table[2][1], nested[2][3], wide[2, 1], gaps[1], gaps[4], gaps[6]); // CHECK: 9 6 4 9 5 8
    PRINT(groups[2], groups[4], groups[5], groups[7], short[1], short[2]); // CHECK: 1 5 1 5 6 8
    PRINT(d.on.PT, d.more[2].PT, copy.a, copy.b, text, x, y, minus[-2], minus[-1], names[0], names[1]); // CHECK: T#1s T#2s 40 5 hi! 3 3 -6.5 1.0 mm km
    PRINT(BITS, WAIT, SIZE, LONGEST, link^, member^, local^); // CHECK: 20 T#2s5ms 10 7 11 3 3
    PRINT(many[1000000].u, many[500000].b, filled[999999], filled[1000000]); // CHECK: mm 5 7 8
    owns[1](); owns[1](); owns[2](); PRINT(owns[1].o, owns[2].o); // CHECK: 5 4
    table[1] := [5, 6, 7]; o.list[1] := (a := x); PRINT(table[1][3], o.list[1].a, o.list[1].b); // CHECK: 7 3 5
    AnalogChannels();
END_FUNCTION

TYPE
    SignalRange : (Unipolar, Bipolar);
    Analog : INT(-4095 .. 4095) := 0;
    Channel : STRUCT Range : SignalRange; MinScale : Analog := -4095; MaxScale : Analog := 4095; END_STRUCT;
    Frequency : REAL := 50.0;
    Positive : Channel := (MinScale := 0, MaxScale := 4000);
    Pair : ARRAY[1..2] OF Channel := [(Range := Bipolar, MinScale := 0), (Range := Bipolar, MaxScale := 1023)];
    Square : ARRAY[1..2, 1..2] OF USINT := [11, 12, 21, 22];
END_TYPE
FUNCTION AnalogChannels
VAR
    mains : Frequency; p : Positive; q : Positive := (MaxScale := 7); two : Pair; grid : Square;
    repeated : ARRAY[0..5] OF INT := [2(1, 2, 3)];
    short : ARRAY[1..3] OF Channel := [(MaxScale := 25)];       // WARNING
    long : ARRAY[1..2] OF INT := [1, 2, 3];                     // WARNING
END_VAR
    PRINT(mains, p.MinScale, p.MaxScale, q.MinScale, q.MaxScale);    // CHECK: 50.0 0 4000 0 7
    PRINT(two[1].Range, two[1].MaxScale, two[2].MinScale, two[2].MaxScale); // CHECK: Bipolar 4095 -4095 1023
    PRINT(grid[1, 2], grid[2, 1], repeated[2], repeated[3]);         // CHECK: 12 21 3 1
    PRINT(short[1].MaxScale, short[3].MaxScale, long[2]);            // CHECK: 25 4095 2
END_FUNCTION
