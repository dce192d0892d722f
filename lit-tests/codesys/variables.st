// RUN: %run %s --dialect codesys
// `VAR_STAT` is shared by all instances, and `VAR_INST` belongs to each.
FUNCTION_BLOCK Station
VAR_INPUT CONSTANT stride : INT := 1; END_VAR
METHOD Own : INT
VAR_INST count : INT; END_VAR
    count := count + stride;
    Own := count;
END_METHOD
METHOD Shared : INT
VAR_STAT count : INT := 100; END_VAR
    count := count + 1;
    Shared := count;
END_METHOD
END_FUNCTION_BLOCK

FUNCTION Shout
VAR_IN_OUT CONSTANT text : STRING; END_VAR
    PRINT(CONCAT(text, '!'));
END_FUNCTION

FUNCTION main
VAR
    left : Station;
    right : Station := (stride := 10);
    seed : INT := 5;
    computed : ARRAY[1..2] OF INT := [seed, seed * 2];
END_VAR
    PRINT(left.Own(), left.Own(), right.Own()); // CHECK: 1 2 10
    PRINT(left.Shared(), right.Shared()); // CHECK: 101 102
    PRINT(computed[2]); // CHECK: 10
    Shout('stop'); // CHECK: stop!
END_FUNCTION
