(* Decodes 64 fieldbus frames: packed members at odd offsets, single bits and byte order. *)
TYPE
    Frame : STRUCT
        kind AT %B0 : USINT;
        valid AT %X1.0 : BOOL;
        alarm AT %X1.5 : BOOL;
        speed AT %B2 : INT;
        node AT %B4 : USINT;
        position AT %B5 : UDINT;
        status AT %B9 : WORD;
    END_STRUCT;
    Buffer : STRUCT OVERLAP
        raw AT %B0 : ARRAY[0..703] OF BYTE;
        frames AT %B0 : ARRAY[1..64] OF Frame;
    END_STRUCT;
END_TYPE

FUNCTION_BLOCK Kernel
VAR_OUTPUT checksum : UDINT; END_VAR
VAR buffer : Buffer; travel : ARRAY[0..15] OF UDINT; seed : UDINT := 1; alarms : UDINT; i : INT; END_VAR
    seed := seed * 1664525 + 1013904223;
    buffer.raw[(seed / 256) MOD 704] := UDINT_TO_BYTE(seed / 16777216);
    FOR i := 1 TO 64 DO
        IF buffer.frames[i].valid THEN
            travel[buffer.frames[i].node MOD 16] := FROM_BIG_ENDIAN(buffer.frames[i].position);
            checksum := checksum * 31 + INT_TO_UDINT(buffer.frames[i].speed) + BYTE_TO_UDINT(buffer.frames[i].status.%B1);
            IF buffer.frames[i].alarm AND buffer.frames[i].status.3 THEN alarms := alarms + 1; END_IF;
        END_IF;
    END_FOR;
    checksum := checksum + alarms + travel[seed MOD 16];
END_FUNCTION_BLOCK
