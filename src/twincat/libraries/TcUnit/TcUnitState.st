(* TcUnit's suites and tests. Under `ferrule test` a process runs one suite and prints records, which
   driver/suites.rs describes. Otherwise it runs them all, and prints for people. *)

{attribute 'qualified_only'}
VAR_GLOBAL
    first, last : POINTER TO FB_TestSuite;
    suiteCount : DINT;
    (* The suite that is being called, and the number of its test whose assertions count, or 0. *)
    suite : POINTER TO SuiteState;
    current : DINT;
    isDriven : BOOL;
    chosen : DINT;
    idleScans : DINT;
    hasRun, isDone : BOOL;
    passed, failed : DINT;
END_VAR

FUNCTION_BLOCK FB_Test
VAR
    name : T_MaxString;
    (* Its number among the tests that are reported, and among the ordered ones. *)
    number, order : DINT;
    isFinished : BOOL;
    lastCall : ULINT;
    failures : DINT;
    sites : ARRAY[1..16] OF ULINT;
END_VAR
END_FUNCTION_BLOCK

TYPE INTERNAL SuiteState : STRUCT
    next : POINTER TO FB_TestSuite;
    tests : ARRAY[1..GVL_Param_TcUnit.MaxNumberOfTestsForEachTestSuite] OF FB_Test;
    count, reported, ordered, unfinished : DINT;
    turn : DINT := 1;
    (* A test stays current from scan to scan, so TEST need be called only once. *)
    resumed : DINT;
    calls : ULINT;
    isFull : BOOL;
END_STRUCT END_TYPE

{attribute 'reflection'}
FUNCTION_BLOCK FB_TestSuite
VAR
    {attribute 'instance-path'}
    _suitePath : T_MaxString;
    _suite : SuiteState;
END_VAR
    METHOD FB_init : BOOL
    VAR_INPUT bInitRetains, bInCopyCode : BOOL; END_VAR
        IF TcUnitState.last = 0 THEN
            TcUnitState.first := THIS;
        ELSE
            TcUnitState.last^._suite.next := THIS;
        END_IF
        TcUnitState.last := THIS;
        TcUnitState.suiteCount := TcUnitState.suiteCount + 1;
    END_METHOD

    (* A suite has two scans in which to begin its first test. *)
    METHOD AreAllTestsFinished : BOOL
        AreAllTestsFinished := _suite.unfinished = 0 AND (_suite.count > 0 OR _suite.calls >= 2);
    END_METHOD
END_FUNCTION_BLOCK

FUNCTION INTERNAL Announce
VAR_INPUT event : STRING(1); number : DINT; site : ULINT; text : STRING(1000); END_VAR
    IF TcUnitState.isDriven THEN
        PRINT(CONCAT('$1E', event), number, site, CONCAT(text, '$1F'));
        (* A time-out kills the process. *)
        Ferrule_C.fflush(0);
    END_IF
END_FUNCTION

(* Fails the current test. Each assertion is reported once, in however many scans it fails. *)
FUNCTION INTERNAL ReportFailure
VAR_INPUT text : STRING(1000); site : ULINT; END_VAR
VAR own : POINTER TO FB_Test; i : DINT; END_VAR
    IF TcUnitState.current = 0 THEN
        RETURN;
    END_IF
    own := ADR(TcUnitState.suite^.tests[TcUnitState.current]);
    FOR i := 1 TO own^.failures DO
        IF own^.sites[i] = site OR i = 16 THEN
            RETURN;
        END_IF
    END_FOR
    own^.failures := own^.failures + 1;
    own^.sites[own^.failures] := site;
    Announce('F', own^.number, site, text);
    IF NOT TcUnitState.isDriven THEN
        PRINT('FAIL ', CONCAT(own^.name, ':'), text);
    END_IF
END_FUNCTION

FUNCTION INTERNAL Trimmed : T_MaxString
VAR_INPUT name : T_MaxString; END_VAR
    WHILE name[0] = 16#20 DO
        name := DELETE(name, 1, 1);
    END_WHILE
    WHILE RIGHT(name, 1) = ' ' DO
        name := LEFT(name, LEN(name) - 1);
    END_WHILE
    Trimmed := name;
END_FUNCTION

