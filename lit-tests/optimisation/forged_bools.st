// Any byte but 0 reads as TRUE, also where only an address leads to the BOOL.
// RUN: %run %s
TYPE Either : UNION flag : BOOL; code : BYTE; END_UNION; END_TYPE
VAR_GLOBAL either : Either; END_VAR

FUNCTION Inverse : BOOL VAR_IN_OUT x : BOOL; END_VAR Inverse := NOT x; END_FUNCTION

FUNCTION main
    either.code := 2;
    PRINT(Inverse(either.flag)); // CHECK: FALSE
END_FUNCTION
