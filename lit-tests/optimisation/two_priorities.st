// Where one task can interrupt another, neither sees a store that the source does not make.
// RUN: %ferrule build %s --no-warnings --emit llvm-ir -o - | FileCheck %s

// CHECK-LABEL: define {{.*}}@st_Mailbox__m_Take
// CHECK: br i1
// CHECK: store i8 0
FUNCTION_BLOCK Mailbox
VAR taken : BOOL; slots : ARRAY[0..1] OF BOOL; END_VAR
    METHOD Post slots[0] := TRUE; END_METHOD
    METHOD Take IF slots[0] THEN slots[0] := FALSE; taken := TRUE; END_IF; END_METHOD
END_FUNCTION_BLOCK

// CHECK-LABEL: define {{.*}}@st_Slow__call
// CHECK-NOT: x i16>
// CHECK: {{^}}}
PROGRAM Slow
VAR_OUTPUT levels : ARRAY[0..63] OF INT; END_VAR
VAR x : ARRAY[0..63] OF REAL; i : DINT; END_VAR
    x[3] := TO_REAL(TO_UINT(%IW0));
    FOR i := 0 TO 63 DO levels[i] := TO_INT(x[i]); END_FOR;
    box.Take();
END_PROGRAM

PROGRAM Fast
    %QW0 := TO_WORD(s.levels[3]);
    box.Post();
END_PROGRAM

VAR_GLOBAL box : Mailbox; END_VAR

CONFIGURATION Plant
    TASK Urgent(INTERVAL := T#1ms, PRIORITY := 0);
    TASK Idle(INTERVAL := T#10ms, PRIORITY := 1);
    PROGRAM f WITH Urgent : Fast;
    PROGRAM s WITH Idle : Slow;
END_CONFIGURATION
