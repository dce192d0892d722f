// RUN: %run %s --dialect codesys --check-prefix=CODESYS
// RUN: %run %s --check-prefix=IEC
FUNCTION main
VAR i, passes : INT; last : INT := 6; END_VAR
    FOR i := 1 TO last DO
        last := last - 1;
        passes := passes + 1;
    END_FOR
    PRINT(passes, i);
    // CODESYS: 3 4
    // IEC: 6 7
END_FUNCTION
