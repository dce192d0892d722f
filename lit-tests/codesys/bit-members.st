// RUN: %run %s --dialect codesys
// Neighbouring `BIT` members share a byte.
TYPE Flags : STRUCT ready, busy, failed : BIT; END_STRUCT END_TYPE
TYPE Status : UNION whole : WORD; each : Flags; END_UNION END_TYPE

FUNCTION main
VAR drive : Status; END_VAR
    drive.whole := 2;
    drive.each.failed := TRUE;
    PRINT(drive.each.ready, drive.each.busy, drive.whole, SIZEOF(Flags)); // CHECK: FALSE TRUE 6 1
END_FUNCTION