(* The index of the current suite's test of this name, or 0. *)
FUNCTION INTERNAL FindTest : DINT
VAR_INPUT name : T_MaxString; END_VAR
VAR i : DINT; END_VAR
    IF TcUnitState.suite = 0 THEN
        RETURN;
    END_IF
    name := Trimmed(name);
    FOR i := 1 TO TcUnitState.suite^.count DO
        IF TcUnitState.suite^.tests[i].name = name THEN
            FindTest := i;
            RETURN;
        END_IF
    END_FOR
END_FUNCTION

FUNCTION INTERNAL IsDisabled : BOOL
VAR_INPUT name : T_MaxString; END_VAR
VAR prefix : STRING(9) := 'disabled_'; i : DINT; END_VAR
    FOR i := 0 TO 8 DO
        IF name[i] <> prefix[i] AND (i = 8 OR name[i] + 16#20 <> prefix[i]) THEN
            RETURN;
        END_IF
    END_FOR
    IsDisabled := TRUE;
END_FUNCTION

(* The index of the test of this name, which is added if it is new; 0 if it cannot be. *)
FUNCTION INTERNAL DeclareTest : DINT
VAR_INPUT name : T_MaxString; site : ULINT; END_VAR
VAR suite : POINTER TO SuiteState; own : POINTER TO FB_Test; END_VAR
    suite := TcUnitState.suite;
    DeclareTest := FindTest(name);
    IF suite = 0 OR DeclareTest <> 0 THEN
        RETURN;
    ELSIF suite^.count = GVL_Param_TcUnit.MaxNumberOfTestsForEachTestSuite THEN
        IF NOT suite^.isFull THEN
            Announce('F', 0, site, 'the suite has more tests than MaxNumberOfTestsForEachTestSuite allows');
            TcUnitState.failed := TcUnitState.failed + 1;
        END_IF
        suite^.isFull := TRUE;
        RETURN;
    END_IF
    suite^.count := suite^.count + 1;
    DeclareTest := suite^.count;
    own := ADR(suite^.tests[DeclareTest]);
    own^.name := Trimmed(name);
    own^.isFinished := IsDisabled(own^.name);
    IF NOT own^.isFinished THEN
        suite^.reported := suite^.reported + 1;
        suite^.unfinished := suite^.unfinished + 1;
        own^.number := suite^.reported;
        Announce('T', own^.number, site, own^.name);
    END_IF
END_FUNCTION

FUNCTION INTERNAL FinishTest
VAR_INPUT index : DINT; site : ULINT; END_VAR
VAR own : POINTER TO FB_Test; END_VAR
    own := ADR(TcUnitState.suite^.tests[index]);
    IF index = TcUnitState.current THEN
        TcUnitState.current := 0;
    END_IF
    IF NOT own^.isFinished THEN
        own^.isFinished := TRUE;
        TcUnitState.suite^.unfinished := TcUnitState.suite^.unfinished - 1;
        TcUnitState.passed := TcUnitState.passed + TO_DINT(own^.failures = 0);
        TcUnitState.failed := TcUnitState.failed + TO_DINT(own^.failures > 0);
        Announce('E', own^.number, site, '');
    END_IF
END_FUNCTION

FUNCTION TEST
VAR_INPUT TestName : T_MaxString; CALL_SITE : ULINT; END_VAR
VAR index : DINT; own : POINTER TO FB_Test; END_VAR
    TcUnitState.current := 0;
    index := DeclareTest(TestName, CALL_SITE);
    IF index = 0 THEN
        RETURN;
    END_IF
    own := ADR(TcUnitState.suite^.tests[index]);
    IF NOT own^.isFinished THEN
        TcUnitState.current := index;
    ELSIF own^.lastCall = 1 AND TcUnitState.suite^.calls = 1 AND own^.number > 0 THEN
        Announce('P', own^.number, CALL_SITE, '');
        PRINT('warning: a second test has this name, and its assertions are ignored');
    END_IF
    own^.lastCall := TcUnitState.suite^.calls;
END_FUNCTION

(* TRUE while it is this test's turn. The next has its turn from the scan after this one finishes. *)
FUNCTION TEST_ORDERED : BOOL
VAR_INPUT TestName : T_MaxString; CALL_SITE : ULINT; END_VAR
VAR index : DINT; suite : POINTER TO SuiteState; END_VAR
    TcUnitState.current := 0;
    suite := TcUnitState.suite;
    index := DeclareTest(TestName, CALL_SITE);
    IF index = 0 THEN
        RETURN;
    END_IF
    IF suite^.tests[index].order = 0 THEN
        suite^.ordered := suite^.ordered + 1;
        suite^.tests[index].order := suite^.ordered;
    END_IF
    IF suite^.tests[index].order <> suite^.turn THEN
        RETURN;
    ELSIF suite^.tests[index].isFinished THEN
        suite^.turn := suite^.turn + 1;
    ELSE
        IF suite^.tests[index].lastCall = 0 THEN
            Announce('P', suite^.tests[index].number, CALL_SITE, '');
        END_IF
        suite^.tests[index].lastCall := suite^.calls;
        TcUnitState.current := index;
        TEST_ORDERED := TRUE;
    END_IF
END_FUNCTION

FUNCTION TEST_FINISHED : BOOL
VAR_INPUT CALL_SITE : ULINT; END_VAR
    IF TcUnitState.current <> 0 THEN
        FinishTest(TcUnitState.current, CALL_SITE);
        TEST_FINISHED := TRUE;
    END_IF
END_FUNCTION

FUNCTION TEST_FINISHED_NAMED
VAR_INPUT TestName : T_MaxString; CALL_SITE : ULINT; END_VAR
    IF FindTest(TestName) <> 0 THEN
        FinishTest(FindTest(TestName), CALL_SITE);
    ELSIF TcUnitState.suite <> 0 THEN
        Announce('F', 0, CALL_SITE, CONCAT('TEST_FINISHED_NAMED failed: there is no test ', Quoted(TestName)));
        TcUnitState.failed := TcUnitState.failed + 1;
        TcUnitState.isDone := TRUE;
    END_IF
END_FUNCTION

FUNCTION IS_TEST_FINISHED : BOOL
VAR_INPUT TestName : T_MaxString; END_VAR
    IS_TEST_FINISHED := FindTest(TestName) <> 0 AND_THEN TcUnitState.suite^.tests[FindTest(TestName)].isFinished;
END_FUNCTION

FUNCTION TCUNIT_ADSLOGSTR
VAR_INPUT msgCtrlMask : DWORD; msgFmtStr, strArg : T_MaxString; END_VAR
    ADSLOGSTR(msgCtrlMask, msgFmtStr, strArg);
END_FUNCTION

(* Calls the suites that are not finished, or only the first of them. *)
FUNCTION INTERNAL RunSuites
VAR_INPUT isInSequence : BOOL; site : ULINT; END_VAR
VAR each : POINTER TO FB_TestSuite; number : DINT; isBusy : BOOL; END_VAR
    IF TcUnitState.isDone OR TcUnitState.suite <> 0 THEN
        RETURN;
    ELSIF NOT TcUnitState.hasRun THEN
        TcUnitState.hasRun := TRUE;
        Announce('N', TcUnitState.suiteCount, site, '');
    END_IF
    each := TcUnitState.first;
    WHILE each <> 0 AND NOT (isBusy AND isInSequence) DO
        number := number + 1;
        IF (number = TcUnitState.chosen OR NOT TcUnitState.isDriven) AND_THEN NOT each^.AreAllTestsFinished() THEN
            IF each^._suite.calls = 0 THEN
                Announce('S', 0, site, each^._suitePath);
            END_IF
            each^._suite.calls := each^._suite.calls + 1;
            TcUnitState.suite := ADR(each^._suite);
            TcUnitState.current := each^._suite.resumed;
            each^();
            each^._suite.resumed := TcUnitState.current;
            TcUnitState.suite := 0;
            TcUnitState.current := 0;
            isBusy := isBusy OR NOT each^.AreAllTestsFinished();
        END_IF
        each := each^._suite.next;
    END_WHILE
    TcUnitState.isDone := TcUnitState.isDone OR NOT isBusy;
    IF TcUnitState.isDone AND NOT TcUnitState.isDriven THEN
        PRINT(TcUnitState.passed, 'passed,', TcUnitState.failed, 'failed');
    END_IF
END_FUNCTION

FUNCTION RUN
VAR_INPUT CALL_SITE : ULINT; END_VAR
    RunSuites(FALSE, CALL_SITE);
END_FUNCTION

FUNCTION RUN_IN_SEQUENCE
VAR_INPUT CALL_SITE : ULINT; END_VAR
    RunSuites(TRUE, CALL_SITE);
END_FUNCTION

(* For `ferrule test`: reads the number of the suite to run. *)
FUNCTION Ferrule_ChooseSuite
VAR digit : DINT; END_VAR
    TcUnitState.isDriven := TRUE;
    digit := Ferrule_C.getchar() - 16#30;
    WHILE digit >= 0 AND digit <= 9 DO
        TcUnitState.chosen := 10 * TcUnitState.chosen + digit;
        digit := Ferrule_C.getchar() - 16#30;
    END_WHILE
    IF TcUnitState.suiteCount = 0 THEN
        Announce('N', 0, 0, '');
        TcUnitState.isDone := TRUE;
    END_IF
END_FUNCTION

(* For `ferrule test`: whether another scan is needed. It waits a while for the first call of RUN. *)
FUNCTION Ferrule_KeepScanning : BOOL
    TcUnitState.idleScans := TcUnitState.idleScans + TO_DINT(NOT TcUnitState.hasRun);
    Ferrule_KeepScanning := NOT TcUnitState.isDone AND TcUnitState.idleScans <= 100000;
END_FUNCTION
