(* Tc2_Utilities: a queue and CSV records, in memory that the caller provides. *)

TYPE E_EnumCmdType : (eEnumCmd_First, eEnumCmd_Next, eEnumCmd_Abort); END_TYPE

(* A queue of entries of any size. Each takes four bytes more, for its length. *)
FUNCTION_BLOCK FB_MemRingBuffer
VAR_INPUT
    pWrite : POINTER TO BYTE; cbWrite : UDINT;
    pRead : POINTER TO BYTE; cbRead : UDINT;
    pBuffer : POINTER TO BYTE; cbBuffer : UDINT;
END_VAR
VAR_OUTPUT bOk : BOOL; nCount, cbSize, cbReturn : UDINT; END_VAR
VAR head, length : UDINT; END_VAR
    METHOD PRIVATE Transfer
    VAR_INPUT offset : UDINT; outside : POINTER TO BYTE; size : UDINT; isIn : BOOL; END_VAR
    VAR start, part : UDINT; END_VAR
        start := TO_UDINT((TO_ULINT(head) + offset) MOD cbBuffer);
        part := MIN(size, cbBuffer - start);
        IF isIn THEN
            MEMCPY(pBuffer + start, outside, part);
            MEMCPY(pBuffer, outside + part, size - part);
        ELSE
            MEMCPY(outside, pBuffer + start, part);
            MEMCPY(outside + part, pBuffer, size - part);
        END_IF
    END_METHOD

    ACTION A_AddTail
        bOk := pBuffer <> 0 AND pWrite <> 0 AND cbWrite > 0 AND TO_ULINT(cbSize) + cbWrite + 4 <= cbBuffer;
        IF bOk THEN
            Transfer(cbSize, ADR(cbWrite), 4, TRUE);
            Transfer(cbSize + 4, pWrite, cbWrite, TRUE);
            cbSize := cbSize + cbWrite + 4;
            nCount := nCount + 1;
        END_IF
    END_ACTION

    ACTION A_GetHead
        cbReturn := 0;
        bOk := nCount > 0 AND pRead <> 0 AND pBuffer <> 0 AND cbBuffer > 0;
        IF bOk THEN
            Transfer(0, ADR(length), 4, FALSE);
            bOk := length <= cbRead;
        END_IF
        IF bOk THEN
            Transfer(4, pRead, length, FALSE);
            cbReturn := length;
        END_IF
    END_ACTION

    ACTION A_RemoveHead
        A_GetHead();
        IF bOk THEN
            head := (head + length + 4) MOD cbBuffer;
            cbSize := cbSize - length - 4;
            nCount := nCount - 1;
        END_IF
    END_ACTION

    ACTION A_Reset
        head := nCount := cbSize := cbReturn := 0;
        bOk := TRUE;
    END_ACTION
END_FUNCTION_BLOCK

(* Adds one field to the buffer in each call, after a separator unless it starts a record. *)
FUNCTION_BLOCK FB_CSVMemBufferWriter
VAR_INPUT
    eCmd : E_EnumCmdType;
    putValue : T_MaxString;
    pValue : POINTER TO BYTE; cbValue : UDINT;
    bCRLF : BOOL;
    pBuffer : POINTER TO BYTE; cbBuffer : UDINT;
END_VAR
VAR_OUTPUT bOk : BOOL; cbSize, cbFree, nFields, nRecords, cbWrite : UDINT; END_VAR
VAR separators : UDINT; END_VAR
VAR_TEMP size : UDINT; field : POINTER TO BYTE; END_VAR
    IF eCmd = eEnumCmd_First THEN
        cbSize := nFields := nRecords := separators := 0;
    END_IF
    field := pValue;
    size := cbValue;
    IF field = 0 OR size = 0 THEN
        field := ADR(putValue);
        size := TO_UDINT(LEN(putValue));
    END_IF
    cbWrite := separators + size + SEL(bCRLF, 0, 2);
    bOk := eCmd <> eEnumCmd_Abort AND pBuffer <> 0 AND TO_ULINT(cbSize) + cbWrite <= cbBuffer;
    IF bOk THEN
        MEMSET(pBuffer + cbSize, DEFAULT_CSV_FIELD_SEP, separators);
        MEMCPY(pBuffer + cbSize + separators, field, size);
        separators := SEL(bCRLF, 1, 0);
        IF bCRLF THEN
            pBuffer[cbSize + cbWrite - 2] := DEFAULT_CSV_RECORD_SEP_CR;
            pBuffer[cbSize + cbWrite - 1] := DEFAULT_CSV_RECORD_SEP_LF;
            nRecords := nRecords + 1;
        END_IF
        cbSize := cbSize + cbWrite;
        nFields := nFields + 1;
    ELSE
        cbWrite := 0;
    END_IF
    cbFree := cbBuffer - MIN(cbSize, cbBuffer);
END_FUNCTION_BLOCK

(* Reads one field in each call. It must end in a separator, or in CR LF. Its quotes are kept. *)
FUNCTION_BLOCK FB_CSVMemBufferReader
VAR_INPUT eCmd : E_EnumCmdType; pBuffer : POINTER TO BYTE; cbBuffer : UDINT; END_VAR
VAR_OUTPUT
    bOk : BOOL;
    getValue : T_MaxString;
    pValue : POINTER TO BYTE; cbValue : UDINT;
    bCRLF : BOOL;
    cbRead : UDINT;
END_VAR
VAR start : UDINT; END_VAR
VAR_TEMP next : UDINT; isQuoted : BOOL; END_VAR
    IF eCmd = eEnumCmd_First THEN
        start := 0;
    END_IF
    bOk := bCRLF := FALSE;
    cbValue := cbRead := 0;
    pValue := 0;
    getValue := '';
    next := start;
    WHILE eCmd <> eEnumCmd_Abort AND pBuffer <> 0 AND next < cbBuffer AND NOT bOk DO
        isQuoted := isQuoted XOR pBuffer[next] = DEFAULT_CSV_FIELD_DOUBLE_QUOTE;
        bCRLF := NOT isQuoted AND next > start AND pBuffer[next] = DEFAULT_CSV_RECORD_SEP_LF
            AND_THEN pBuffer[next - 1] = DEFAULT_CSV_RECORD_SEP_CR;
        bOk := bCRLF OR (NOT isQuoted AND pBuffer[next] = DEFAULT_CSV_FIELD_SEP);
        next := next + 1;
    END_WHILE
    IF bOk THEN
        cbRead := next - start;
        cbValue := cbRead - SEL(bCRLF, 1, 2);
        pValue := SEL(cbValue > 0, pValue, pBuffer + start);
        getValue[MEMCPY(ADR(getValue), pValue, MIN(cbValue, 255))] := 0;
        start := next;
    END_IF
END_FUNCTION_BLOCK
