(* SysFile, on the files of this computer. A handle is the C library's. *)

TYPE ACCESS_MODE : (AM_READ, AM_WRITE, AM_APPEND, AM_READ_PLUS, AM_WRITE_PLUS, AM_APPEND_PLUS) UDINT; END_TYPE

(* The result for an operation, which is also stored if there is a place for it. *)
FUNCTION INTERNAL Outcome : RTS_IEC_RESULT
VAR_INPUT isDone : BOOL; place : POINTER TO RTS_IEC_RESULT; END_VAR
    Outcome := SEL(isDone, Errors.ERR_FAILED, Errors.ERR_OK);
    IF place <> 0 THEN
        place^ := Outcome;
    END_IF
END_FUNCTION

FUNCTION INTERNAL IsOpen : BOOL
VAR_INPUT handle : RTS_IEC_HANDLE; END_VAR
    IsOpen := handle <> 0 AND handle <> RTS_INVALID_HANDLE;
END_FUNCTION

FUNCTION SysFileOpen : RTS_IEC_HANDLE
VAR_INPUT szFile : T_MaxString; am : ACCESS_MODE; pResult : POINTER TO RTS_IEC_RESULT; END_VAR
VAR modes : ARRAY[0..5] OF STRING(2) := ['r', 'w', 'a', 'r+', 'w+', 'a+']; END_VAR
    SysFileOpen := Ferrule_C.fopen(ADR(szFile), ADR(modes[am]));
    IF Outcome(SysFileOpen <> 0, pResult) <> Errors.ERR_OK THEN
        SysFileOpen := RTS_INVALID_HANDLE;
    END_IF
END_FUNCTION

FUNCTION SysFileClose : RTS_IEC_RESULT
VAR_INPUT hFile : RTS_IEC_HANDLE; END_VAR
    SysFileClose := Outcome(IsOpen(hFile) AND_THEN Ferrule_C.fclose(hFile) = 0, 0);
END_FUNCTION

FUNCTION SysFileFlush : RTS_IEC_RESULT
VAR_INPUT hFile : RTS_IEC_HANDLE; END_VAR
    SysFileFlush := Outcome(IsOpen(hFile) AND_THEN Ferrule_C.fflush(hFile) = 0, 0);
END_FUNCTION

FUNCTION SysFileRead : RTS_IEC_SIZE
VAR_INPUT hFile : RTS_IEC_HANDLE; pbyBuffer : POINTER TO BYTE; ulSize : RTS_IEC_SIZE; pResult : POINTER TO RTS_IEC_RESULT; END_VAR
    IF IsOpen(hFile) THEN
        SysFileRead := Ferrule_C.fread(pbyBuffer, 1, ulSize, hFile);
    END_IF
    Outcome(IsOpen(hFile) AND_THEN Ferrule_C.ferror(hFile) = 0, pResult);
END_FUNCTION

FUNCTION SysFileWrite : RTS_IEC_SIZE
VAR_INPUT hFile : RTS_IEC_HANDLE; pbyBuffer : POINTER TO BYTE; ulSize : RTS_IEC_SIZE; pResult : POINTER TO RTS_IEC_RESULT; END_VAR
    IF IsOpen(hFile) THEN
        SysFileWrite := Ferrule_C.fwrite(pbyBuffer, 1, ulSize, hFile);
    END_IF
    Outcome(IsOpen(hFile) AND SysFileWrite = ulSize, pResult);
END_FUNCTION

FUNCTION SysFileSetPos : RTS_IEC_RESULT
VAR_INPUT hFile : RTS_IEC_HANDLE; ulOffset : RTS_IEC_SIZE; END_VAR
    SysFileSetPos := Outcome(IsOpen(hFile) AND_THEN Ferrule_C.fseek(hFile, TO_DINT(ulOffset), 0) = 0, 0);
END_FUNCTION

FUNCTION SysFileDelete : RTS_IEC_RESULT
VAR_INPUT szFileName : T_MaxString; END_VAR
    SysFileDelete := Outcome(Ferrule_C.remove(ADR(szFileName)) = 0, 0);
END_FUNCTION
