(* Tc2_Utilities: numbers as text, and FB_FormatString. *)

(* At least `least` digits. So 0 with no digits is empty. *)
FUNCTION INTERNAL Digits : T_MaxString
VAR_INPUT value, base : ULINT; least : INT; isLower : BOOL; END_VAR
VAR symbols : STRING(16) := '0123456789ABCDEF'; END_VAR
    WHILE value > 0 OR LEN(Digits) < MIN(least, 255) DO
        Digits := CONCAT(MID(symbols, 1, TO_INT(value MOD base) + 1), Digits);
        value := value / base;
    END_WHILE
    IF isLower THEN
        Digits := F_ToLCase(Digits);
    END_IF
END_FUNCTION

FUNCTION DINT_TO_DECSTR : T_MaxString
VAR_INPUT in : DINT; iPrecision : INT; END_VAR
    DINT_TO_DECSTR := CONCAT(SEL(in < 0, '', '-'), Digits(TO_ULINT(ABS(TO_LINT(in))), 10, iPrecision, FALSE));
END_FUNCTION

{external}
FUNCTION INTERNAL snprintf : DINT
VAR_INPUT text : PVOID; size : __UXINT; format : PVOID; values : ...; END_VAR
END_FUNCTION

(* A real as C's conversion `kind` writes it. *)
FUNCTION INTERNAL RealText : STRING(510)
VAR_INPUT value : LREAL; precision : DINT; kind : BYTE; END_VAR
VAR format : STRING(4) := '%.*f'; END_VAR
    format[3] := kind;
    snprintf(ADR(RealText), SIZEOF(RealText), ADR(format), precision, value);
END_FUNCTION

FUNCTION LREAL_TO_FMTSTR : STRING(510)
VAR_INPUT in : LREAL; iPrecision : INT; bRound : BOOL; END_VAR
VAR point : INT; END_VAR
    IF in <> in THEN
        LREAL_TO_FMTSTR := '#QNAN';
    ELSIF ABS(in) > 1.7976931348623157E308 THEN
        LREAL_TO_FMTSTR := SEL(in < 0, '#INF', '-#INF');
    ELSIF bRound THEN
        (* C takes a half to the even digit. The next real up takes it away from zero. *)
        LREAL_TO_FMTSTR := RealText(SEL(ABS(in) < 1.0E9 AND iPrecision < 7, in, in * 1.0000000000000002), MAX(0, iPrecision), 16#66);
    ELSE
        LREAL_TO_FMTSTR := RealText(in, MAX(0, iPrecision) + 9, 16#66);
        point := FIND(LREAL_TO_FMTSTR, '.');
        LREAL_TO_FMTSTR := LEFT(LREAL_TO_FMTSTR, SEL(iPrecision > 0, point - 1, point + iPrecision));
    END_IF
END_FUNCTION

(* Replaces each `%[flags][width][.precision]type` by the next argument. *)
FUNCTION_BLOCK FB_FormatString
VAR_INPUT
    sFormat : T_MaxString;
    arg1, arg2, arg3, arg4, arg5, arg6, arg7, arg8, arg9, arg10 : T_Arg;
END_VAR
VAR_OUTPUT bError : BOOL; nErrId : UDINT; sOut : T_MaxString; END_VAR
VAR
    position, used, width, precision : INT;
    isLeft, isZeroed, isMarked : BOOL;
    plus, sign : STRING(2);
    whole : STRING(1023);
END_VAR
    position := 0;
    used := 0;
    nErrId := 0;
    whole := '';
    WHILE position < LEN(sFormat) AND nErrId = 0 DO
        IF NOT Takes('%') THEN
            position := position + 1;
            whole := CONCAT(whole, MID(sFormat, 1, position));
        ELSIF Takes('%') THEN
            whole := CONCAT(whole, '%');
        ELSE
            ReadField();
            AddField();
        END_IF
    END_WHILE
    IF nErrId = 0 AND LEN(whole) > 255 THEN
        nErrId := 16#200;
    END_IF
    bError := nErrId <> 0;
    sOut := whole;

    METHOD PRIVATE Takes : BOOL
    VAR_INPUT symbol : STRING(1); END_VAR
        Takes := sFormat[position] = symbol[0];
        position := position + TO_INT(Takes);
    END_METHOD

    METHOD PRIVATE Number : INT
        WHILE sFormat[position] >= 16#30 AND sFormat[position] <= 16#39 DO
            Number := TO_INT(MIN(10 * Number + sFormat[position] - 16#30, 256));
            position := position + 1;
        END_WHILE
    END_METHOD

    METHOD PRIVATE ReadField
        isLeft := isZeroed := isMarked := FALSE;
        plus := sign := '';
        WHILE TRUE DO
            IF Takes('-') THEN isLeft := TRUE;
            ELSIF Takes('0') THEN isZeroed := TRUE;
            ELSIF Takes('#') THEN isMarked := TRUE;
            ELSIF Takes('+') THEN plus := '+';
            ELSIF Takes(' ') THEN plus := SEL(plus = '', plus, ' ');
            ELSE EXIT;
            END_IF
        END_WHILE
        width := Number();
        precision := -1;
        IF Takes('.') THEN
            precision := Number();
        END_IF
    END_METHOD

    METHOD PRIVATE AddField
    VAR argument : T_Arg; kind : BYTE; text : STRING(510); END_VAR
        kind := sFormat[position];
        position := position + 1;
        IF used < 10 THEN
            argument := MUX(used, arg1, arg2, arg3, arg4, arg5, arg6, arg7, arg8, arg9, arg10);
        END_IF
        used := used + 1;
        IF argument.pData = 0 THEN
            nErrId := 16#100;
            RETURN;
        END_IF
        CASE kind OR 16#20 OF
            16#73: text := TextField(argument);
            16#65, 16#66, 16#67: text := RealField(argument, kind);
            16#62, 16#63, 16#64, 16#69, 16#6F, 16#75, 16#78: text := IntegerField(argument, kind);
        ELSE
            nErrId := 16#40;
        END_CASE
        WHILE LEN(sign) + LEN(text) < width DO
            IF isLeft THEN
                text := CONCAT(text, ' ');
            ELSIF isZeroed THEN
                text := CONCAT('0', text);
            ELSE
                whole := CONCAT(whole, ' ');
                width := width - 1;
            END_IF
        END_WHILE
        whole := CONCAT(whole, sign, text);
    END_METHOD

    METHOD PRIVATE TextField : T_MaxString
    VAR_INPUT argument : T_Arg; END_VAR
        IF argument.eType <> ARGTYPE_STRING THEN
            nErrId := 16#80;
            RETURN;
        END_IF
        STRNCPY(ADR(TextField), argument.pData, TO_UDINT(SEL(precision < 0, MIN(precision, 255), 255) + 1));
    END_METHOD

    METHOD PRIVATE RealField : STRING(510)
    VAR_INPUT argument : T_Arg; kind : BYTE; END_VAR
    VAR value : LREAL; END_VAR
        CASE argument.eType OF
            ARGTYPE_REAL: value := PREAL_TO_REAL(argument.pData);
            ARGTYPE_LREAL: value := PLREAL_TO_LREAL(argument.pData);
        ELSE
            nErrId := 16#80;
        END_CASE
        sign := SEL(value < 0, plus, '-');
        RealField := RealText(ABS(value), precision, kind);
    END_METHOD

    METHOD PRIVATE IntegerField : T_MaxString
    VAR_INPUT argument : T_Arg; kind : BYTE; END_VAR
    VAR value, base : ULINT := 0; mark : STRING(2); isSigned : BOOL; END_VAR
        CASE argument.eType OF
            ARGTYPE_SINT, ARGTYPE_INT, ARGTYPE_DINT, ARGTYPE_LARGE: isSigned := TRUE;
            ARGTYPE_REAL, ARGTYPE_LREAL, ARGTYPE_STRING, ARGTYPE_BIGTYPE: nErrId := 16#80; RETURN;
        END_CASE
        MEMCPY(ADR(value), argument.pData, MIN(argument.cbLen, 8));
        base := 10;
        CASE kind OR 16#20 OF
            16#62: base := 2; mark := '2#';
            16#6F: base := 8; mark := '8#';
            16#78: base := 16;
            16#63: IntegerField := F_ToCHR(TO_BYTE(value)); RETURN;
            16#64, 16#69:
                sign := plus;
                IF isSigned AND SHR(value, 8 * argument.cbLen - 1) <> 0 THEN
                    sign := '-';
                    value := SHL(ULINT#1, 8 * argument.cbLen) - value;
                END_IF
        END_CASE
        IntegerField := Digits(value, base, SEL(precision < 0, precision, 1), kind = 16#78);
        IF isMarked THEN
            IntegerField := CONCAT(SEL(base = 16, mark, '16#'), IntegerField);
        END_IF
    END_METHOD
END_FUNCTION_BLOCK
