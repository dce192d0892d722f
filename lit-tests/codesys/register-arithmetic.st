// RUN: %run %s --dialect codesys
// Arithmetic as CODESYS does it.

// ABS of a narrow integer is worked out in 32 bits, like unary minus.
FUNCTION abs_of_narrow_minimum
VAR sample : INT := -32768; size : DINT; END_VAR
    size := -sample;
    PRINT(size); // CHECK: 32768
    size := ABS(sample);
    PRINT(size); // CHECK: 32768
END_FUNCTION

// CODESYS works out EXPT of a REAL and an integer in LREAL.
FUNCTION expt_real_by_integer
VAR base : REAL := 3.0; n : INT := 20; power : LREAL; END_VAR
    power := EXPT(base, n);
    PRINT(power); // CHECK: 3486784401.0
END_FUNCTION

// The negation of an unsigned integer of 32 or 64 bits is signed.

// The negation of a UDINT or a DWORD is a DINT.
FUNCTION negate_unsigned
VAR a : UDINT := 9; b : DWORD := 12; x, y : LINT; END_VAR
    x := -a; y := -b;
    PRINT(x, y, -a < 0); // CHECK: -9 -12 TRUE
END_FUNCTION

// The negation of a ULINT is a LINT.
FUNCTION negate_unsigned64
VAR a : ULINT := 9; x : LREAL; END_VAR
    x := -a; // WARNING
    PRINT(x = -9.0, -a < 0); // CHECK: TRUE TRUE
END_FUNCTION

FUNCTION negated_unsigned
    negate_unsigned();
    negate_unsigned64();
END_FUNCTION

// A BYTE expression given to SHL is 32 bits wide on TwinCAT.
FUNCTION shl_of_byte_expression_is_wide
VAR piece : BYTE := 16#83; total : UDINT := 1; places : UINT := 14; END_VAR
    total := total OR SHL(piece AND 16#7F, places);
    PRINT(total); // CHECK: 49153
END_FUNCTION

// CODESYS compares a UDINT with a DINT as two DINTs.
FUNCTION udint_against_dint
VAR code : UDINT := 16#FFFF_FFFF; none : DINT := -1; END_VAR
    PRINT(code = none, code > none); // CHECK: TRUE FALSE
END_FUNCTION

// SEL and MUX work out only the input that they pick.

// SEL makes only the call in the input that it picks.
FUNCTION Tick : INT
VAR_IN_OUT n : INT; END_VAR
    n := n + 1; Tick := n;
END_FUNCTION
FUNCTION sel_calls
VAR g : BOOL; a, b, x : INT; END_VAR
    x := SEL(g, Tick(a), Tick(b));
    PRINT(a, b); // CHECK: 1 0
END_FUNCTION

// MUX makes only the call in the input that it picks.
FUNCTION Tock : INT
VAR_IN_OUT n : INT; END_VAR
    n := n + 1; Tock := n;
END_FUNCTION
FUNCTION mux_calls
VAR k : INT := 1; a, b, c, x : INT; END_VAR
    x := MUX(k, Tock(a), Tock(b), Tock(c));
    PRINT(a, b, c); // CHECK: 0 1 0
END_FUNCTION

FUNCTION sel_mux_unchosen_calls
    sel_calls();
    mux_calls();
END_FUNCTION

// CODESYS reads the step of a FOR on each pass, as it does the limit.
FUNCTION for_step_each_pass
VAR k, passes : INT; jump : INT := 1; END_VAR
    FOR k := 1 TO 6 BY jump DO
        jump := 3;
        passes := passes + 1;
    END_FOR
    PRINT(passes); // CHECK: 2
END_FUNCTION

FUNCTION main
    abs_of_narrow_minimum();
    expt_real_by_integer();
    negated_unsigned();
    shl_of_byte_expression_is_wide();
    udint_against_dint();
    sel_mux_unchosen_calls();
    for_step_each_pass();
END_FUNCTION
