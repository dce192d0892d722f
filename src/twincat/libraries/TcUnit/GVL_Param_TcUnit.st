(* Only the number of tests matters here. The rest are declared for programs that read them. *)

{attribute 'qualified_only'}
VAR_GLOBAL CONSTANT
    MaxNumberOfTestsForEachTestSuite : UINT := 100;
    MaxNumberOfTestSuites : UINT := 1000;
    MaxNumberOfAssertsForEachTestSuite : UINT := 1000;
    LogExtendedResults : BOOL := TRUE;
END_VAR
