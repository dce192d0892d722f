(* The standard's timers. They add up the time between calls and keep no instant as their start,
   so that a RETAIN timer carries on after a restart, when the clock begins again. *)

FUNCTION INTERNAL Elapsed : LTIME
VAR_INPUT before, preset : LTIME; END_VAR
VAR_IN_OUT last_call : LTIME; END_VAR
VAR now : LTIME; END_VAR
    now := LTIME();
    Elapsed := MIN(before + MAX(now - last_call, T#0s), MAX(preset, T#0s));
    last_call := now;
END_FUNCTION

FUNCTION_BLOCK TP
VAR_INPUT IN : BOOL; PT : TIME; END_VAR
VAR_OUTPUT Q : BOOL; ET : TIME; END_VAR
VAR was_on : BOOL; last_call : LTIME; END_VAR
    IF IN AND NOT was_on AND NOT Q THEN
        Q := TRUE;
        last_call := LTIME();
    END_IF;
    IF Q THEN
        ET := Elapsed(ET, PT, last_call);
        Q := ET < PT;
    END_IF;
    IF NOT Q AND NOT IN THEN ET := T#0s; END_IF;
    was_on := IN;
END_FUNCTION_BLOCK

FUNCTION_BLOCK TON
VAR_INPUT IN : BOOL; PT : TIME; END_VAR
VAR_OUTPUT Q : BOOL; ET : TIME; END_VAR
VAR was_on : BOOL; last_call : LTIME; END_VAR
    IF NOT IN THEN
        Q := FALSE;
        ET := T#0s;
    ELSIF NOT Q THEN
        IF NOT was_on THEN last_call := LTIME(); END_IF;
        ET := Elapsed(ET, PT, last_call);
        Q := ET >= PT;
    END_IF;
    was_on := IN;
END_FUNCTION_BLOCK

FUNCTION_BLOCK TOF
VAR_INPUT IN : BOOL; PT : TIME; END_VAR
VAR_OUTPUT Q : BOOL; ET : TIME; END_VAR
VAR was_on : BOOL; last_call : LTIME; END_VAR
    IF IN THEN
        Q := TRUE;
        ET := T#0s;
    ELSIF Q THEN
        IF was_on THEN last_call := LTIME(); END_IF;
        ET := Elapsed(ET, PT, last_call);
        Q := ET < PT;
    END_IF;
    was_on := IN;
END_FUNCTION_BLOCK

FUNCTION_BLOCK TP_LTIME
VAR_INPUT IN : BOOL; PT : LTIME; END_VAR
VAR_OUTPUT Q : BOOL; ET : LTIME; END_VAR
VAR was_on : BOOL; last_call : LTIME; END_VAR
    IF IN AND NOT was_on AND NOT Q THEN
        Q := TRUE;
        last_call := LTIME();
    END_IF;
    IF Q THEN
        ET := Elapsed(ET, PT, last_call);
        Q := ET < PT;
    END_IF;
    IF NOT Q AND NOT IN THEN ET := T#0s; END_IF;
    was_on := IN;
END_FUNCTION_BLOCK

FUNCTION_BLOCK TON_LTIME
VAR_INPUT IN : BOOL; PT : LTIME; END_VAR
VAR_OUTPUT Q : BOOL; ET : LTIME; END_VAR
VAR was_on : BOOL; last_call : LTIME; END_VAR
    IF NOT IN THEN
        Q := FALSE;
        ET := T#0s;
    ELSIF NOT Q THEN
        IF NOT was_on THEN last_call := LTIME(); END_IF;
        ET := Elapsed(ET, PT, last_call);
        Q := ET >= PT;
    END_IF;
    was_on := IN;
END_FUNCTION_BLOCK

FUNCTION_BLOCK TOF_LTIME
VAR_INPUT IN : BOOL; PT : LTIME; END_VAR
VAR_OUTPUT Q : BOOL; ET : LTIME; END_VAR
VAR was_on : BOOL; last_call : LTIME; END_VAR
    IF IN THEN
        Q := TRUE;
        ET := T#0s;
    ELSIF Q THEN
        IF was_on THEN last_call := LTIME(); END_IF;
        ET := Elapsed(ET, PT, last_call);
        Q := ET < PT;
    END_IF;
    was_on := IN;
END_FUNCTION_BLOCK

TYPE
    TP_TIME  : TP;
    TON_TIME : TON;
    TOF_TIME : TOF;
    LTP      : TP_LTIME;
    LTON     : TON_LTIME;
    LTOF     : TOF_LTIME;
END_TYPE
