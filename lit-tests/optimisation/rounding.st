// The quick conversions of reals give what the plain ones do, at every tie and limit.
// RUN: %run %s
// RUN: %ferrule build %s --emit llvm-ir -o - --target x86_64-linux-gnu | FileCheck %s --check-prefix=IR
// RUN: %ferrule build %s --emit llvm-ir -o - --target aarch64-linux-gnu | FileCheck %s --check-prefix=IR

// The checks do not keep a loop from being vectorised.
// IR-LABEL: define {{.*}}@st_Channels__call
// IR-NOT: fptosi
// IR: fadd <{{[0-9]+}} x float>
// IR-NOT: fptosi
// IR: {{^}}}
FUNCTION_BLOCK Channels
VAR_INPUT levels : ARRAY[1..64] OF REAL; END_VAR
VAR_OUTPUT counts : ARRAY[1..64] OF INT; END_VAR
VAR i : INT; END_VAR
    FOR i := 1 TO 64 DO
        levels[i] := levels[i] * 2.0;
        counts[i] := REAL_TO_INT(levels[i]);
    END_FOR;
END_FUNCTION_BLOCK

{external} FUNCTION getpid : DINT END_FUNCTION
// The optimiser cannot tell what this gives.
FUNCTION Real1 : REAL VAR_INPUT x : REAL; END_VAR Real1 := SEL(getpid() > 0, 0.0, x); END_FUNCTION
FUNCTION Long1 : LREAL VAR_INPUT x : LREAL; END_VAR Long1 := SEL(getpid() > 0, 0.0, x); END_FUNCTION

FUNCTION main
VAR channels : Channels; END_VAR
    PRINT(REAL_TO_INT(Real1(0.5)), REAL_TO_INT(Real1(1.5)), REAL_TO_INT(Real1(-2.5))); // CHECK: 0 2 -2
    PRINT(REAL_TO_INT(Real1(32767.49)), REAL_TO_INT(Real1(-32768.5))); // CHECK: 32767 -32768
    PRINT(REAL_TO_USINT(Real1(-0.5)), REAL_TO_UINT(Real1(65535.4))); // CHECK: 0 65535
    PRINT(REAL_TO_DINT(Real1(-2147483648.0)), REAL_TO_UDINT(Real1(4294967040.0))); // CHECK: -2147483648 4294967040
    PRINT(LREAL_TO_DINT(Long1(2147483647.4)), LREAL_TO_SINT(Long1(-128.5))); // CHECK: 2147483647 -128
    channels.levels[7] := Real1(-1.25);
    channels();
    PRINT(channels.counts[7], channels.levels[7]); // CHECK: -2 -2.5
END_FUNCTION
