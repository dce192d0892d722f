(* The types that TwinCAT's compiler declares in every project. *)

TYPE
    HRESULT : DINT;
    OTCID : UDINT;
    PTCID : UDINT;
    DCTIME : LINT;
    AMSNETID : ARRAY[0..5] OF BYTE;
    AMSADDR : STRUCT netId : AMSNETID; port : WORD; END_STRUCT;
    GUID : STRUCT Data1 : DWORD; Data2, Data3 : WORD; Data4 : ARRAY[0..7] OF BYTE; END_STRUCT;

    ST_LibVersion : STRUCT
        iMajor, iMinor, iBuild, iRevision : UINT;
        nFlags : DWORD;
        sVersion : STRING(23);
    END_STRUCT;

    (* Times count 100 ns, but for DcTaskTime, which counts nanoseconds. *)
    PlcTaskSystemInfo : STRUCT
        ObjId : OTCID;
        CycleTime : UDINT;
        Priority, AdsPort : UINT;
        CycleCount : UDINT;
        DcTaskTime : LINT;
        LastExecTime : UDINT;
        FirstCycle, CycleTimeExceeded, InCallAfterOutputUpdate, RTViolation : BOOL;
        TaskName : STRING(63);
    END_STRUCT;

    PlcAppSystemInfo : STRUCT
        ObjId : OTCID;
        TaskCnt, OnlineChangeCnt : UDINT;
        Flags : DWORD;
        AdsPort : UINT := 851;
        BootDataLoaded, OldBootData : BOOL;
        AppTimestamp : DT;
        KeepOutputsOnBP, ShutdownInProgress, LicensesPending, BSODOccured, LoggedIn : BOOL;
        AppName : STRING(63) := 'Port_851';
        ProjectName : STRING(63);
    END_STRUCT;
END_TYPE
