// RUN: %run %s --virtual-time --cycles 5
PROGRAM Say VAR_INPUT name : STRING; END_VAR VAR_IN_OUT turn : INT; END_VAR VAR_TEMP fresh : INT := 1; END_VAR
    turn := turn + fresh; fresh := 0; PRINT(turn, name);
END_PROGRAM
CONFIGURATION Cell
    VAR_GLOBAL turn : INT; END_VAR
    TASK Three(PRIORITY := 1, INTERVAL := T#3ms);
    TASK Two(INTERVAL := T#2ms, PRIORITY := 1);
    PROGRAM a WITH Two : Say(name := 'two', turn := turn);
    PROGRAM b WITH Three : Say(name := 'three', turn := turn);
END_CONFIGURATION
// Tasks of one priority run in the order of their declarations. The scans are at 0, 2, 3, 4 and 6 ms.
// CHECK: 1 three
// CHECK: 2 two
// CHECK: 3 two
// CHECK: 4 three
// CHECK: 5 two
// CHECK: 6 three
// CHECK: 7 two
