// RUN: %run %s
// RUN: %S/../expect-errors %s
TYPE
    SignalRange : (Unipolar, Bipolar);
    Analog : INT(-4095 .. 4095) := 0;
    Channel : STRUCT Range : SignalRange; MinScale : Analog := -4095; MaxScale : Analog := 4095; END_STRUCT;
    Frequency : REAL := 50.0;
    Positive : Channel := (MinScale := 0, MaxScale := 4000);
    Pair : ARRAY[1..2] OF Channel := [(Range := Bipolar, MinScale := 0), (Range := Bipolar, MaxScale := 1023)];
    Square : ARRAY[1..2, 1..2] OF USINT := [11, 12, 21, 22];
END_TYPE
FUNCTION main : DINT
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
