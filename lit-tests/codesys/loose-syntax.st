// RUN: %run %s --dialect codesys
// Forms that CODESYS and TwinCAT read.

// A keyword between backticks is a name.
FUNCTION backtick_name
VAR `CASE` : INT := 3; END_VAR
    PRINT(`CASE`); // CHECK: 3
END_FUNCTION

// CoDeSys 2 leaves out the brackets of an array's value inside a structure's value too.
TYPE Frame : STRUCT data : ARRAY[0..3] OF BYTE; id : UDINT; END_STRUCT END_TYPE
FUNCTION bare_list_in_structure_value
VAR a : Frame := (data := 4(7), id := 10); b : Frame := (data := 1, 2, 3, 4, id := 11); END_VAR
    PRINT(a.data[3], a.id, b.data[3], b.id); // CHECK: 7 10 4 11
END_FUNCTION

// CHAR is no keyword on TwinCAT, so it can name a variable.
FUNCTION char_as_a_name
VAR char : BYTE := 65; END_VAR
    PRINT(char); // CHECK: 65
END_FUNCTION

// A constant array given for a plain VAR_IN_OUT is only a warning (C0041) on TwinCAT.
FUNCTION First : INT
VAR_IN_OUT row : ARRAY[*] OF INT; END_VAR
    First := row[LOWER_BOUND(row, 1)];
END_FUNCTION
FUNCTION constant_for_in_out
VAR CONSTANT primes : ARRAY[1..3] OF INT := [2, 3, 5]; END_VAR
    PRINT(First(primes)); // WARNING // CHECK: 2
END_FUNCTION

// A part that is not a duration's last may have a fraction.
FUNCTION duration_inner_fraction
    PRINT(TIME_TO_DINT(T#2.5s200ms)); // CHECK: 2700
END_FUNCTION

// Every link of a chain with S= and R= acts on the last operand.
FUNCTION set_reset_chain
VAR run, copy, latch : BOOL; idle, go : BOOL := TRUE; END_VAR
    run S= idle R= go;
    PRINT(run, idle); // CHECK: TRUE FALSE
    copy := latch S= go;
    PRINT(copy, latch); // CHECK: TRUE TRUE
END_FUNCTION

// TwinCAT accepts PERSISTENT after STRUCT.
TYPE Totals : STRUCT PERSISTENT parts : INT := 3; END_STRUCT END_TYPE // WARNING
FUNCTION struct_persistent
VAR t : Totals; END_VAR
    PRINT(t.parts); // CHECK: 3
END_FUNCTION

// UCHAR# gives a character's code point as a UDINT.
FUNCTION uchar_literal
VAR a : UDINT; END_VAR
    a := UCHAR#'B';
    PRINT(a); // CHECK: 66
END_FUNCTION

// A string literal may have the prefix UTF8#.
FUNCTION utf8_literal
VAR unit : STRING := UTF8#'°C'; END_VAR
    PRINT(LEN(unit)); // CHECK: 3
END_FUNCTION

// VAR_OUTPUT CONSTANT is accepted on TwinCAT.
PROGRAM Marks
VAR_OUTPUT CONSTANT dash : STRING(1) := '-'; END_VAR
END_PROGRAM
FUNCTION var_output_constant
    PRINT(Marks.dash); // CHECK: -
END_FUNCTION

FUNCTION main
    backtick_name();
    bare_list_in_structure_value();
    char_as_a_name();
    constant_for_in_out();
    duration_inner_fraction();
    set_reset_chain();
    struct_persistent();
    uchar_literal();
    utf8_literal();
    var_output_constant();
END_FUNCTION
