// RUN: %S/../expect-errors %s
VAR_GLOBAL variable : INT := 3; END_VAR
VAR_GLOBAL CONSTANT
    A : INT := B + 1; B : INT := A;                         // ERROR: A -> B -> A
    SELF : DINT := SIZEOF(Sized);                           // ERROR
    BROKEN : INT := 1 / 0;                                  // ERROR
    FOLLOWS : INT := BROKEN + 1;
END_VAR
TYPE
    Sized : ARRAY[1..SELF] OF INT;
    Egg : STRUCT hen : Hen; END_STRUCT; Hen : ARRAY[1..2] OF Egg; // ERROR: Hen
    Ping : Pong; Pong : Ping;                               // ERROR: Pong
    Uses : STRUCT a : Egg; b : Ping; c : ARRAY[1..FOLLOWS] OF INT; END_STRUCT;
    Twice : (One, Two, one);                                // ERROR
    Members : STRUCT x : INT; X : INT; END_STRUCT;          // ERROR
    Members : INT;                                          // ERROR
    Moving : ARRAY[1..variable] OF INT;                     // ERROR
    Fraction : ARRAY[1..2.5] OF INT;                        // ERROR
    Loose : STRING[variable];                               // ERROR
    Negative : WSTRING[-1];                                 // ERROR
    Beyond : SINT(0..200);                                  // ERROR
    Reversed : INT(5..1);                                   // ERROR
    Bits : WORD(0..5);                                      // ERROR
    Named : SINT (Big := 200);                              // ERROR
    Light : (Red, Green) := Blue;                           // ERROR
    Huge : ARRAY[0..2000000000] OF BYTE;                    // ERROR: GiB
    Vast : ARRAY[0..2000000000, 0..2000000000, 0..2000000000] OF LINT; // ERROR: GiB
    Empty : STRUCT v : __VOID; END_STRUCT;                  // ERROR
    Open : STRUCT a : ARRAY[*] OF INT; END_STRUCT;          // ERROR
    Generic : STRUCT a : ANY_INT; END_STRUCT;               // ERROR
    Bit : STRUCT a AT %X0.1 : INT; END_STRUCT;              // ERROR
    SameBit : STRUCT a AT %X0.1 : BOOL; b AT %X0.1 : BOOL; END_STRUCT; // ERROR
    InByte : STRUCT a AT %B0 : BYTE; b AT %X0.1 : BOOL; END_STRUCT; // ERROR
    Image : STRUCT a AT %IB0 : BYTE; END_STRUCT;            // ERROR
    Timed : STRUCT a AT %B0 : TON; END_STRUCT;              // ERROR
    Link : STRUCT r : REF_TO INT; END_STRUCT;
    Forging : STRUCT OVERLAP a : LWORD; b : ARRAY[1..1] OF Link; END_STRUCT; // ERROR
    Union_ : STRUCT OVERLAP a : BYTE; b : INT; END_STRUCT;
    Preset : Union_ := (a := 1);                            // ERROR
    Scalar : INT := [1];                                    // ERROR
    List : ARRAY[1..2] OF INT := 1;                         // ERROR
    Ranged : ARRAY[1..2] OF INT(0..5) := [1, 6];            // ERROR
    Few : ARRAY[1..3] OF INT := [1];                        // WARNING
    Many : ARRAY[1..3] OF INT := [2(1, 2)];                 // WARNING
END_TYPE
FUNCTION_BLOCK Russian VAR doll : Russian; END_VAR END_FUNCTION_BLOCK // ERROR
FUNCTION Names : INT
VAR
    time : INT;                                             // ERROR: reserved
    tod : INT;                                              // ERROR: reserved
    computed : INT := variable;                             // ERROR
    uses : Uses;
END_VAR
    uses.a.hen := uses.b + 1;
END_FUNCTION

TYPE
    RealRange : REAL(0..1);                                          // ERROR
    Backwards : ARRAY[5..1] OF INT;                                 // ERROR
    Percent : INT(0..100) := 101;                                   // ERROR
    Chain : STRUCT next : Chain; END_STRUCT;                        // ERROR
    Clash : STRUCT a AT %B0 : DINT; b AT %B2 : INT; END_STRUCT;     // ERROR
    PresetMember : STRUCT OVERLAP a AT %B0 : BYTE := 1; b AT %B0 : REAL; END_STRUCT; // ERROR
    NinthBit : STRUCT a AT %X0.8 : BOOL; END_STRUCT;                // ERROR
    Point : STRUCT x : INT; y : INT; END_STRUCT;
    Unknown : Point := (z := 1);                                    // ERROR
    GivenTwice : Point := (x := 1, x := 2);                              // ERROR
END_TYPE

PROGRAM Sampler
VAR
    dt : TIME;                      // ERROR: reserved
END_VAR
END_PROGRAM
