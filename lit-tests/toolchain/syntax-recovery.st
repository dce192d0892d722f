// RUN: %S/../expect-errors %s
// A lost word gets one error, and the checker adds none to it.
TYPE
    Pun : OVERLAP // ERROR: missing `STRUCT`
        number AT %B0 : REAL;
        pattern AT %B0 : DWORD;
    END_STRUCT;
    Pair : // ERROR: missing `STRUCT`
        first : INT;
        second : INT;
    END_STRUCT
END_TYPE

FUNCTION Same : ANY_NUM
VAR_INPUT value ANY_NUM; END_VAR // ERROR: expected `:`
    Same := value;
END_FUNCTION

FUNCTION_BLOCK Counter
VAR
    count : ; // ERROR: expected a type
    DINT // ERROR: expected a declaration
END_VAR
    count := 1;
END_FUNCTION_BLOCK

PROGRAM Limits
CONSTANT
    most : INT := 1; // ERROR: outside a `VAR` block
END_VAR
    PRINT(most);
END_PROGRAM

PROGRAM Main
VAR both : Pun; two : Pair; END_VAR
    both.number := 1.0;
    two.first := Same(two.second);
END_PROGRAM

FUNCTION One : INT
    One := 1 + ;                // ERROR
END_FUNCTION
FUNCTION Two : INT
VAR speed : INT; END_VAR
    speed := (2 * 3;            // ERROR
    Two := speed;
END_FUNCTION
