(* The built-in libraries for TwinCAT projects. *)

TEST 'rounding'
    ASSERT_EQ(FLOOR(-2.5), -3.0); ASSERT_EQ(FLOOR(2.5), 2.0); ASSERT_EQ(FLOOR(1.0E300), 1.0E300);
    ASSERT_EQ(CEIL(-2.5), -2.0); ASSERT_EQ(CEIL(2.25), 3.0);
    ASSERT_EQ(LTRUNC(-2.75), -2.0); ASSERT_EQ(FRAC(-2.75), -0.75);
    ASSERT_EQ(LMOD(-400.5, 360), -40.5); ASSERT_EQ(MODABS(-400.5, 360), 319.5); ASSERT_EQ(MODTURNS(-400.5, 360), -2);
END_TEST

TEST 'bits, characters and results'
VAR random : DRAND; earlier : LREAL; END_VAR
    ASSERT_EQ(SETBIT32(0, 33), 2); ASSERT_EQ(CLEARBIT32(7, 1), 5); ASSERT_EQ(CSETBIT32(0, 31, TRUE), 16#80000000);
    ASSERT_TRUE(GETBIT32(4, 2)); ASSERT_EQ(F_ToCHR(65), 'A'); ASSERT_EQ(F_ToASC('a'), 97);
    ASSERT_TRUE(SUCCEEDED(S_FALSE) AND FAILED(E_FAIL));
    ASSERT_EQ(Base_Interfaces.TYPE_INT, __SYSTEM.TYPE_CLASS.TYPE_INT);
    ASSERT_EQ(Tc2_System.Global_Variables.MAX_STRING_LENGTH, 255);
    random(Num => earlier);
    random();
    ASSERT_TRUE(random.Num > 0 AND random.Num < 1 AND random.Num <> earlier);
END_TEST

TEST 'strings of any length'
VAR a : STRING(5) := 'abc'; b : STRING := 'defg'; wide : WSTRING(3); END_VAR
    ASSERT_FALSE(CONCAT2(ADR(a), ADR(b), ADR(a), SIZEOF(a))); ASSERT_EQ(a, 'abcde');
    ASSERT_TRUE(CONCAT2(ADR(a), ADR(b), ADR(b), SIZEOF(b))); ASSERT_EQ(b, 'abcdedefg');
    ASSERT_EQ(LEN2(ADR(b)), 9); ASSERT_EQ(FIND2(ADR(b), ADR(a)), 1);
    ASSERT_FALSE(STRNCPY(ADR(a), ADR(b), 3)); ASSERT_EQ(a, 'ab');
    ASSERT_FALSE(STRING_TO_WSTRING2(ADR(wide), ADR(b), SIZEOF(wide))); ASSERT_EQ(wide, "abc");
    ASSERT_TRUE(WSTRING_TO_STRING2(ADR(a), ADR(wide), SIZEOF(a))); ASSERT_EQ(a, 'abc');
    ASSERT_EQ(WLEN2(ADR(wide)), 3);
    ASSERT_EQ(F_LTrim(F_RTrim('  a b ')), 'a b'); ASSERT_EQ(F_ToUCase('az{'), 'AZ{'); ASSERT_EQ(F_ToLCase('@AZ['), '@az[');
END_TEST

TEST 'numbers as text'
    ASSERT_EQ(WORD_TO_HEXSTR(16#AB, 4, FALSE), '00AB'); ASSERT_EQ(BYTE_TO_HEXSTR(16#AB, 1, TRUE), 'ab');
    ASSERT_EQ(BYTE_TO_BINSTR(5, 4), '0101'); ASSERT_EQ(DINT_TO_DECSTR(-12, 3), '-012'); ASSERT_EQ(BYTE_TO_DECSTR(0, 0), '');
    ASSERT_EQ(LREAL_TO_FMTSTR(2.5, 0, TRUE), '3'); ASSERT_EQ(LREAL_TO_FMTSTR(-0.46523, 2, TRUE), '-0.47');
    ASSERT_EQ(LREAL_TO_FMTSTR(0.46523, 2, FALSE), '0.46'); ASSERT_EQ(LREAL_TO_FMTSTR(0.3, 1, FALSE), '0.3');
    ASSERT_EQ(STRING_TO_PVOID(PVOID_TO_STRING(4096)), 4096);
END_TEST

TEST 'FB_FormatString'
VAR format : FB_FormatString; i : INT := -42; r : LREAL := 3.14159; s : STRING := 'pump'; w : WORD := 255; END_VAR
    format(sFormat := '%5d|%-6s|%+.2f|%04X|%u%%', arg1 := F_INT(i), arg2 := F_STRING(s), arg3 := F_LREAL(r),
        arg4 := F_WORD(w), arg5 := F_WORD(w));
    ASSERT_EQ(format.sOut, '  -42|pump  |+3.14|00FF|255%'); ASSERT_FALSE(format.bError);
    format(sFormat := '%s');
    ASSERT_TRUE(format.bError);
END_TEST

TEST 'dates'
VAR parts : TIMESTRUCT; clock : FB_LocalSystemTime; counter : GETCPUCOUNTER; END_VAR
    parts := DT_TO_SYSTEMTIME(DT#2024-02-29-23:59:58);
    ASSERT_EQ(SYSTEMTIME_TO_STRING(parts), '2024-02-29-23:59:58.000'); ASSERT_EQ(parts.wDayOfWeek, 4);
    ASSERT_EQ(SYSTEMTIME_TO_DT(STRING_TO_SYSTEMTIME('2000-12-31-23:59:59.600')), DT#2001-01-01-00:00:00);
    ASSERT_EQ(DT_TO_FILETIME64(DT#1970-01-01-00:00:00), 116444736000000000);
    ASSERT_EQ(FILETIME_TO_DT(SYSTEMTIME_TO_FILETIME(parts)), DT#2024-02-29-23:59:58);
    ADVANCE_TIME(T#1500ms);
    clock(bEnable := TRUE);
    counter();
    ASSERT_EQ(SYSTEMTIME_TO_STRING(clock.systemTime), '2020-01-01-00:00:01.500'); ASSERT_EQ(counter.cpuCntLoDW, 15000000);
END_TEST

TEST 'a ring buffer goes round'
VAR ring : FB_MemRingBuffer; room : ARRAY[1..19] OF BYTE; value, taken : DINT; END_VAR
    ring.A_AddTail(pBuffer := ADR(room), cbBuffer := SIZEOF(room), pWrite := ADR(value), cbWrite := 4);
    FOR value := 1 TO 20 DO
        ring.A_AddTail(); ASSERT_TRUE(ring.bOk);
        ring.A_AddTail(); ASSERT_FALSE(ring.bOk);
        ring.A_RemoveHead(pRead := ADR(taken), cbRead := 4);
        ASSERT_EQ(taken, value - 1); ASSERT_EQ(ring.nCount, 1);
    END_FOR
END_TEST

TEST 'CSV'
VAR writer : FB_CSVMemBufferWriter; reader : FB_CSVMemBufferReader; text : STRING; END_VAR
    writer(eCmd := eEnumCmd_First, putValue := '"a;b"', pBuffer := ADR(text), cbBuffer := 12);
    writer(eCmd := eEnumCmd_Next, putValue := '7', bCRLF := TRUE);
    ASSERT_EQ(text, '"a;b";7$R$L');
    writer(putValue := 'long'); ASSERT_FALSE(writer.bOk);
    reader(eCmd := eEnumCmd_First, pBuffer := ADR(text), cbBuffer := writer.cbSize);
    ASSERT_EQ(reader.getValue, '"a;b"'); ASSERT_FALSE(reader.bCRLF);
    reader(eCmd := eEnumCmd_Next); ASSERT_EQ(reader.getValue, '7'); ASSERT_TRUE(reader.bCRLF);
    reader(); ASSERT_FALSE(reader.bOk);
END_TEST

TEST 'files'
VAR
    open : FB_FileOpen; gets : FB_FileGets; close : FB_FileClose;
    handle : SysFile.SysTypes.RTS_IEC_HANDLE; text : STRING := 'one$Ltwo';
END_VAR
    handle := SysFileOpen('log.txt', AM_WRITE, 0);
    ASSERT_EQ(SysFileWrite(handle, ADR(text), 7, 0), 7); ASSERT_EQ(SysFileClose(handle), 0);
    open(sPathName := 'log.txt', nMode := FOPEN_MODEREAD, bExecute := TRUE); ASSERT_TRUE(open.bBusy);
    open(bExecute := FALSE); ASSERT_FALSE(open.bBusy OR open.bError);
    gets(hFile := open.hFile, bExecute := TRUE); gets(); ASSERT_EQ(gets.sLine, 'one$L');
    close(hFile := open.hFile, bExecute := TRUE); close(bExecute := FALSE); ASSERT_FALSE(close.bError);
    close(bExecute := TRUE); close(); ASSERT_TRUE(close.bError);
    ASSERT_EQ(SysFileDelete('log.txt'), 0);
    open(bExecute := TRUE); open(); ASSERT_TRUE(open.bError); ASSERT_EQ(open.nErrId, 16#70C);
END_TEST

TEST 'dynamic memory'
VAR manager : FB_DynMem_Manager2; buffer : FB_DynMem_Buffer(ipMemMan := manager); p, old : PVOID; n : POINTER TO DINT;
    alias : REFERENCE TO POINTER TO DINT;
END_VAR
    n := __NEW(DINT); old := n; alias REF= n;
    __DELETE(alias);
    ASSERT_TRUE(n = 0); ASSERT_NEQ(F_CheckMemoryArea(old, 1), E_TcMemoryArea.Dynamic);
    old := p := manager.Alloc(100, TRUE);
    ASSERT_EQ(manager.nAllocatedSize, 100); ASSERT_EQ(F_CheckMemoryArea(p, 100), E_TcMemoryArea.Dynamic);
    manager.Free2(p);
    ASSERT_EQ(p, 0); ASSERT_EQ(manager.nAllocatedSize, 0); ASSERT_NEQ(F_CheckMemoryArea(old, 1), E_TcMemoryArea.Dynamic);
    ASSERT_TRUE(buffer.CreateBuffer(4, TRUE));
    n := buffer.pBuffer; n^ := 77;
    ASSERT_TRUE(buffer.Resize(400, TRUE, TRUE));
    n := buffer.pBuffer; ASSERT_EQ(n^, 77); ASSERT_EQ(manager.nBufferCount, 1);
END_TEST
