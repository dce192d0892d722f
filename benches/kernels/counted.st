(* Runs a kernel under an emulator. report.c has the number of scans, and prints the checksum. *)
{external} FUNCTION bench_scans : DINT END_FUNCTION
{external} FUNCTION bench_report VAR_INPUT checksum : UDINT; END_VAR END_FUNCTION

VAR_GLOBAL machine : Kernel; END_VAR

FUNCTION main : DINT
VAR scan : DINT; END_VAR
    FOR scan := 1 TO bench_scans() DO machine(); END_FOR;
    bench_report(machine.checksum);
END_FUNCTION
