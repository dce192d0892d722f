// RUN: %run %s --dialect codesys --virtual-time --cycles 3
PROGRAM Uptime
    PRINT(TIME(), TIME_TO_DWORD(TIME()), DWORD_TO_DATE(DATE_TO_DWORD(D#2024-02-28) + 86400));
END_PROGRAM
// CHECK: T#0s 0 D#2024-02-29
// CHECK: T#10ms 10 D#2024-02-29
// CHECK: T#20ms 20 D#2024-02-29
