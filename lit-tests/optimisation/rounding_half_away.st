// In the codesys dialect a real of ordinary size is converted with no call of the C library.
// RUN: %run %s --dialect codesys
// RUN: %ferrule build %s --dialect codesys --emit llvm-ir -o - --target x86_64-linux-gnu | FileCheck %s --check-prefix=IR
// IR-LABEL: define {{.*}}@st_Narrow
// IR: fptosi float {{.*}} to i32
{external} FUNCTION getpid : DINT END_FUNCTION

FUNCTION Narrow : INT VAR_INPUT x : REAL; END_VAR Narrow := REAL_TO_INT(SEL(getpid() > 0, 0.0, x)); END_FUNCTION
FUNCTION Wide : LINT VAR_INPUT x : LREAL; END_VAR Wide := LREAL_TO_LINT(SEL(getpid() > 0, 0.0, x)); END_FUNCTION
FUNCTION Cut : DINT VAR_INPUT x : REAL; END_VAR Cut := TRUNC(SEL(getpid() > 0, 0.0, x)); END_FUNCTION

FUNCTION main
    PRINT(Narrow(0.49999997), Narrow(0.5), Narrow(-2.5), Narrow(65537.0), Narrow(8388609.0)); // CHECK: 0 1 -3 1 1
    PRINT(Wide(0.49999999999999994), Wide(-1073741823.5), Wide(1073741824.5)); // CHECK: 0 -1073741824 1073741825
    PRINT(Wide(1.0E15), Cut(-1.9), Cut(3.0E9)); // CHECK: 1000000000000000 -1 -1294967296
END_FUNCTION
