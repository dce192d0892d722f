(* Tc2_System: the log, time, bits, characters and memory. *)

TYPE
    T_AmsNetID : STRING(23);
    T_AmsNetIdArr : ARRAY[0..5] OF BYTE;
    T_AmsPort : UINT;
    T_IPv4Addr : STRING(15);
    T_IPv4AddrArr : ARRAY[0..3] OF BYTE;
END_TYPE

{attribute 'qualified_only'}
TYPE E_TcMemoryArea : (Unknown, Static, Dynamic, CNC) UDINT; END_TYPE

(* Prints a message, with `value` in the place of its first conversion, such as %s or %.2f. *)
FUNCTION INTERNAL PrintLogLine : DINT
VAR_INPUT mask : DWORD; format, value : T_MaxString; END_VAR
VAR start, last : INT; level : STRING(8) := 'hint:'; END_VAR
    IF (mask AND ADSLOG_MSGTYPE_ERROR) <> 0 THEN
        level := 'error:';
    ELSIF (mask AND ADSLOG_MSGTYPE_WARN) <> 0 THEN
        level := 'warning:';
    END_IF
    start := FIND(format, '%');
    IF start = 0 THEN
        PRINT(level, format);
        RETURN;
    END_IF
    last := start + 1;
    WHILE last < LEN(format) AND_THEN format[last - 1] < 16#41 DO
        last := last + 1;
    END_WHILE
    PRINT(level, CONCAT(LEFT(format, start - 1), value, RIGHT(format, MAX(0, LEN(format) - last))));
END_FUNCTION

FUNCTION ADSLOGSTR : DINT
VAR_INPUT msgCtrlMask : DWORD; msgFmtStr, strArg : T_MaxString; END_VAR
    ADSLOGSTR := PrintLogLine(msgCtrlMask, msgFmtStr, strArg);
END_FUNCTION

FUNCTION ADSLOGDINT : DINT
VAR_INPUT msgCtrlMask : DWORD; msgFmtStr : T_MaxString; dintArg : DINT; END_VAR
    ADSLOGDINT := PrintLogLine(msgCtrlMask, msgFmtStr, TO_STRING(dintArg));
END_FUNCTION

FUNCTION ADSLOGLREAL : DINT
VAR_INPUT msgCtrlMask : DWORD; msgFmtStr : T_MaxString; lrealArg : LREAL; END_VAR
    ADSLOGLREAL := PrintLogLine(msgCtrlMask, msgFmtStr, TO_STRING(lrealArg));
END_FUNCTION

FUNCTION_BLOCK GETCURTASKINDEX
VAR_OUTPUT index : BYTE; END_VAR
    index := TO_BYTE(_CurrentTaskIndex);
END_FUNCTION_BLOCK

FUNCTION GETCURTASKINDEXEX : DINT
    GETCURTASKINDEXEX := _CurrentTaskIndex;
END_FUNCTION

(* The program's clock, in units of 100 ns. *)
FUNCTION F_GetCpuCounter : ULINT
    F_GetCpuCounter := LTIME_TO_ULINT(LTIME()) / 100;
END_FUNCTION

FUNCTION_BLOCK GETCPUCOUNTER
VAR_OUTPUT cpuCntLoDW, cpuCntHiDW : UDINT; END_VAR
    cpuCntLoDW := TO_UDINT(F_GetCpuCounter());
    cpuCntHiDW := TO_UDINT(SHR(F_GetCpuCounter(), 32));
END_FUNCTION_BLOCK

(* Units of 100 ns since 1601. The program's clock starts on 2020-01-01, so every run is the same. *)
FUNCTION F_GetSystemTime : ULINT
    F_GetSystemTime := 132223104000000000 + F_GetCpuCounter();
END_FUNCTION

FUNCTION F_GetTaskTime : ULINT
    F_GetTaskTime := F_GetSystemTime();
END_FUNCTION

FUNCTION_BLOCK GETSYSTEMTIME
VAR_OUTPUT timeLoDW, timeHiDW : UDINT; END_VAR
    timeLoDW := TO_UDINT(F_GetSystemTime());
    timeHiDW := TO_UDINT(SHR(F_GetSystemTime(), 32));
END_FUNCTION_BLOCK

FUNCTION_BLOCK GETTASKTIME EXTENDS GETSYSTEMTIME
    SUPER^();
END_FUNCTION_BLOCK

(* Numbers between 0 and 1, from Park and Miller's generator. They are not TwinCAT's. *)
FUNCTION_BLOCK DRAND
VAR_INPUT Seed : INT; END_VAR
VAR_OUTPUT Num : LREAL; END_VAR
VAR state : LINT; lastSeed : INT; END_VAR
    IF state = 0 OR Seed <> lastSeed THEN
        state := 123456789 + 7919 * TO_LINT(Seed);
        state := ABS(state) + 1;
        lastSeed := Seed;
    END_IF
    state := state * 48271 MOD 2147483647;
    Num := TO_LREAL(state) / 2147483647.0;
END_FUNCTION_BLOCK

FUNCTION F_ToCHR : STRING
VAR_INPUT c : BYTE; END_VAR
    F_ToCHR[0] := c;
    F_ToCHR[1] := 0;
END_FUNCTION

FUNCTION F_ToASC : BYTE
VAR_INPUT str : STRING; END_VAR
    F_ToASC := str[0];
END_FUNCTION

(* A bit's number counts modulo 32. *)
FUNCTION SETBIT32 : DWORD
VAR_INPUT inVal32 : DWORD; bitNo : SINT; END_VAR
    SETBIT32 := inVal32 OR SHL(DWORD#1, bitNo AND 31);
END_FUNCTION

FUNCTION CLEARBIT32 : DWORD
VAR_INPUT inVal32 : DWORD; bitNo : SINT; END_VAR
    CLEARBIT32 := inVal32 AND NOT SETBIT32(0, bitNo);
END_FUNCTION

FUNCTION CSETBIT32 : DWORD
VAR_INPUT inVal32 : DWORD; bitNo : SINT; bitVal : BOOL; END_VAR
    CSETBIT32 := SEL(bitVal, CLEARBIT32(inVal32, bitNo), SETBIT32(inVal32, bitNo));
END_FUNCTION

FUNCTION GETBIT32 : BOOL
VAR_INPUT inVal32 : DWORD; bitNo : SINT; END_VAR
    GETBIT32 := (inVal32 AND SETBIT32(0, bitNo)) <> 0;
END_FUNCTION

(* -1, 0 or 1, as the first version is below, at or above the second. *)
FUNCTION F_CmpLibVersion : DINT
VAR_INPUT stVersion : ST_LibVersion; iMajor, iMinor, iBuild, iRevision : UINT; END_VAR
VAR own, other : ARRAY[1..4] OF UINT; i : INT; END_VAR
    own[1] := stVersion.iMajor;    other[1] := iMajor;
    own[2] := stVersion.iMinor;    other[2] := iMinor;
    own[3] := stVersion.iBuild;    other[3] := iBuild;
    own[4] := stVersion.iRevision; other[4] := iRevision;
    FOR i := 1 TO 4 DO
        IF own[i] <> other[i] THEN
            F_CmpLibVersion := SEL(own[i] > other[i], -1, 1);
            RETURN;
        END_IF
    END_FOR
END_FUNCTION
