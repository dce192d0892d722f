(* Quotes a message for JSON: reads one string in a WHILE loop, and appends to another. *)
FUNCTION_BLOCK Kernel
VAR_OUTPUT checksum : UDINT; END_VAR
VAR
    message : STRING[120] := 'Pump "P-0" stopped: pressure below the limit in C:\plant\line, see "service" and reset it';
    quoted : STRING[250]; seed : UDINT := 1; i : INT; c : CHAR;
END_VAR
    seed := seed * 1664525 + 1013904223;
    message[9] := USINT_TO_CHAR(UDINT_TO_USINT(30 + seed / 65536 MOD 10 + 2));
    quoted := '"';
    i := 1;
    WHILE i <= LEN(message) DO
        c := message[i];
        IF c = '"' OR c = '\' THEN quoted := CONCAT(quoted, '\'); END_IF;
        quoted := CONCAT(quoted, c);
        i := i + 1;
    END_WHILE;
    quoted := CONCAT(quoted, '"');
    checksum := checksum * 31 + INT_TO_UDINT(LEN(quoted)) + CHAR_TO_USINT(quoted[12]);
END_FUNCTION_BLOCK
