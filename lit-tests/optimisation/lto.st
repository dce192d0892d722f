// With --lto, calls between objects are inlined, and each object's assumptions are held against the others.
// RUN: %ferrule build -c --lto -g %S/Inputs/ramp.st -o %t.ramp.o
// RUN: %ferrule build -c --lto -g %s -i %S/Inputs/ramp.st -o %t.main.o
// RUN: %ferrule build --lto %t.main.o %t.ramp.o -o %t.joined
// RUN: not %t.joined > %t.out 2>&1
// RUN: FileCheck %s < %t.out
// RUN: nm %t.joined | FileCheck %s --check-prefix=JOINED --implicit-check-not=st_Accumulate
// RUN: readelf -S %t.joined | FileCheck %s --check-prefix=SECTIONS --implicit-check-not=.ferrule.lto

// The objects also hold machine code, for a link without --lto.
// RUN: %ferrule build %t.main.o %t.ramp.o -o %t.plain
// RUN: not %t.plain > %t.out 2>&1
// RUN: FileCheck %s < %t.out
// RUN: nm %t.plain | FileCheck %s --check-prefix=APART

// Sources, a library's members and objects for another target are joined likewise.
// RUN: %ferrule build --emit staticlib --lto --target arm-linux-gnueabihf %S/Inputs/ramp.st -o %t.a
// RUN: not %ferrule run --lto --target arm-linux-gnueabihf %s -i %S/Inputs/ramp.st %t.a > %t.out 2>&1
// RUN: FileCheck %s < %t.out

// An object without bitcode, or compiled otherwise, is linked as it is and may take any address.
// RUN: %ferrule build -c %s -i %S/Inputs/ramp.st -o %t.native.o
// RUN: not %ferrule run --lto %t.native.o %t.ramp.o > %t.out 2>&1
// RUN: FileCheck %s < %t.out
// RUN: %ferrule build -c --lto -Os %s -i %S/Inputs/ramp.st -o %t.small.o
// RUN: not %ferrule run --lto %t.small.o %t.ramp.o > %t.out 2>&1
// RUN: FileCheck %s < %t.out

// After a partial link, one object's bitcode no longer stands for the whole.
// RUN: ld -r %t.native.o %t.ramp.o -o %t.partial.o
// RUN: not %ferrule run --lto %t.partial.o > %t.out 2>&1
// RUN: FileCheck %s < %t.out

// A symbol that two objects define is still refused.
// RUN: not %ferrule build --lto %t.main.o %t.ramp.o %t.partial.o -o %t.twice 2>&1 | FileCheck %s --check-prefix=TWICE

// JOINED: ferrule_entry
// SECTIONS: .debug_info
// APART: st_Accumulate
// TWICE: error: {{.*}}`st_
FUNCTION main
VAR ramp : Ramp; i : INT; END_VAR
    FOR i := 1 TO 3 DO ramp(target := 5); END_FOR;
    Accumulate(total);
    PRINT(ramp.value, total); // CHECK: 5 14
    PRINT(Pick(total)); // CHECK: ramp.st:20:18: fault: index 14 is outside 1..2
END_FUNCTION
