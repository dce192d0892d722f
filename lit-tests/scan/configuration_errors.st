// RUN: %S/../expect-errors %s
FUNCTION_BLOCK Block END_FUNCTION_BLOCK
FUNCTION Function_
VAR x AT %IW0 : INT; END_VAR                                // ERROR
END_FUNCTION
PROGRAM Plain VAR_INPUT i : INT; END_VAR VAR_OUTPUT o : INT; END_VAR VAR v : INT; END_VAR END_PROGRAM
PROGRAM Open VAR x AT %I* : INT; END_VAR END_PROGRAM
PROGRAM Located
VAR
    a AT %IX0.8 : BOOL;                                     // ERROR
    b AT %IX0.0 : INT;                                      // ERROR
    c AT %IB0 : DINT;                                       // ERROR
    d AT %MD0 : REF_TO INT;                                 // ERROR
    e AT %ZB0 : BYTE;                                       // ERROR
    f AT %QB4000000000 : BYTE;                              // ERROR
END_VAR
    %QB0 := %IW0;                                           // ERROR
    %QX0.0 := %IW0.%X1;                                     // ERROR
    %QX0.0 := %I*;                                          // ERROR
END_PROGRAM
CONFIGURATION Cell
    VAR_GLOBAL n : INT; flag : BOOL; END_VAR
    RESOURCE Cpu ON PLC
        TASK Good(INTERVAL := T#1ms, PRIORITY := 1);
        TASK Good(INTERVAL := T#1ms, PRIORITY := 1);        // ERROR
        TASK Number(INTERVAL := 10, PRIORITY := 1);         // ERROR
        TASK Backwards(INTERVAL := T#-1ms, PRIORITY := 1);  // ERROR
        TASK Level(SINGLE := n, PRIORITY := 1);             // ERROR
        TASK Odd(SPEED := 1);                               // ERROR
        PROGRAM p1 WITH Absent : Plain;                     // ERROR
        PROGRAM p2 WITH Good : Block;                       // ERROR
        PROGRAM p3 WITH Good : Missing;                     // ERROR
        PROGRAM p4 WITH Number : Plain(i := flag);          // ERROR
        PROGRAM p5 WITH Good : Plain(v := 1);               // ERROR
        PROGRAM p6 WITH Good : Plain(o => flag);            // ERROR
        PROGRAM p7 WITH Good : Plain;
        PROGRAM p7 WITH Good : Plain;                       // ERROR
        PROGRAM p8 WITH Good : Open;
    END_RESOURCE
    VAR_CONFIG
        Cpu.p7.absent : INT := 1;                           // ERROR
        Cpu.p7.v : DINT := 1;                               // ERROR
        Cpu.p7.o AT %QW0 : INT;                             // ERROR
        Cpu.p8.x AT %QW0 : INT;                             // ERROR
    END_VAR
END_CONFIGURATION
