(* The standard blocks that differ in CODESYS. In its dialect these take the standard ones' places, and so have their
   members and layouts. *)

(* A first call with CLK FALSE is no edge. *)
FUNCTION_BLOCK F_TRIG
VAR_INPUT CLK : BOOL; END_VAR
VAR_OUTPUT Q : BOOL; END_VAR
VAR was_low : BOOL := TRUE; END_VAR
    Q := NOT CLK AND NOT was_low;
    was_low := NOT CLK;
END_FUNCTION_BLOCK

(* The counters count in WORD. *)
FUNCTION_BLOCK CTU
VAR_INPUT CU : BOOL R_EDGE; R : BOOL; PV : WORD; END_VAR
VAR_OUTPUT Q : BOOL; CV : WORD; END_VAR
    CV := Counted(CV, CU, FALSE, R, 0, 0, 65535);
    Q := CV >= PV;
END_FUNCTION_BLOCK

FUNCTION_BLOCK CTD
VAR_INPUT CD : BOOL R_EDGE; LD : BOOL; PV : WORD; END_VAR
VAR_OUTPUT Q : BOOL; CV : WORD; END_VAR
    CV := Counted(CV, FALSE, CD, LD, PV, 0, 65535);
    Q := CV = 0;
END_FUNCTION_BLOCK

FUNCTION_BLOCK CTUD
VAR_INPUT CU, CD : BOOL R_EDGE; R, LD : BOOL; PV : WORD; END_VAR
VAR_OUTPUT QU, QD : BOOL; CV : WORD; END_VAR
    CV := Counted(CV, CU, CD, R OR LD, SEL(R, PV, 0), 0, 65535);
    QU := CV >= PV;
    QD := CV = 0;
END_FUNCTION_BLOCK

(* Those with INT in their names, which RuSTy has, keep counting in INT. *)
FUNCTION_BLOCK CTU_INT
VAR_INPUT CU : BOOL R_EDGE; R : BOOL; PV : INT; END_VAR
VAR_OUTPUT Q : BOOL; CV : INT; END_VAR
    CV := Counted(CV, CU, FALSE, R, 0, -32768, 32767);
    Q := CV >= PV;
END_FUNCTION_BLOCK

FUNCTION_BLOCK CTD_INT
VAR_INPUT CD : BOOL R_EDGE; LD : BOOL; PV : INT; END_VAR
VAR_OUTPUT Q : BOOL; CV : INT; END_VAR
    CV := Counted(CV, FALSE, CD, LD, PV, -32768, 32767);
    Q := CV <= 0;
END_FUNCTION_BLOCK

FUNCTION_BLOCK CTUD_INT
VAR_INPUT CU, CD : BOOL R_EDGE; R, LD : BOOL; PV : INT; END_VAR
VAR_OUTPUT QU, QD : BOOL; CV : INT; END_VAR
    CV := Counted(CV, CU, CD, R OR LD, SEL(R, PV, 0), -32768, 32767);
    QU := CV >= PV;
    QD := CV <= 0;
END_FUNCTION_BLOCK
