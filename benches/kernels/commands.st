(* In the codesys dialect. Puts a command line in capitals byte by byte, and picks out its words with MID. *)
FUNCTION IsLower : BOOL
VAR_INPUT code : BYTE; END_VAR
    IsLower := code >= 97 AND code <= 122;
END_FUNCTION

FUNCTION_BLOCK Kernel
VAR_OUTPUT checksum : UDINT; END_VAR
VAR
    received : STRING(120) := 'set speed 1200 ramp 15 mode auto limit 80 set torque 45 mode manual hold 3 start now';
    line : STRING(120); token : STRING(20); seed : UDINT := 1; i, first : INT;
END_VAR
    seed := seed * 1664525 + 1013904223;
    received[10] := UDINT_TO_BYTE(48 + SHR(seed, 16) MOD 10);
    line := received;
    FOR i := 0 TO LEN(line) - 1 DO
        IF IsLower(line[i]) THEN line[i] := line[i] - 32; END_IF
    END_FOR
    first := 1;
    FOR i := 1 TO LEN(line) DO
        IF MID(line, 1, i) = ' ' THEN
            token := MID(line, i - first, first);
            first := i + 1;
            IF token = 'SET' THEN checksum := checksum + 1;
            ELSIF token = 'MODE' THEN checksum := checksum + 2;
            ELSE checksum := checksum * 31 + token[0];
            END_IF
        END_IF
    END_FOR
END_FUNCTION_BLOCK
