// RUN: %S/../expect-errors %s
FUNCTION main : DINT
VAR
    pressure : INT;
    PRESSURE : INT;             // ERROR
    mystery : Nothing;          // ERROR
END_VAR
    main := presure + 1;        // ERROR
    mystery := mystery + 1;
    IF 'text' THEN main := 1; END_IF; // ERROR: BOOL
END_FUNCTION
