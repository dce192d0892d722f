// RUN: %S/../expect-errors %s
FUNCTION One : INT
    One := 1 + ;                // ERROR
END_FUNCTION
FUNCTION Two : INT
VAR speed : INT; END_VAR
    speed := (2 * 3;            // ERROR
    Two := speed;
END_FUNCTION
