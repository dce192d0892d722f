// Loops over arrays use SSE and NEON, with the default checks on.
// RUN: %ferrule build %s --emit llvm-ir -o - --target x86_64-linux-gnu | FileCheck %s
// RUN: %ferrule build %s --emit llvm-ir -o - --target aarch64-linux-gnu | FileCheck %s
// RUN: %ferrule build %s --emit llvm-ir -o - --target arm-linux-gnueabihf | FileCheck %s

// The counter and the sum are members, and the counter is an INT.
// CHECK-LABEL: define {{.*}}@st_Mixer__call
// CHECK: mul {{.*}}<{{[0-9]+}} x i{{16|32}}>
FUNCTION_BLOCK Mixer
VAR_INPUT gain : DINT; END_VAR
VAR left, right, mixed : ARRAY[1..512] OF DINT; sum : DINT; i : INT; END_VAR
    FOR i := 1 TO 512 DO
        mixed[i] := left[i] * gain + right[i];
        sum := sum + mixed[i];
    END_FOR;
END_FUNCTION_BLOCK

// The range is not known, so it is checked once, before the loop.
// CHECK-LABEL: define {{.*}}@st_Window__call
// CHECK: add <{{[0-9]+}} x i32>
FUNCTION_BLOCK Window
VAR_INPUT first, last, shift : INT; END_VAR
VAR samples : ARRAY[0..999] OF DINT; sum : DINT; i : INT; END_VAR
    FOR i := first TO last DO
        sum := sum + samples[i + shift];
    END_FOR;
END_FUNCTION_BLOCK

// CHECK-LABEL: define {{.*}}@st_Raise__call
// CHECK: add <{{[0-9]+}} x i16>
FUNCTION_BLOCK Raise
VAR_INPUT amount : INT; END_VAR
VAR_IN_OUT data : ARRAY[*] OF INT; END_VAR
VAR i : DINT; END_VAR
    FOR i := LOWER_BOUND(data, 1) TO UPPER_BOUND(data, 1) DO
        data[i] := data[i] + amount;
    END_FOR;
END_FUNCTION_BLOCK
