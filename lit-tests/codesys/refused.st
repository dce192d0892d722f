// RUN: %ferrule check --dialect codesys --allow W0103,W0104,W0105 %s
// RUN: not %ferrule check --message-format json %s 2>&1 | FileCheck %s
// The default dialect refuses the long literal and each statement, and names the dialect that accepts them.
// CHECK-COUNT-35: --dialect codesys
// CHECK-NOT: "code":
TYPE Gear : (Park, Drive); END_TYPE

FUNCTION main
VAR
    small : INT;
    large : DINT;
    flags : WORD;
    level : REAL;
    selected : Gear;
    text : STRING[3] := 'abcdef';
    pointer : POINTER TO INT;
    octet : POINTER TO BYTE;
    reference : REF_TO INT;
    code : BYTE;
END_VAR
    small := large;
    flags := small;
    small := level;
    level := large;
    small := selected;
    selected := 1;
    large := small + flags;
    flags := flags + 1;
    small := small AND 1;
    small := NOT small;
    small := SHL(small, 1);
    small.0 := TRUE;
    FOR small := 1 TO 2 DO small := 2; END_FOR;
    pointer := pointer + 2;
    small := pointer[1];
    code := text[0];
    octet := pointer;
    reference := reference + 2;
    reference := octet;
    reference := ADR(large);
    pointer := 0;
    small := 16#FFFF;
    IF flags = small THEN RETURN; END_IF;
    IF selected = 1 THEN RETURN; END_IF;
    IF pointer > pointer THEN RETURN; END_IF;
    CASE selected OF 0: RETURN; END_CASE;
    CASE small OF Park: RETURN; END_CASE;
    small := INT_TO_SINT(large);
    level := SQRT(large);
    flags := ABS(flags);
    flags := -flags;
    small := MAX(small, flags);
    FOR flags := 1 TO 2 DO END_FOR;
    level := BYTE_TO_REAL(code);
END_FUNCTION
