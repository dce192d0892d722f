{external}
FUNCTION getchar : DINT
END_FUNCTION

// The number on standard input, with which expect-faults chooses a case.
FUNCTION Chosen : DINT
VAR code : DINT; END_VAR
    code := getchar();
    WHILE code >= 48 DO
        Chosen := Chosen * 10 + code - 48;
        code := getchar();
    END_WHILE;
END_FUNCTION
