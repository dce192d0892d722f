(* Tc2_Math. From 2 ** 52 up, every real is whole already. *)

FUNCTION LTRUNC : LREAL
VAR_INPUT lr_in : LREAL; END_VAR
    LTRUNC := lr_in;
    IF ABS(lr_in) < 4503599627370496.0 THEN
        LTRUNC := TO_LREAL(TO_LINT(lr_in));
        IF ABS(LTRUNC) > ABS(lr_in) THEN
            LTRUNC := LTRUNC - SEL(lr_in < 0, 1.0, -1.0);
        END_IF
    END_IF
END_FUNCTION

FUNCTION FLOOR : LREAL
VAR_INPUT lr_in : LREAL; END_VAR
    FLOOR := LTRUNC(lr_in);
    IF FLOOR > lr_in THEN
        FLOOR := FLOOR - 1;
    END_IF
END_FUNCTION

FUNCTION CEIL : LREAL
VAR_INPUT lr_in : LREAL; END_VAR
    CEIL := LTRUNC(lr_in);
    IF CEIL < lr_in THEN
        CEIL := CEIL + 1;
    END_IF
END_FUNCTION

FUNCTION FRAC : LREAL
VAR_INPUT lr_in : LREAL; END_VAR
    FRAC := lr_in - LTRUNC(lr_in);
END_FUNCTION

{external}
FUNCTION INTERNAL fmod : LREAL
VAR_INPUT x, y : LREAL; END_VAR
END_FUNCTION

(* The remainder, with the sign of the value. *)
FUNCTION LMOD : LREAL
VAR_INPUT lr_Value, lr_Arg : LREAL; END_VAR
    LMOD := fmod(lr_Value, lr_Arg);
END_FUNCTION

(* The position within a turn, which is never negative. *)
FUNCTION MODABS : LREAL
VAR_INPUT lr_val, lr_mod : LREAL; END_VAR
    MODABS := fmod(lr_val, lr_mod);
    IF MODABS < 0 THEN
        MODABS := MODABS + ABS(lr_mod);
    END_IF
END_FUNCTION

FUNCTION MODTURNS : DINT
VAR_INPUT lr_Value, lr_Arg : LREAL; END_VAR
    MODTURNS := TO_DINT(FLOOR(lr_Value / lr_Arg));
END_FUNCTION
