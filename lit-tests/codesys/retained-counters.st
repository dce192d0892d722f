// RUN: rm -f %t.retain
// RUN: %ferrule run %s --virtual-time --cycles 1 --retain %t.retain > %t.out
// RUN: %ferrule run %s --virtual-time --cycles 1 --retain %t.retain --dialect codesys >> %t.out
// RUN: %ferrule run %s --virtual-time --cycles 1 --retain %t.retain >> %t.out
// RUN: FileCheck %s --match-full-lines < %t.out
// The counters count in INT in one dialect and in WORD in the other, and one RETAIN file serves both.
PROGRAM Line
VAR RETAIN parts : CTU; boxes : CTU_INT; END_VAR
    parts(CU := TRUE);
    parts(CU := FALSE);
    boxes(CU := TRUE);
    boxes(CU := FALSE);
    PRINT(parts.CV, boxes.CV);
    // CHECK: 1 1
    // CHECK: 2 2
    // CHECK: 3 3
END_PROGRAM
