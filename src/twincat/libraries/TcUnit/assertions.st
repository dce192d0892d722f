(* TcUnit's assertions. The compiler gives CALL_SITE the place of each call. *)

METHOD FB_TestSuite.AssertTrue
VAR_INPUT Condition : BOOL; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    IF NOT Condition THEN ReportValues('AssertTrue', 'TRUE', 'FALSE', Message, CALL_SITE); END_IF
END_METHOD

METHOD FB_TestSuite.AssertFalse
VAR_INPUT Condition : BOOL; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    IF Condition THEN ReportValues('AssertFalse', 'FALSE', 'TRUE', Message, CALL_SITE); END_IF
END_METHOD

METHOD FB_TestSuite.AssertEquals
VAR_INPUT Expected, Actual : ANY; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareAny(Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_BOOL
VAR_INPUT Expected, Actual : BOOL; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_BOOL', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_BYTE
VAR_INPUT Expected, Actual : BYTE; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_BYTE', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_WORD
VAR_INPUT Expected, Actual : WORD; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_WORD', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_DWORD
VAR_INPUT Expected, Actual : DWORD; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_DWORD', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_LWORD
VAR_INPUT Expected, Actual : LWORD; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_LWORD', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_SINT
VAR_INPUT Expected, Actual : SINT; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_SINT', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_INT
VAR_INPUT Expected, Actual : INT; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_INT', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_DINT
VAR_INPUT Expected, Actual : DINT; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_DINT', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_LINT
VAR_INPUT Expected, Actual : LINT; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_LINT', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_USINT
VAR_INPUT Expected, Actual : USINT; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_USINT', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_UINT
VAR_INPUT Expected, Actual : UINT; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_UINT', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_UDINT
VAR_INPUT Expected, Actual : UDINT; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_UDINT', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_ULINT
VAR_INPUT Expected, Actual : ULINT; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_ULINT', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_TIME
VAR_INPUT Expected, Actual : TIME; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_TIME', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_LTIME
VAR_INPUT Expected, Actual : LTIME; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_LTIME', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_DATE
VAR_INPUT Expected, Actual : DATE; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_DATE', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_TIME_OF_DAY
VAR_INPUT Expected, Actual : TIME_OF_DAY; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_TIME_OF_DAY', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_DATE_AND_TIME
VAR_INPUT Expected, Actual : DATE_AND_TIME; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    Compare('AssertEquals_DATE_AND_TIME', Expected, Actual, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_STRING
VAR_INPUT Expected, Actual : T_MaxString; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    IF Expected <> Actual THEN
        ReportValues('AssertEquals_STRING', Quoted(Expected), Quoted(Actual), Message, CALL_SITE);
    END_IF
END_METHOD

METHOD FB_TestSuite.AssertEquals_WSTRING
VAR_INPUT Expected, Actual : WSTRING(255); Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    IF Expected <> Actual THEN
        ReportValues('AssertEquals_WSTRING', Quoted(WSTRING_TO_STRING(Expected)), Quoted(WSTRING_TO_STRING(Actual)), Message, CALL_SITE);
    END_IF
END_METHOD

METHOD FB_TestSuite.AssertEquals_REAL
VAR_INPUT Expected, Actual, Delta : REAL; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareNear('AssertEquals_REAL', Expected, Actual, Delta, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertEquals_LREAL
VAR_INPUT Expected, Actual, Delta : LREAL; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareNear('AssertEquals_LREAL', Expected, Actual, Delta, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_BOOL
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF BOOL; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_BOOL', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_BYTE
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF BYTE; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_BYTE', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_WORD
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF WORD; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_WORD', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_DWORD
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF DWORD; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_DWORD', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_LWORD
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF LWORD; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_LWORD', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_SINT
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF SINT; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_SINT', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_INT
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF INT; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_INT', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_DINT
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF DINT; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_DINT', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_LINT
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF LINT; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_LINT', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_USINT
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF USINT; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_USINT', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_UINT
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF UINT; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_UINT', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_UDINT
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF UDINT; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_UDINT', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_ULINT
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF ULINT; END_VAR
VAR_INPUT Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareArrays('AssertArrayEquals_ULINT', Expecteds, Actuals, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_REAL
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF REAL; END_VAR
VAR_INPUT Delta : REAL; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareNear1d('AssertArrayEquals_REAL', Expecteds, Actuals, Delta, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArrayEquals_LREAL
VAR_IN_OUT Expecteds, Actuals : ARRAY[*] OF LREAL; END_VAR
VAR_INPUT Delta : LREAL; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareNear1d('AssertArrayEquals_LREAL', Expecteds, Actuals, Delta, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArray2dEquals_REAL
VAR_IN_OUT Expecteds, Actuals : ARRAY[*, *] OF REAL; END_VAR
VAR_INPUT Delta : REAL; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareNear2d('AssertArray2dEquals_REAL', Expecteds, Actuals, Delta, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArray2dEquals_LREAL
VAR_IN_OUT Expecteds, Actuals : ARRAY[*, *] OF LREAL; END_VAR
VAR_INPUT Delta : LREAL; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareNear2d('AssertArray2dEquals_LREAL', Expecteds, Actuals, Delta, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArray3dEquals_REAL
VAR_IN_OUT Expecteds, Actuals : ARRAY[*, *, *] OF REAL; END_VAR
VAR_INPUT Delta : REAL; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareNear3d('AssertArray3dEquals_REAL', Expecteds, Actuals, Delta, Message, CALL_SITE);
END_METHOD

METHOD FB_TestSuite.AssertArray3dEquals_LREAL
VAR_IN_OUT Expecteds, Actuals : ARRAY[*, *, *] OF LREAL; END_VAR
VAR_INPUT Delta : LREAL; Message : T_MaxString; CALL_SITE : ULINT; END_VAR
    CompareNear3d('AssertArray3dEquals_LREAL', Expecteds, Actuals, Delta, Message, CALL_SITE);
END_METHOD
