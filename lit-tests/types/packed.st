// RUN: %run %s
TYPE
    Point : STRUCT x : INT := 1; y : LREAL := 2.0; END_STRUCT;
    Frame : STRUCT
        lead AT %B0 : BYTE; count : DINT := 5; low AT %X5.0 : BOOL; high AT %X5.7 : BOOL := TRUE; following : BYTE := 9;
        text AT %B7 : WSTRING[3] := "ab"; list AT %B15 : ARRAY[1..2] OF LINT := [3, 4]; point AT %B31 : Point; flags AT %B47 : WORD;
        last AT %B60 : TIME := T#1s;
    END_STRUCT;
    View : STRUCT OVERLAP frame : Frame; raw : ARRAY[0..67] OF BYTE; END_STRUCT;
    Truth : STRUCT OVERLAP raw : BYTE; b : BOOL; END_STRUCT;
    Holder : STRUCT a : BYTE; frames : ARRAY[1..2] OF Frame; END_STRUCT;
    Forged : STRUCT OVERLAP index : USINT(0..3); raw : BYTE; END_STRUCT;
END_TYPE
FUNCTION Inc VAR_IN_OUT x : DINT; END_VAR x := x + 1; END_FUNCTION
FUNCTION Flip VAR_IN_OUT a, b : BOOL; END_VAR a := NOT a; b := NOT b; END_FUNCTION
FUNCTION Grow VAR_IN_OUT w : WSTRING[3]; END_VAR w := CONCAT(w, "cd"); END_FUNCTION
FUNCTION Shift VAR_IN_OUT p : Point; END_VAR p.y := p.y + p.x; END_FUNCTION
FUNCTION Total : LINT VAR_IN_OUT list : ARRAY[*] OF LINT; END_VAR list[1] := list[1] + list[2]; Total := list[1]; END_FUNCTION
FUNCTION Give VAR_OUTPUT b : BOOL := TRUE; d : DINT := 77; END_VAR END_FUNCTION
FUNCTION_BLOCK Adder VAR_IN_OUT x : DINT; END_VAR x := x + 10; END_FUNCTION_BLOCK
FUNCTION main : DINT
VAR f : Frame; v : View; t : Truth; h : Holder; add : Adder; p : POINTER TO LREAL; n : INT := 6; forged : Forged; w : WORD; END_VAR
    PRINT(SIZEOF(Frame), SIZEOF(Holder), SIZEOF(f.count), v.frame.count, v.frame.high, forged.index); // CHECK: 68 137 4 0 FALSE 0
    v.frame := f; PRINT(v.raw[1], v.raw[5], v.raw[6], v.raw[7], v.raw[33], v.raw[59]); // CHECK: 5 128 9 97 0 0
    Inc(f.count); add(x := f.count); Flip(f.low, f.high); Grow(f.text); Shift(f.point);
    PRINT(f.count, f.low, f.high, f.text, f.point.y, Total(f.list), f.list[1], f.following); // CHECK: 16 TRUE FALSE abc 3.0 7 7 9
    v.raw[5] := 16#7E; v.frame.low := TRUE; PRINT(v.raw[5]); // CHECK: 127
    Give(b => v.frame.high, d => v.frame.count); PRINT(v.raw[5], v.raw[1]); // CHECK: 255 77
    f.flags.%B1 := 1; f.flags.0 := TRUE; f.text[2] := "€"; PRINT(f.flags, f.text, LEN(f.text), f.text < "b"); // CHECK: 257 a€c 3 TRUE
    p := ADR(f.point.y); p^ := p^ * 2.0; PRINT(f.point.y);  // CHECK: 6.0
    FOR f.count := 1 TO 3 DO n := n + 1; END_FOR; PRINT(f.count, n); // CHECK: 4 9
    Inc(h.frames[2].count); PRINT(h.frames[2].count, h.frames[1].count, h.frames[2].last); // CHECK: 6 5 T#1s
    t.raw := 2; PRINT(t.b, t.b = TRUE, NOT t.b, t.b XOR TRUE, BOOL_TO_INT(t.b), t.b AND TRUE); // CHECK: TRUE TRUE FALSE FALSE 1 TRUE
    Flip(w.0, w.15); PRINT(w);                              // CHECK: 32769
    BytesOfAFrame();
END_FUNCTION

TYPE
    ComData : STRUCT
        head AT %B0 : INT;
        length AT %B2 : USINT := 26;
        flag1 AT %X3.0 : BOOL;
        flag2 AT %X3.5 : BOOL := TRUE;
        odd AT %B5 : LREAL;
        end AT %B25 : BYTE;
    END_STRUCT;
    ComView : STRUCT OVERLAP
        data AT %B0 : ComData;
        raw AT %B0 : ARRAY[0..25] OF BYTE;
    END_STRUCT;
    Pun : STRUCT OVERLAP number AT %B0 : REAL; top AT %B3 : BYTE; sign AT %X3.7 : BOOL; END_STRUCT;
END_TYPE
FUNCTION Double
VAR_IN_OUT value : LREAL; END_VAR
    value := value * 2.0;
END_FUNCTION
FUNCTION BytesOfAFrame
VAR frame : ComData; v : ComView; p : Pun; END_VAR
    PRINT(SIZEOF(ComData), SIZEOF(ComView), SIZEOF(Pun), v.raw[2]); // CHECK: 26 26 4 0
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
