(* F_CheckMemoryArea. This file is read only if a source holds that name, and then each __NEW and
   __DELETE reports to it. The live blocks are a treap: a search tree by address, in which a hash of
   the address is the rank that keeps it shallow. *)

TYPE INTERNAL HeapBlock : STRUCT
    start, size : __UXINT;
    rank : UDINT;
    below, above : POINTER TO HeapBlock;
END_STRUCT END_TYPE

{attribute 'qualified_only'}
VAR_GLOBAL
    root : POINTER TO HeapBlock;
END_VAR

{external} FUNCTION INTERNAL calloc : PVOID VAR_INPUT count, size : __UXINT; END_VAR END_FUNCTION
{external} FUNCTION INTERNAL free VAR_INPUT memory : PVOID; END_VAR END_FUNCTION

FUNCTION Ferrule_NoteBlock
VAR_INPUT start, size : __UXINT; END_VAR
VAR fresh, rest : POINTER TO HeapBlock; link, low, high : POINTER TO POINTER TO HeapBlock; END_VAR
    fresh := calloc(1, SIZEOF(HeapBlock));
    IF fresh = 0 THEN
        RETURN;
    END_IF
    fresh^.start := start;
    fresh^.size := size;
    fresh^.rank := TO_UDINT(SHR(TO_ULINT(start) * 16#9E3779B97F4A7C15, 32));
    link := ADR(HeapBlocks.root);
    WHILE link^ <> 0 AND_THEN link^^.rank > fresh^.rank DO
        link := SEL(start < link^^.start, ADR(link^^.above), ADR(link^^.below));
    END_WHILE
    (* What hung here is split between the new block's two sides. *)
    rest := link^;
    link^ := fresh;
    low := ADR(fresh^.below);
    high := ADR(fresh^.above);
    WHILE rest <> 0 DO
        IF rest^.start < start THEN
            low^ := rest;
            low := ADR(rest^.above);
            rest := low^;
        ELSE
            high^ := rest;
            high := ADR(rest^.below);
            rest := high^;
        END_IF
    END_WHILE
    low^ := 0;
    high^ := 0;
END_FUNCTION

(* The link to the block that holds the address. It is null if none does. *)
FUNCTION INTERNAL LinkTo : POINTER TO POINTER TO HeapBlock
VAR_INPUT address : __UXINT; END_VAR
VAR block : POINTER TO HeapBlock; END_VAR
    LinkTo := ADR(HeapBlocks.root);
    block := HeapBlocks.root;
    WHILE block <> 0 AND_THEN (address < block^.start OR address - block^.start >= MAX(block^.size, 1)) DO
        LinkTo := SEL(address < block^.start, ADR(block^.above), ADR(block^.below));
        block := LinkTo^;
    END_WHILE
END_FUNCTION

FUNCTION Ferrule_ForgetBlock
VAR_INPUT start : __UXINT; END_VAR
VAR low, high : POINTER TO HeapBlock; link : POINTER TO POINTER TO HeapBlock; END_VAR
    link := LinkTo(start);
    IF link^ = 0 THEN
        RETURN;
    END_IF
    low := link^^.below;
    high := link^^.above;
    free(link^);
    WHILE low <> 0 AND high <> 0 DO
        IF low^.rank > high^.rank THEN
            link^ := low;
            link := ADR(low^.above);
            low := link^;
        ELSE
            link^ := high;
            link := ADR(high^.below);
            high := link^;
        END_IF
    END_WHILE
    link^ := SEL(low = 0, low, high);
END_FUNCTION

(* All that is not in a live block of __NEW counts as static, but for a null address. *)
FUNCTION F_CheckMemoryArea : E_TcMemoryArea
VAR_INPUT pData : PVOID; nSize : UDINT; END_VAR
VAR link : POINTER TO POINTER TO HeapBlock; address : __UXINT; END_VAR
    address := pData;
    link := LinkTo(address);
    IF link^ = 0 THEN
        F_CheckMemoryArea := SEL(address = 0, E_TcMemoryArea.Static, E_TcMemoryArea.Unknown);
    ELSIF nSize <= link^^.size - (address - link^^.start) THEN
        F_CheckMemoryArea := E_TcMemoryArea.Dynamic;
    END_IF
END_FUNCTION
