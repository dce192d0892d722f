(* Tc2_Utilities: strings. Those that take addresses work on any length. A size counts bytes, with
   the terminator's, and a result of FALSE says that the text was cut. *)

FUNCTION LEN2 : UDINT
VAR_INPUT pSTRING : POINTER TO BYTE; END_VAR
    WHILE pSTRING <> 0 AND_THEN pSTRING[LEN2] <> 0 DO
        LEN2 := LEN2 + 1;
    END_WHILE
END_FUNCTION

FUNCTION WLEN2 : UDINT
VAR_INPUT pWSTRING : POINTER TO WORD; END_VAR
    WHILE pWSTRING <> 0 AND_THEN pWSTRING[WLEN2] <> 0 DO
        WLEN2 := WLEN2 + 1;
    END_WHILE
END_FUNCTION

FUNCTION STRNCPY : BOOL
VAR_INPUT pDst, pSrc : POINTER TO BYTE; nDstSize : UDINT; END_VAR
VAR_OUTPUT nSrcLen, nDstLen : UDINT; END_VAR
    IF pDst <> 0 AND pSrc <> 0 AND nDstSize > 0 THEN
        nSrcLen := LEN2(pSrc);
        nDstLen := MEMMOVE(pDst, pSrc, MIN(nSrcLen, nDstSize - 1));
        pDst[nDstLen] := 0;
        STRNCPY := nDstLen = nSrcLen;
    END_IF
END_FUNCTION

FUNCTION WSTRNCPY : BOOL
VAR_INPUT pDst, pSrc : POINTER TO WORD; nDstSize : UDINT; END_VAR
VAR_OUTPUT nSrcLen, nDstLen : UDINT; END_VAR
    IF pDst <> 0 AND pSrc <> 0 AND nDstSize > 1 THEN
        nSrcLen := WLEN2(pSrc);
        nDstLen := MIN(nSrcLen, nDstSize / 2 - 1);
        MEMMOVE(pDst, pSrc, 2 * nDstLen);
        pDst[nDstLen] := 0;
        WSTRNCPY := nDstLen = nSrcLen;
    END_IF
END_FUNCTION

(* The destination may be either source, so the second moves first. *)
FUNCTION INTERNAL Join : BOOL
VAR_INPUT a, b, target : POINTER TO BYTE; aSize, bSize, size, unit : UDINT; END_VAR
VAR room, head, tail : UDINT; END_VAR
    IF a <> 0 AND b <> 0 AND target <> 0 AND size >= unit THEN
        room := size / unit * unit - unit;
        head := MIN(aSize, room);
        tail := MEMMOVE(target + head, b, MIN(bSize, room - head));
        MEMMOVE(target, a, head);
        MEMSET(target + head + tail, 0, unit);
        Join := aSize + bSize <= room;
    END_IF
END_FUNCTION

FUNCTION CONCAT2 : BOOL
VAR_INPUT pSrcString1, pSrcString2, pDstString : POINTER TO BYTE; nDstSize : UDINT; END_VAR
    CONCAT2 := Join(pSrcString1, pSrcString2, pDstString, LEN2(pSrcString1), LEN2(pSrcString2), nDstSize, 1);
END_FUNCTION

FUNCTION WCONCAT2 : BOOL
VAR_INPUT pSrcWString1, pSrcWString2, pDstWString : POINTER TO WORD; nDstSize : UDINT; END_VAR
    WCONCAT2 := Join(
        pSrcWString1, pSrcWString2, pDstWString, 2 * WLEN2(pSrcWString1), 2 * WLEN2(pSrcWString2), nDstSize, 2);
END_FUNCTION

(* The position from 1, or 0. *)
FUNCTION FIND2 : UDINT
VAR_INPUT pSrcString, pFindString : POINTER TO BYTE; END_VAR
VAR start, length, wanted : UDINT; END_VAR
    length := LEN2(pSrcString);
    wanted := LEN2(pFindString);
    WHILE wanted > 0 AND start + wanted <= length DO
        IF MEMCMP(pSrcString + start, pFindString, wanted) = 0 THEN
            FIND2 := start + 1;
            RETURN;
        END_IF
        start := start + 1;
    END_WHILE
END_FUNCTION

FUNCTION STRING_TO_WSTRING2 : BOOL
VAR_INPUT pDstWString : POINTER TO WORD; pSrcString : POINTER TO BYTE; nDstSize : UDINT; END_VAR
VAR i : UDINT; END_VAR
    IF pDstWString <> 0 AND pSrcString <> 0 AND nDstSize > 1 THEN
        WHILE i < nDstSize / 2 - 1 AND pSrcString[i] <> 0 DO
            pDstWString[i] := pSrcString[i];
            i := i + 1;
        END_WHILE
        pDstWString[i] := 0;
        STRING_TO_WSTRING2 := pSrcString[i] = 0;
    END_IF
END_FUNCTION

(* A character that has no byte is left out. *)
FUNCTION WSTRING_TO_STRING2 : BOOL
VAR_INPUT pDstString : POINTER TO BYTE; pSrcWString : POINTER TO WORD; nDstSize : UDINT; END_VAR
VAR taken, given : UDINT; END_VAR
    IF pDstString <> 0 AND pSrcWString <> 0 AND nDstSize > 0 THEN
        WHILE given < nDstSize - 1 AND pSrcWString[taken] <> 0 DO
            pDstString[given] := TO_BYTE(pSrcWString[taken]);
            given := given + TO_UDINT(pSrcWString[taken] < 256);
            taken := taken + 1;
        END_WHILE
        pDstString[given] := 0;
        WSTRING_TO_STRING2 := pSrcWString[taken] = 0;
    END_IF
END_FUNCTION

FUNCTION F_LTrim : T_MaxString
VAR_INPUT in : T_MaxString; END_VAR
VAR spaces : INT; END_VAR
    WHILE in[spaces] = 16#20 DO
        spaces := spaces + 1;
    END_WHILE
    F_LTrim := RIGHT(in, LEN(in) - spaces);
END_FUNCTION

FUNCTION F_RTrim : T_MaxString
VAR_INPUT in : T_MaxString; END_VAR
VAR length : INT; END_VAR
    length := LEN(in);
    WHILE length > 0 AND_THEN in[length - 1] = 16#20 DO
        length := length - 1;
    END_WHILE
    F_RTrim := LEFT(in, length);
END_FUNCTION

(* Swaps the case of the 26 letters from `first` on. *)
FUNCTION INTERNAL SwapCase : T_MaxString
VAR_INPUT text : T_MaxString; first : BYTE; END_VAR
VAR i : INT; END_VAR
    FOR i := 0 TO LEN(text) - 1 DO
        IF text[i] >= first AND text[i] < first + 26 THEN
            text[i] := text[i] XOR 16#20;
        END_IF
    END_FOR
    SwapCase := text;
END_FUNCTION

FUNCTION F_ToLCase : T_MaxString
VAR_INPUT in : T_MaxString; END_VAR
    F_ToLCase := SwapCase(in, 16#41);
END_FUNCTION

FUNCTION F_ToUCase : T_MaxString
VAR_INPUT in : T_MaxString; END_VAR
    F_ToUCase := SwapCase(in, 16#61);
END_FUNCTION

(* An address in decimal, or in another base as a literal writes it. *)
FUNCTION STRING_TO_PVOID : PVOID
VAR_INPUT in : STRING; END_VAR
    STRING_TO_PVOID := STRING_TO_ULINT(in);
END_FUNCTION

FUNCTION PVOID_TO_STRING : T_MaxString
VAR_INPUT in : PVOID; END_VAR
    PVOID_TO_STRING := CONCAT('16#', PVOID_TO_HEXSTR(in, 2 * SIZEOF(in), FALSE));
END_FUNCTION

FUNCTION MAXSTRING_TO_BYTEARR : ARRAY[0..MAX_STRING_LENGTH] OF BYTE
VAR_INPUT in : T_MaxString; END_VAR
    STRNCPY(ADR(MAXSTRING_TO_BYTEARR), ADR(in), SIZEOF(in));
END_FUNCTION

FUNCTION BYTEARR_TO_MAXSTRING : T_MaxString
VAR_INPUT in : ARRAY[0..MAX_STRING_LENGTH] OF BYTE; END_VAR
    MEMCPY(ADR(BYTEARR_TO_MAXSTRING), ADR(in), MAX_STRING_LENGTH);
END_FUNCTION
