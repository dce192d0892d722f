(* What the runtime tells a program about itself. *)

VAR_GLOBAL
    _TaskInfo : ARRAY[1..32] OF PlcTaskSystemInfo;
    _AppInfo : PlcAppSystemInfo;
    _CurrentTaskIndex : DINT;
END_VAR

(* Each task calls this before its programs, if anything uses the variables above. *)
PROGRAM BeginCycle
VAR_INPUT index : DINT; name, project : STRING(63); microseconds : UDINT; priority : UINT; END_VAR
VAR_TEMP info : REFERENCE TO PlcTaskSystemInfo; END_VAR
    _CurrentTaskIndex := index;
    _AppInfo.TaskCnt := MAX(_AppInfo.TaskCnt, TO_UDINT(index));
    _AppInfo.ProjectName := project;
    info REF= _TaskInfo[index];
    info.FirstCycle := info.CycleTime = 0;
    info.CycleCount := info.CycleCount + 1;
    info.CycleTime := microseconds * 10;
    info.Priority := priority;
    info.TaskName := name;
    info.DcTaskTime := LTIME_TO_LINT(LTIME());
END_PROGRAM
