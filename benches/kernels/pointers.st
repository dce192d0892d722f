(* In the codesys dialect. Packs registers into a frame through pointers, stuffs it into a ring, and sums it. *)
FUNCTION Sum : WORD
VAR_INPUT data : POINTER TO BYTE; size : UINT; END_VAR
VAR i : UINT; END_VAR
    FOR i := 0 TO size - 1 DO Sum := Sum + data[i]; END_FOR
END_FUNCTION

FUNCTION_BLOCK Kernel
VAR_OUTPUT checksum : UDINT; END_VAR
VAR
    registers : ARRAY[0..63] OF WORD; frame : ARRAY[0..127] OF BYTE; ring : ARRAY[0..255] OF BYTE;
    p : POINTER TO BYTE; seed : UDINT := 1; count, i, head : INT; left : UINT;
END_VAR
    seed := seed * 1664525 + 1013904223;
    registers[SHR(seed, 26)] := UDINT_TO_WORD(SHR(seed, 8));
    count := 48 + UDINT_TO_INT(SHR(seed, 20) AND 15);
    p := ADR(frame);
    FOR i := 0 TO count - 1 DO
        p[2 * i] := WORD_TO_BYTE(SHR(registers[i], 8));
        p[2 * i + 1] := WORD_TO_BYTE(registers[i]);
    END_FOR
    left := INT_TO_UINT(2 * count);
    WHILE left > 0 DO
        IF p^ = 16#10 THEN ring[head] := 16#10; head := (head + 1) AND 255; END_IF
        ring[head] := p^;
        head := (head + 1) AND 255;
        p := p + 1;
        left := left - 1;
    END_WHILE
    checksum := checksum * 31 + Sum(ADR(ring), INT_TO_UINT(128 + count));
END_FUNCTION_BLOCK
