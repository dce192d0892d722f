// RUN: %run %s
TYPE
    ComData : STRUCT
        head AT %B0 : INT;
        length AT %B2 : USINT := 26;
        flag1 AT %X3.0 : BOOL;
        flag2 AT %X3.5 : BOOL := TRUE;
        odd AT %B5 : LREAL;
        end AT %B25 : BYTE;
    END_STRUCT;
    View : STRUCT OVERLAP
        data AT %B0 : ComData;
        raw AT %B0 : ARRAY[0..25] OF BYTE;
    END_STRUCT;
    Pun : STRUCT OVERLAP number AT %B0 : REAL; top AT %B3 : BYTE; sign AT %X3.7 : BOOL; END_STRUCT;
END_TYPE
FUNCTION Double
VAR_IN_OUT value : LREAL; END_VAR
    value := value * 2.0;
END_FUNCTION
FUNCTION main : DINT
VAR frame : ComData; v : View; p : Pun; END_VAR
    PRINT(SIZEOF(ComData), SIZEOF(View), SIZEOF(Pun), v.raw[2]); // CHECK: 26 26 4 0
    frame.head := -2;
    frame.flag1 := TRUE;
    frame.odd := 1.0;
    Double(frame.odd);
    v.data := frame;
    PRINT(v.raw[0], v.raw[1], v.raw[2], v.raw[3], v.raw[12]);   // CHECK: 254 255 26 33 64
    p.number := 1.0;
    p.sign := TRUE;
    PRINT(p.number, p.top);                                     // CHECK: -1.0 191
END_FUNCTION
