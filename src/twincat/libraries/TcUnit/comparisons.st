(* What TcUnit's assertions share. Arrays are compared by position, whatever their bounds. *)

FUNCTION INTERNAL Quoted : STRING(257)
VAR_INPUT text : T_MaxString; END_VAR
    Quoted := CONCAT('$'', text, '$'');
END_FUNCTION

FUNCTION INTERNAL ReportValues
VAR_INPUT what : STRING; expected, actual : STRING(300); message : T_MaxString; site : ULINT; END_VAR
    ReportFailure(
        CONCAT(what, ' failed: expected ', expected, ', found ', actual, SEL(message = '', ': ', ''), message), site);
END_FUNCTION

FUNCTION INTERNAL Compare<T : ANY_ELEMENTARY>
VAR_INPUT what : STRING; expected, actual : T; message : T_MaxString; site : ULINT; END_VAR
    IF expected <> actual THEN
        ReportValues(what, TO_STRING(expected), TO_STRING(actual), message, site);
    END_IF
END_FUNCTION

(* As in TcUnit, a NaN is no further than `delta` from anything. *)
FUNCTION INTERNAL CompareNear<T : ANY_REAL>
VAR_INPUT what : STRING; expected, actual, delta : T; message : T_MaxString; site : ULINT; END_VAR
    IF ABS(expected - actual) > delta THEN
        ReportValues(what, CONCAT(TO_STRING(expected), ' within ', TO_STRING(delta)), TO_STRING(actual), message, site);
    END_IF
END_FUNCTION

(* Whether two dimensions are of one length, given as the distance between their bounds. *)
FUNCTION INTERNAL AreAlike : BOOL
VAR_INPUT what : STRING; expected, actual : DINT; message : T_MaxString; site : ULINT; END_VAR
    AreAlike := expected = actual;
    IF NOT AreAlike THEN
        ReportValues(what, CONCAT(TO_STRING(expected + 1), ' elements'), TO_STRING(actual + 1), message, site);
    END_IF
END_FUNCTION

FUNCTION INTERNAL CompareArrays<T : ANY_ELEMENTARY>
VAR_INPUT what : STRING; END_VAR
VAR_IN_OUT expected, actual : ARRAY[*] OF T; END_VAR
VAR_INPUT message : T_MaxString; site : ULINT; END_VAR
VAR i, dimension : DINT; shift : ARRAY[1..1] OF DINT; found : T; END_VAR
    FOR dimension := 1 TO 1 DO
        shift[dimension] := LOWER_BOUND(actual, dimension) - LOWER_BOUND(expected, dimension);
        IF NOT AreAlike(what, UPPER_BOUND(expected, dimension) - LOWER_BOUND(expected, dimension),
            UPPER_BOUND(actual, dimension) - LOWER_BOUND(actual, dimension), message, site) THEN
            RETURN;
        END_IF
    END_FOR
    FOR i := LOWER_BOUND(expected, 1) TO UPPER_BOUND(expected, 1) DO
        found := actual[i + shift[1]];
        IF expected[i] <> found THEN
            Compare(CONCAT(what, ' at [', TO_STRING(i), ']'),
                expected[i], found, message, site);
            RETURN;
        END_IF
    END_FOR
END_FUNCTION

FUNCTION INTERNAL CompareNear1d<T : ANY_REAL>
VAR_INPUT what : STRING; END_VAR
VAR_IN_OUT expected, actual : ARRAY[*] OF T; END_VAR
VAR_INPUT delta : T; message : T_MaxString; site : ULINT; END_VAR
VAR i, dimension : DINT; shift : ARRAY[1..1] OF DINT; found : T; END_VAR
    FOR dimension := 1 TO 1 DO
        shift[dimension] := LOWER_BOUND(actual, dimension) - LOWER_BOUND(expected, dimension);
        IF NOT AreAlike(what, UPPER_BOUND(expected, dimension) - LOWER_BOUND(expected, dimension),
            UPPER_BOUND(actual, dimension) - LOWER_BOUND(actual, dimension), message, site) THEN
            RETURN;
        END_IF
    END_FOR
    FOR i := LOWER_BOUND(expected, 1) TO UPPER_BOUND(expected, 1) DO
        found := actual[i + shift[1]];
        IF ABS(expected[i] - found) > delta THEN
            CompareNear(CONCAT(what, ' at [', TO_STRING(i), ']'),
                expected[i], found, delta, message, site);
            RETURN;
        END_IF
    END_FOR
END_FUNCTION

FUNCTION INTERNAL CompareNear2d<T : ANY_REAL>
VAR_INPUT what : STRING; END_VAR
VAR_IN_OUT expected, actual : ARRAY[*, *] OF T; END_VAR
VAR_INPUT delta : T; message : T_MaxString; site : ULINT; END_VAR
VAR i, j, dimension : DINT; shift : ARRAY[1..2] OF DINT; found : T; END_VAR
    FOR dimension := 1 TO 2 DO
        shift[dimension] := LOWER_BOUND(actual, dimension) - LOWER_BOUND(expected, dimension);
        IF NOT AreAlike(what, UPPER_BOUND(expected, dimension) - LOWER_BOUND(expected, dimension),
            UPPER_BOUND(actual, dimension) - LOWER_BOUND(actual, dimension), message, site) THEN
            RETURN;
        END_IF
    END_FOR
    FOR i := LOWER_BOUND(expected, 1) TO UPPER_BOUND(expected, 1) DO
        FOR j := LOWER_BOUND(expected, 2) TO UPPER_BOUND(expected, 2) DO
            found := actual[i + shift[1], j + shift[2]];
            IF ABS(expected[i, j] - found) > delta THEN
                CompareNear(CONCAT(what, ' at [', TO_STRING(i), ', ', TO_STRING(j), ']'),
                    expected[i, j], found, delta, message, site);
                RETURN;
            END_IF
        END_FOR
    END_FOR
END_FUNCTION

FUNCTION INTERNAL CompareNear3d<T : ANY_REAL>
VAR_INPUT what : STRING; END_VAR
VAR_IN_OUT expected, actual : ARRAY[*, *, *] OF T; END_VAR
VAR_INPUT delta : T; message : T_MaxString; site : ULINT; END_VAR
VAR i, j, k, dimension : DINT; shift : ARRAY[1..3] OF DINT; found : T; END_VAR
    FOR dimension := 1 TO 3 DO
        shift[dimension] := LOWER_BOUND(actual, dimension) - LOWER_BOUND(expected, dimension);
        IF NOT AreAlike(what, UPPER_BOUND(expected, dimension) - LOWER_BOUND(expected, dimension),
            UPPER_BOUND(actual, dimension) - LOWER_BOUND(actual, dimension), message, site) THEN
            RETURN;
        END_IF
    END_FOR
    FOR i := LOWER_BOUND(expected, 1) TO UPPER_BOUND(expected, 1) DO
        FOR j := LOWER_BOUND(expected, 2) TO UPPER_BOUND(expected, 2) DO
            FOR k := LOWER_BOUND(expected, 3) TO UPPER_BOUND(expected, 3) DO
                found := actual[i + shift[1], j + shift[2], k + shift[3]];
                IF ABS(expected[i, j, k] - found) > delta THEN
                    CompareNear(CONCAT(what, ' at [', TO_STRING(i), ', ', TO_STRING(j), ', ', TO_STRING(k), ']'),
                        expected[i, j, k], found, delta, message, site);
                    RETURN;
                END_IF
            END_FOR
        END_FOR
    END_FOR
END_FUNCTION

(* A value of any elementary type, seen through its address. *)
TYPE INTERNAL AnyPointer : UNION
    address : POINTER TO BYTE;
    asBOOL : POINTER TO BOOL;
    asBYTE : POINTER TO BYTE;
    asWORD : POINTER TO WORD;
    asDWORD : POINTER TO DWORD;
    asLWORD : POINTER TO LWORD;
    asSINT : POINTER TO SINT;
    asINT : POINTER TO INT;
    asDINT : POINTER TO DINT;
    asLINT : POINTER TO LINT;
    asUSINT : POINTER TO USINT;
    asUINT : POINTER TO UINT;
    asUDINT : POINTER TO UDINT;
    asULINT : POINTER TO ULINT;
    asREAL : POINTER TO REAL;
    asLREAL : POINTER TO LREAL;
    asTIME : POINTER TO TIME;
    asLTIME : POINTER TO LTIME;
    asDATE : POINTER TO DATE;
    asTOD : POINTER TO TOD;
    asDT : POINTER TO DT;
    asSTRING : POINTER TO T_MaxString;
    asWSTRING : POINTER TO WSTRING(255);
END_UNION END_TYPE

FUNCTION INTERNAL Describe : STRING(300)
VAR_INPUT value : __SYSTEM.AnyType; END_VAR
VAR view : AnyPointer; i : DINT; END_VAR
    view.address := value.pValue;
    CASE value.TypeClass OF
        __SYSTEM.TYPE_CLASS.TYPE_BOOL: Describe := CONCAT('BOOL ', TO_STRING(view.asBOOL^));
        __SYSTEM.TYPE_CLASS.TYPE_BYTE: Describe := CONCAT('BYTE ', TO_STRING(view.asBYTE^));
        __SYSTEM.TYPE_CLASS.TYPE_WORD: Describe := CONCAT('WORD ', TO_STRING(view.asWORD^));
        __SYSTEM.TYPE_CLASS.TYPE_DWORD: Describe := CONCAT('DWORD ', TO_STRING(view.asDWORD^));
        __SYSTEM.TYPE_CLASS.TYPE_LWORD: Describe := CONCAT('LWORD ', TO_STRING(view.asLWORD^));
        __SYSTEM.TYPE_CLASS.TYPE_SINT: Describe := CONCAT('SINT ', TO_STRING(view.asSINT^));
        __SYSTEM.TYPE_CLASS.TYPE_INT: Describe := CONCAT('INT ', TO_STRING(view.asINT^));
        __SYSTEM.TYPE_CLASS.TYPE_DINT: Describe := CONCAT('DINT ', TO_STRING(view.asDINT^));
        __SYSTEM.TYPE_CLASS.TYPE_LINT: Describe := CONCAT('LINT ', TO_STRING(view.asLINT^));
        __SYSTEM.TYPE_CLASS.TYPE_USINT: Describe := CONCAT('USINT ', TO_STRING(view.asUSINT^));
        __SYSTEM.TYPE_CLASS.TYPE_UINT: Describe := CONCAT('UINT ', TO_STRING(view.asUINT^));
        __SYSTEM.TYPE_CLASS.TYPE_UDINT: Describe := CONCAT('UDINT ', TO_STRING(view.asUDINT^));
        __SYSTEM.TYPE_CLASS.TYPE_ULINT: Describe := CONCAT('ULINT ', TO_STRING(view.asULINT^));
        __SYSTEM.TYPE_CLASS.TYPE_REAL: Describe := CONCAT('REAL ', TO_STRING(view.asREAL^));
        __SYSTEM.TYPE_CLASS.TYPE_LREAL: Describe := CONCAT('LREAL ', TO_STRING(view.asLREAL^));
        __SYSTEM.TYPE_CLASS.TYPE_TIME: Describe := CONCAT('TIME ', TO_STRING(view.asTIME^));
        __SYSTEM.TYPE_CLASS.TYPE_LTIME: Describe := CONCAT('LTIME ', TO_STRING(view.asLTIME^));
        __SYSTEM.TYPE_CLASS.TYPE_DATE: Describe := CONCAT('DATE ', TO_STRING(view.asDATE^));
        __SYSTEM.TYPE_CLASS.TYPE_TIMEOFDAY: Describe := CONCAT('TOD ', TO_STRING(view.asTOD^));
        __SYSTEM.TYPE_CLASS.TYPE_DATEANDTIME: Describe := CONCAT('DT ', TO_STRING(view.asDT^));
        __SYSTEM.TYPE_CLASS.TYPE_STRING: Describe := Quoted(view.asSTRING^);
        __SYSTEM.TYPE_CLASS.TYPE_WSTRING: Describe := CONCAT('WSTRING ', Quoted(WSTRING_TO_STRING(view.asWSTRING^)));
    ELSE
        Describe := CONCAT(TO_STRING(value.diSize), ' bytes');
        FOR i := 0 TO MIN(value.diSize, 32) - 1 DO
            Describe := CONCAT(Describe, ' ', TO_STRING(TO_USINT(value.pValue[i])));
        END_FOR
    END_CASE
END_FUNCTION

(* Values are equal if they are of one class and have the same bytes. Strings and reals go by their value. *)
FUNCTION INTERNAL CompareAny
VAR_INPUT expected, actual : __SYSTEM.AnyType; message : T_MaxString; site : ULINT; END_VAR
VAR a, b : AnyPointer; isSame : BOOL; END_VAR
    a.address := expected.pValue;
    b.address := actual.pValue;
    IF expected.TypeClass = actual.TypeClass THEN
        CASE expected.TypeClass OF
            __SYSTEM.TYPE_CLASS.TYPE_STRING: isSame := a.asSTRING^ = b.asSTRING^;
            __SYSTEM.TYPE_CLASS.TYPE_WSTRING: isSame := a.asWSTRING^ = b.asWSTRING^;
            __SYSTEM.TYPE_CLASS.TYPE_REAL: isSame := NOT (ABS(a.asREAL^ - b.asREAL^) > 0);
            __SYSTEM.TYPE_CLASS.TYPE_LREAL: isSame := NOT (ABS(a.asLREAL^ - b.asLREAL^) > 0);
        ELSE
            isSame := expected.diSize = actual.diSize
                AND_THEN MEMCMP(a.address, b.address, TO_UDINT(expected.diSize)) = 0;
        END_CASE
    END_IF
    IF NOT isSame THEN
        ReportValues('AssertEquals', Describe(expected), Describe(actual), message, site);
    END_IF
END_FUNCTION
