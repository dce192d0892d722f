// RUN: %run %s --dialect codesys
// A program's own names hide the vendors', and the vendors' functions still find each other.
TYPE Control : (P, PI, PID); END_TYPE

FUNCTION MEMMOVE : STRING
    MEMMOVE := 'own';
END_FUNCTION

FUNCTION main
VAR kind : Control := PI; round : INT := 4; copy : INT; END_VAR
    MEMCPY(ADR(copy), ADR(round), 2);
    PRINT(kind, kind = PI, MEMMOVE(), copy); // CHECK: PI TRUE own 4
END_FUNCTION
