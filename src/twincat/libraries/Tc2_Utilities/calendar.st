(* Tc2_Utilities: dates. A file time counts 100 ns since 1601, and local time is UTC. *)

TYPE
    TIMESTRUCT : STRUCT wYear, wMonth, wDayOfWeek, wDay, wHour, wMinute, wSecond, wMilliseconds : WORD; END_STRUCT;
    T_FILETIME : STRUCT dwLowDateTime, dwHighDateTime : DWORD; END_STRUCT;
    T_FILETIME64 : ULINT;
    E_TimeZoneID : (eTimeZoneID_Invalid := -1, eTimeZoneID_Unknown, eTimeZoneID_Standard, eTimeZoneID_Daylight);
END_TYPE

FUNCTION F_YearIsLeapYear : BOOL
VAR_INPUT wYear : WORD; END_VAR
    F_YearIsLeapYear := wYear MOD 4 = 0 AND (wYear MOD 100 <> 0 OR wYear MOD 400 = 0);
END_FUNCTION

FUNCTION F_GetMaxMonthDays : WORD
VAR_INPUT wYear, wMonth : WORD; END_VAR
    CASE wMonth OF
        1, 3, 5, 7, 8, 10, 12: F_GetMaxMonthDays := 31;
        4, 6, 9, 11: F_GetMaxMonthDays := 30;
        2: F_GetMaxMonthDays := SEL(F_YearIsLeapYear(wYear), 28, 29);
    END_CASE
END_FUNCTION

(* The days from 1601 to the start of a month. *)
FUNCTION INTERNAL DaysBefore : LINT
VAR_INPUT year, month : WORD; END_VAR
VAR years : LINT; earlier : DINT; END_VAR
    years := TO_LINT(year) - 1601;
    DaysBefore := 365 * years + years / 4 - years / 100 + years / 400;
    FOR earlier := 1 TO TO_DINT(month) - 1 DO
        DaysBefore := DaysBefore + F_GetMaxMonthDays(year, TO_WORD(earlier));
    END_FOR
END_FUNCTION

FUNCTION SYSTEMTIME_TO_FILETIME64 : T_FILETIME64
VAR_INPUT systemTime : TIMESTRUCT; END_VAR
VAR total : LINT; END_VAR
    total := DaysBefore(systemTime.wYear, systemTime.wMonth) + systemTime.wDay - 1;
    total := ((total * 24 + systemTime.wHour) * 60 + systemTime.wMinute) * 60 + systemTime.wSecond;
    SYSTEMTIME_TO_FILETIME64 := TO_ULINT((total * 1000 + systemTime.wMilliseconds) * 10000);
END_FUNCTION

FUNCTION FILETIME64_TO_SYSTEMTIME : TIMESTRUCT
VAR_INPUT fileTime : T_FILETIME64; END_VAR
VAR days : LINT; parts : TIMESTRUCT; END_VAR
    parts.wMilliseconds := TO_WORD(fileTime / 10000 MOD 1000);
    parts.wSecond := TO_WORD(fileTime / 10000000 MOD 60);
    parts.wMinute := TO_WORD(fileTime / 600000000 MOD 60);
    parts.wHour := TO_WORD(fileTime / 36000000000 MOD 24);
    days := TO_LINT(fileTime / 864000000000);
    (* 1601 began on a Monday, and Sunday is 0. *)
    parts.wDayOfWeek := TO_WORD((days + 1) MOD 7);
    parts.wYear := TO_WORD(1601 + days / 366);
    WHILE DaysBefore(parts.wYear + 1, 1) <= days DO
        parts.wYear := parts.wYear + 1;
    END_WHILE
    parts.wMonth := 12;
    WHILE DaysBefore(parts.wYear, parts.wMonth) > days DO
        parts.wMonth := parts.wMonth - 1;
    END_WHILE
    parts.wDay := TO_WORD(days - DaysBefore(parts.wYear, parts.wMonth) + 1);
    FILETIME64_TO_SYSTEMTIME := parts;
END_FUNCTION

FUNCTION INTERNAL Joined : T_FILETIME64
VAR_INPUT halves : T_FILETIME; END_VAR
    Joined := SHL(TO_ULINT(halves.dwHighDateTime), 32) + halves.dwLowDateTime;
END_FUNCTION

FUNCTION INTERNAL Halved : T_FILETIME
VAR_INPUT ticks : T_FILETIME64; END_VAR
    Halved.dwLowDateTime := TO_DWORD(ticks);
    Halved.dwHighDateTime := TO_DWORD(SHR(ticks, 32));
END_FUNCTION

FUNCTION SYSTEMTIME_TO_FILETIME : T_FILETIME
VAR_INPUT systemTime : TIMESTRUCT; END_VAR
    SYSTEMTIME_TO_FILETIME := Halved(SYSTEMTIME_TO_FILETIME64(systemTime));
END_FUNCTION

