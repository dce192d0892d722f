(* What CODESYS, TwinCAT and RuSTy build in. Only `--dialect codesys` sees it. *)

NAMESPACE __SYSTEM
    INTERFACE IQueryInterface END_INTERFACE

    TYPE
        TYPE_CLASS : (
            TYPE_BOOL, TYPE_BIT, TYPE_BYTE, TYPE_WORD, TYPE_DWORD, TYPE_LWORD, TYPE_SINT, TYPE_INT, TYPE_DINT,
            TYPE_LINT, TYPE_USINT, TYPE_UINT, TYPE_UDINT, TYPE_ULINT, TYPE_REAL, TYPE_LREAL, TYPE_STRING,
            TYPE_WSTRING, TYPE_TIME, TYPE_DATE, TYPE_DATEANDTIME, TYPE_TIMEOFDAY, TYPE_POINTER, TYPE_REFERENCE,
            TYPE_SUBRANGE, TYPE_ENUM, TYPE_ARRAY, TYPE_PARAMS, TYPE_USERDEF, TYPE_NONE, TYPE_ANY, TYPE_ANYBIT,
            TYPE_ANYDATE, TYPE_ANYINT, TYPE_ANYNUM, TYPE_ANYREAL, TYPE_LAZY, TYPE_LTIME, TYPE_BITCONST, TYPE_UXINT, TYPE_XWORD,
            TYPE_XINT, TYPE_XSTRING, TYPE_VARLENARRAY, TYPE_ANYSTRING, TYPE_VECTOR, TYPE_LDATE, TYPE_LDATEANDTIME,
            TYPE_LTIMEOFDAY, TYPE_INTERFACE := -4096
        ) DINT;

        (* What an ANY input is, where it is not compiled once for each type. *)
        AnyType : STRUCT
            TypeClass : TYPE_CLASS;
            pValue    : POINTER TO BYTE;
            diSize    : DINT;
        END_STRUCT;
    END_TYPE
END_NAMESPACE

TYPE T_MaxString : STRING[255]; END_TYPE

VAR_GLOBAL CONSTANT
    PI, PI_LREAL    : LREAL := 3.14159265358979323846;
    FRAC_PI_2_LREAL : LREAL := 1.57079632679489661923;
    FRAC_PI_4_LREAL : LREAL := 0.78539816339744830962;
    E_LREAL         : LREAL := 2.71828182845904523536;
    PI_REAL         : REAL := 3.14159265358979323846;
    FRAC_PI_2_REAL  : REAL := 1.57079632679489661923;
    FRAC_PI_4_REAL  : REAL := 0.78539816339744830962;
    E_REAL          : REAL := 2.71828182845904523536;
END_VAR

(* Half away from zero. From 2 ** 52 up, every real is whole already. *)
FUNCTION ROUND : ANY_REAL
VAR_INPUT IN : ANY_REAL; END_VAR
    ROUND := IN;
    IF ABS(IN) < 4503599627370496.0 THEN
        ROUND := TO_LINT(IN);
    END_IF;
END_FUNCTION

(* As in TwinCAT, the next three give the number of bytes written, and 0 for a null address. *)
FUNCTION MEMSET : UDINT
VAR_INPUT destAddr : POINTER TO BYTE; fillByte : USINT; n : UDINT; END_VAR
    IF destAddr = NULL THEN
        RETURN;
    END_IF;
    WHILE MEMSET < n DO
        destAddr[MEMSET] := fillByte;
        MEMSET := MEMSET + 1;
    END_WHILE;
END_FUNCTION

FUNCTION MEMMOVE : UDINT
VAR_INPUT destAddr, srcAddr : POINTER TO BYTE; n : UDINT; END_VAR
    IF destAddr = NULL OR srcAddr = NULL THEN
        RETURN;
    END_IF;
    MEMMOVE := n;
    IF destAddr > srcAddr THEN
        (* Backwards, in case the areas overlap. *)
        WHILE n > 0 DO
            n := n - 1;
            destAddr[n] := srcAddr[n];
        END_WHILE;
    ELSE
        WHILE n > 0 DO
            destAddr[MEMMOVE - n] := srcAddr[MEMMOVE - n];
            n := n - 1;
        END_WHILE;
    END_IF;
END_FUNCTION

FUNCTION MEMCPY : UDINT
VAR_INPUT destAddr, srcAddr : POINTER TO BYTE; n : UDINT; END_VAR
    MEMCPY := MEMMOVE(destAddr, srcAddr, n);
END_FUNCTION

(* -1, 0 or 1 by the first byte that differs; 255 for a null address or no bytes. *)
FUNCTION MEMCMP : DINT
VAR_INPUT pBuf1, pBuf2 : POINTER TO BYTE; n : UDINT; END_VAR
VAR i : UDINT; END_VAR
    IF pBuf1 = NULL OR pBuf2 = NULL OR n = 0 THEN
        MEMCMP := 255;
        RETURN;
    END_IF;
    WHILE i < n AND_THEN pBuf1[i] = pBuf2[i] DO
        i := i + 1;
    END_WHILE;
    IF i < n THEN
        MEMCMP := SEL(pBuf1[i] > pBuf2[i], -1, 1);
    END_IF;
END_FUNCTION
