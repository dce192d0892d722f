(* Tc3_DynamicMemory. Memory from __NEW is zeroed, whatever `bReset` says. *)

FUNCTION_BLOCK FB_DynMem_Manager
VAR allocated : ULINT; buffers : UDINT; END_VAR
    METHOD Alloc : PVOID
    VAR_INPUT nSize : UDINT; bReset : BOOL; END_VAR
    VAR bytes : POINTER TO BYTE; END_VAR
        IF nSize > 0 THEN
            bytes := __NEW(BYTE, nSize);
        END_IF
        IF bytes <> 0 THEN
            allocated := allocated + nSize;
            buffers := buffers + 1;
        END_IF
        Alloc := bytes;
    END_METHOD

    METHOD Free
    VAR_IN_OUT p : PVOID; END_VAR
    VAR_INPUT nSize : UDINT; END_VAR
    VAR bytes : POINTER TO BYTE; END_VAR
        bytes := p;
        IF bytes <> 0 THEN
            __DELETE(bytes);
            allocated := allocated - nSize;
            buffers := buffers - 1;
        END_IF
        p := 0;
    END_METHOD

    PROPERTY nAllocatedSize : ULINT GET nAllocatedSize := allocated; END_GET END_PROPERTY
    PROPERTY nBufferCount : UDINT GET nBufferCount := buffers; END_GET END_PROPERTY
END_FUNCTION_BLOCK

(* Keeps each buffer's size in the 16 bytes before it, so that freeing needs none. *)
FUNCTION_BLOCK FB_DynMem_Manager2 EXTENDS FB_DynMem_Manager
    METHOD Alloc : PVOID
    VAR_INPUT nSize : UDINT; bReset : BOOL; END_VAR
    VAR header : POINTER TO UDINT; END_VAR
        IF nSize > 0 AND nSize < 16#FFFFFFF0 THEN
            header := SUPER^.Alloc(nSize + 16, bReset);
        END_IF
        IF header <> 0 THEN
            header^ := nSize;
            allocated := allocated - 16;
            Alloc := header + 16;
        END_IF
    END_METHOD

    METHOD Free
    VAR_IN_OUT p : PVOID; END_VAR
    VAR_INPUT nSize : UDINT; END_VAR
        Free2(p);
    END_METHOD

    METHOD Free2
    VAR_IN_OUT p : PVOID; END_VAR
    VAR header : POINTER TO UDINT; END_VAR
        IF p <> 0 THEN
            header := p;
            header := header - 16;
            p := header;
            SUPER^.Free(p, header^);
        END_IF
    END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK FB_DynMem_Buffer
VAR manager : POINTER TO FB_DynMem_Manager; data : PVOID; size : UDINT; END_VAR
    METHOD FB_init : BOOL
    VAR_INPUT bInitRetains, bInCopyCode : BOOL; ipMemMan : REFERENCE TO FB_DynMem_Manager; END_VAR
        manager := ADR(ipMemMan);
    END_METHOD

    METHOD FB_exit : BOOL
    VAR_INPUT bInCopyCode : BOOL; END_VAR
        DeleteBuffer();
    END_METHOD

    METHOD CreateBuffer : BOOL
    VAR_INPUT nSize : UDINT; bReset : BOOL; END_VAR
        CreateBuffer := Resize(nSize, FALSE, bReset);
    END_METHOD

    METHOD Resize : BOOL
    VAR_INPUT nSize : UDINT; bPreserve, bReset : BOOL; END_VAR
    VAR fresh : PVOID; END_VAR
        fresh := manager^.Alloc(nSize, bReset);
        Resize := fresh <> 0;
        IF Resize THEN
            MEMCPY(fresh, data, SEL(bPreserve, 0, MIN(size, nSize)));
            DeleteBuffer();
            data := fresh;
            size := nSize;
        END_IF
    END_METHOD

    METHOD DeleteBuffer : BOOL
        IF data <> 0 THEN
            manager^.Free(data, size);
        END_IF
        size := 0;
        DeleteBuffer := TRUE;
    END_METHOD

    METHOD Clear : BOOL
        Clear := MEMSET(data, 0, size) > 0;
    END_METHOD

    PROPERTY bAvailable : BOOL GET bAvailable := data <> 0; END_GET END_PROPERTY
    PROPERTY nBufferSize : UDINT GET nBufferSize := size; END_GET END_PROPERTY
    PROPERTY pBuffer : PVOID GET pBuffer := data; END_GET END_PROPERTY
END_FUNCTION_BLOCK