FUNCTION FILETIME_TO_SYSTEMTIME : TIMESTRUCT
VAR_INPUT fileTime : T_FILETIME; END_VAR
    FILETIME_TO_SYSTEMTIME := FILETIME64_TO_SYSTEMTIME(Joined(fileTime));
END_FUNCTION

FUNCTION DT_TO_FILETIME64 : T_FILETIME64
VAR_INPUT DTIN : DT; END_VAR
    DT_TO_FILETIME64 := TO_ULINT(DT_TO_LINT(DTIN) + 11644473600) * 10000000;
END_FUNCTION

FUNCTION FILETIME64_TO_DT : DT
VAR_INPUT fileTime : T_FILETIME64; END_VAR
    FILETIME64_TO_DT := UDINT_TO_DT(TO_UDINT(fileTime / 10000000 - 11644473600));
END_FUNCTION

FUNCTION DT_TO_FILETIME : T_FILETIME
VAR_INPUT DTIN : DT; END_VAR
    DT_TO_FILETIME := Halved(DT_TO_FILETIME64(DTIN));
END_FUNCTION

FUNCTION FILETIME_TO_DT : DT
VAR_INPUT fileTime : T_FILETIME; END_VAR
    FILETIME_TO_DT := FILETIME64_TO_DT(Joined(fileTime));
END_FUNCTION

FUNCTION DT_TO_SYSTEMTIME : TIMESTRUCT
VAR_INPUT DTIN : DT; END_VAR
    DT_TO_SYSTEMTIME := FILETIME64_TO_SYSTEMTIME(DT_TO_FILETIME64(DTIN));
END_FUNCTION

(* To the nearest second. *)
FUNCTION SYSTEMTIME_TO_DT : DT
VAR_INPUT TIMESTR : TIMESTRUCT; END_VAR
    SYSTEMTIME_TO_DT := FILETIME64_TO_DT(SYSTEMTIME_TO_FILETIME64(TIMESTR) + 5000000);
END_FUNCTION

(* As 2020-01-31-23:59:58.999. *)
FUNCTION SYSTEMTIME_TO_STRING : STRING(24)
VAR_INPUT in : TIMESTRUCT; END_VAR
    SYSTEMTIME_TO_STRING := CONCAT(
        WORD_TO_DECSTR(in.wYear, 4), '-', WORD_TO_DECSTR(in.wMonth, 2), '-', WORD_TO_DECSTR(in.wDay, 2), '-',
        WORD_TO_DECSTR(in.wHour, 2), ':', WORD_TO_DECSTR(in.wMinute, 2), ':', WORD_TO_DECSTR(in.wSecond, 2), '.',
        WORD_TO_DECSTR(in.wMilliseconds, 3));
END_FUNCTION

FUNCTION_BLOCK FB_LocalSystemTime
VAR_INPUT
    sNetID : T_AmsNetID;
    bEnable : BOOL;
    dwCycle : DWORD := 5;
    dwOpt : DWORD := 1;
    tTimeout : TIME := DEFAULT_ADS_TIMEOUT;
END_VAR
VAR_OUTPUT bValid : BOOL; systemTime : TIMESTRUCT; tzID : E_TimeZoneID := eTimeZoneID_Invalid; END_VAR
    bValid := bEnable;
    IF bEnable THEN
        systemTime := FILETIME64_TO_SYSTEMTIME(F_GetSystemTime());
        tzID := eTimeZoneID_Standard;
    END_IF
END_FUNCTION_BLOCK

(* From 1 for Monday to 7 for Sunday. *)
FUNCTION F_GetDayOfWeek : WORD
VAR_INPUT in : DT; END_VAR
VAR parts : TIMESTRUCT; END_VAR
    parts := DT_TO_SYSTEMTIME(in);
    F_GetDayOfWeek := SEL(parts.wDayOfWeek = 0, parts.wDayOfWeek, 7);
END_FUNCTION

(* The reverse of SYSTEMTIME_TO_STRING. All is zero for a text of another length. *)
FUNCTION STRING_TO_SYSTEMTIME : TIMESTRUCT
VAR_INPUT in : STRING(23); END_VAR
VAR parts : TIMESTRUCT; END_VAR
    IF LEN(in) = 23 THEN
        parts.wYear := STRING_TO_UINT(MID(in, 4, 1));
        parts.wMonth := STRING_TO_UINT(MID(in, 2, 6));
        parts.wDay := STRING_TO_UINT(MID(in, 2, 9));
        parts.wHour := STRING_TO_UINT(MID(in, 2, 12));
        parts.wMinute := STRING_TO_UINT(MID(in, 2, 15));
        parts.wSecond := STRING_TO_UINT(MID(in, 2, 18));
        parts.wMilliseconds := STRING_TO_UINT(MID(in, 3, 21));
        STRING_TO_SYSTEMTIME := parts;
    END_IF
END_FUNCTION
