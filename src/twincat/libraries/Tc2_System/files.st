(* Tc2_System's file blocks, on the files of this computer. A block does its work in the call that
   finds the rising edge, and is busy until the next, as callers expect. *)

TYPE
    E_OpenPath : (PATH_GENERIC := 1, PATH_BOOTPRJ, PATH_BOOTDATA, PATH_BOOTPATH);
    E_SeekOrigin : (SEEK_SET, SEEK_CUR, SEEK_END);
END_TYPE

VAR_GLOBAL
    _OpenFiles : ARRAY[1..64] OF PVOID;
END_VAR

(* The handshake that all the blocks share. *)
FUNCTION_BLOCK INTERNAL FileRequest
VAR_OUTPUT file : PVOID; END_VAR
VAR wasSet : BOOL; END_VAR
    METHOD IsDue : BOOL
    VAR_INPUT execute : BOOL; netId : T_AmsNetID; END_VAR
    VAR_IN_OUT busy, error : BOOL; code : UDINT; END_VAR
        IsDue := execute AND NOT wasSet AND NOT busy;
        wasSet := execute;
        error := code <> 0 AND NOT IsDue;
        busy := IsDue;
        IF IsDue THEN
            (* ADS's code for a target that is not to be found. *)
            code := SEL(netId = '' OR netId = '127.0.0.1.1.1', 16#7, 0);
            IsDue := code = 0;
        END_IF
    END_METHOD

    METHOD Finds : BOOL
    VAR_INPUT handle : UINT; END_VAR
    VAR_IN_OUT code : UDINT; END_VAR
        Finds := handle >= 1 AND handle <= 64 AND_THEN _OpenFiles[handle] <> 0;
        IF Finds THEN
            file := _OpenFiles[handle];
        ELSE
            code := 16#70E;
        END_IF
    END_METHOD
END_FUNCTION_BLOCK

(* ADS's code for a file that is not to be found, if `failed`. *)
FUNCTION INTERNAL NotFoundIf : UDINT
VAR_INPUT failed : BOOL; END_VAR
    NotFoundIf := SEL(failed, 0, 16#70C);
END_FUNCTION

(* ADS's code for a fault of the device, if `failed`. *)
FUNCTION INTERNAL DeviceErrorIf : UDINT
VAR_INPUT failed : BOOL; END_VAR
    DeviceErrorIf := SEL(failed, 0, 16#700);
END_FUNCTION

FUNCTION_BLOCK FB_FileOpen
VAR_INPUT sNetId : T_AmsNetID; sPathName : T_MaxString; nMode : DWORD; ePath : E_OpenPath := PATH_GENERIC; bExecute : BOOL;
    tTimeout : TIME := DEFAULT_ADS_TIMEOUT; END_VAR
VAR_OUTPUT bBusy, bError : BOOL; nErrId : UDINT; hFile : UINT; END_VAR
VAR request : FileRequest; mode : STRING(3); END_VAR
    IF request.IsDue(bExecute, sNetId, bBusy, bError, nErrId) THEN
        mode := SEL((nMode AND FOPEN_MODEWRITE) <> 0, 'r', 'w');
        mode := SEL((nMode AND FOPEN_MODEAPPEND) <> 0, mode, 'a');
        mode := CONCAT(mode, SEL((nMode AND FOPEN_MODEPLUS) <> 0, '', '+'));
        hFile := 64;
        WHILE hFile > 0 AND_THEN _OpenFiles[hFile] <> 0 DO
            hFile := hFile - 1;
        END_WHILE
        IF hFile = 0 THEN
            nErrId := 16#716;
            RETURN;
        END_IF
        _OpenFiles[hFile] := Ferrule_C.fopen(ADR(sPathName), ADR(mode));
        nErrId := NotFoundIf(_OpenFiles[hFile] = 0);
        hFile := SEL(nErrId = 0, 0, hFile);
    END_IF
END_FUNCTION_BLOCK

FUNCTION_BLOCK FB_FileClose
VAR_INPUT sNetId : T_AmsNetID; hFile : UINT; bExecute : BOOL;
    tTimeout : TIME := DEFAULT_ADS_TIMEOUT; END_VAR
VAR_OUTPUT bBusy, bError : BOOL; nErrId : UDINT; END_VAR
VAR request : FileRequest; END_VAR
    IF request.IsDue(bExecute, sNetId, bBusy, bError, nErrId) AND_THEN request.Finds(hFile, nErrId) THEN
        nErrId := DeviceErrorIf(Ferrule_C.fclose(request.file) <> 0);
        _OpenFiles[hFile] := 0;
    END_IF
END_FUNCTION_BLOCK

FUNCTION_BLOCK FB_FileRead
VAR_INPUT sNetId : T_AmsNetID; hFile : UINT; pReadBuff : PVOID; cbReadLen : UDINT; bExecute : BOOL;
    tTimeout : TIME := DEFAULT_ADS_TIMEOUT; END_VAR
VAR_OUTPUT bBusy, bError : BOOL; nErrId : UDINT; cbRead : UDINT; bEOF : BOOL; END_VAR
VAR request : FileRequest; END_VAR
    IF request.IsDue(bExecute, sNetId, bBusy, bError, nErrId) AND_THEN request.Finds(hFile, nErrId) THEN
        cbRead := TO_UDINT(Ferrule_C.fread(pReadBuff, 1, cbReadLen, request.file));
        bEOF := cbRead = 0 AND Ferrule_C.feof(request.file) <> 0;
        nErrId := DeviceErrorIf(Ferrule_C.ferror(request.file) <> 0);
    END_IF
END_FUNCTION_BLOCK

FUNCTION_BLOCK FB_FileWrite
VAR_INPUT sNetId : T_AmsNetID; hFile : UINT; pWriteBuff : PVOID; cbWriteLen : UDINT; bExecute : BOOL;
    tTimeout : TIME := DEFAULT_ADS_TIMEOUT; END_VAR
VAR_OUTPUT bBusy, bError : BOOL; nErrId : UDINT; cbWrite : UDINT; END_VAR
VAR request : FileRequest; END_VAR
    IF request.IsDue(bExecute, sNetId, bBusy, bError, nErrId) AND_THEN request.Finds(hFile, nErrId) THEN
        cbWrite := TO_UDINT(Ferrule_C.fwrite(pWriteBuff, 1, cbWriteLen, request.file));
        nErrId := DeviceErrorIf(cbWrite < cbWriteLen OR Ferrule_C.fflush(request.file) <> 0);
    END_IF
END_FUNCTION_BLOCK

FUNCTION_BLOCK FB_FileGets
VAR_INPUT sNetId : T_AmsNetID; hFile : UINT; bExecute : BOOL;
    tTimeout : TIME := DEFAULT_ADS_TIMEOUT; END_VAR
VAR_OUTPUT bBusy, bError : BOOL; nErrId : UDINT; sLine : T_MaxString; bEOF : BOOL; END_VAR
VAR request : FileRequest; END_VAR
    IF request.IsDue(bExecute, sNetId, bBusy, bError, nErrId) AND_THEN request.Finds(hFile, nErrId) THEN
        sLine := '';
        bEOF := Ferrule_C.fgets(ADR(sLine), SIZEOF(sLine), request.file) = 0;
        nErrId := DeviceErrorIf(Ferrule_C.ferror(request.file) <> 0);
    END_IF
END_FUNCTION_BLOCK

FUNCTION_BLOCK FB_FilePuts
VAR_INPUT sNetId : T_AmsNetID; hFile : UINT; sLine : T_MaxString; bExecute : BOOL;
    tTimeout : TIME := DEFAULT_ADS_TIMEOUT; END_VAR
VAR_OUTPUT bBusy, bError : BOOL; nErrId : UDINT; END_VAR
VAR request : FileRequest; END_VAR
    IF request.IsDue(bExecute, sNetId, bBusy, bError, nErrId) AND_THEN request.Finds(hFile, nErrId) THEN
        Ferrule_C.fwrite(ADR(sLine), 1, TO_UDINT(LEN(sLine)), request.file);
        nErrId := DeviceErrorIf(Ferrule_C.fflush(request.file) <> 0 OR Ferrule_C.ferror(request.file) <> 0);
    END_IF
END_FUNCTION_BLOCK

FUNCTION_BLOCK FB_FileSeek
VAR_INPUT sNetId : T_AmsNetID; hFile : UINT; nSeekPos : DINT; eOrigin : E_SeekOrigin; bExecute : BOOL;
    tTimeout : TIME := DEFAULT_ADS_TIMEOUT; END_VAR
VAR_OUTPUT bBusy, bError : BOOL; nErrId : UDINT; END_VAR
VAR request : FileRequest; END_VAR
    IF request.IsDue(bExecute, sNetId, bBusy, bError, nErrId) AND_THEN request.Finds(hFile, nErrId) THEN
        nErrId := DeviceErrorIf(Ferrule_C.fseek(request.file, nSeekPos, eOrigin) <> 0);
    END_IF
END_FUNCTION_BLOCK

FUNCTION_BLOCK FB_FileTell
VAR_INPUT sNetId : T_AmsNetID; hFile : UINT; bExecute : BOOL;
    tTimeout : TIME := DEFAULT_ADS_TIMEOUT; END_VAR
VAR_OUTPUT bBusy, bError : BOOL; nErrId : UDINT; nSeekPos : DINT; END_VAR
VAR request : FileRequest; END_VAR
    IF request.IsDue(bExecute, sNetId, bBusy, bError, nErrId) AND_THEN request.Finds(hFile, nErrId) THEN
        nSeekPos := TO_DINT(Ferrule_C.ftell(request.file));
    END_IF
END_FUNCTION_BLOCK

FUNCTION_BLOCK FB_FileDelete
VAR_INPUT sNetId : T_AmsNetID; sPathName : T_MaxString; ePath : E_OpenPath := PATH_GENERIC; bExecute : BOOL;
    tTimeout : TIME := DEFAULT_ADS_TIMEOUT; END_VAR
VAR_OUTPUT bBusy, bError : BOOL; nErrId : UDINT; END_VAR
VAR request : FileRequest; END_VAR
    IF request.IsDue(bExecute, sNetId, bBusy, bError, nErrId) THEN
        nErrId := NotFoundIf(Ferrule_C.remove(ADR(sPathName)) <> 0);
    END_IF
END_FUNCTION_BLOCK

FUNCTION_BLOCK FB_FileRename
VAR_INPUT sNetId : T_AmsNetID; sOldName, sNewName : T_MaxString; ePath : E_OpenPath := PATH_GENERIC; bExecute : BOOL;
    tTimeout : TIME := DEFAULT_ADS_TIMEOUT; END_VAR
VAR_OUTPUT bBusy, bError : BOOL; nErrId : UDINT; END_VAR
VAR request : FileRequest; END_VAR
    IF request.IsDue(bExecute, sNetId, bBusy, bError, nErrId) THEN
        nErrId := NotFoundIf(Ferrule_C.rename(ADR(sOldName), ADR(sNewName)) <> 0);
    END_IF
END_FUNCTION_BLOCK
