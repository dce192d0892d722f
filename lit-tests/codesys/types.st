// RUN: %run %s --dialect codesys
TYPE Register : UNION whole : WORD; octets : ARRAY[0..1] OF BYTE; END_UNION END_TYPE

{attribute 'qualified_only'}
TYPE Valve : (Shut, Open := 7) SINT := Open; END_TYPE
TYPE Door : (Open, Shut); END_TYPE

{attribute 'pack_mode' := '1'}
TYPE Tight : STRUCT tag : BYTE; value : DINT; check : INT; END_STRUCT END_TYPE
{attribute 'pack_mode' := '2'}
TYPE Even : STRUCT tag : BYTE; value : DINT; check : INT; END_STRUCT END_TYPE

TYPE Point : STRUCT x : INT := 1; END_STRUCT END_TYPE
TYPE Pixel EXTENDS Point : STRUCT shade : INT := 2; END_STRUCT END_TYPE

FUNCTION main
VAR port : Register; inlet : Valve; frame : Tight; dot : Pixel; END_VAR
    port.whole := 16#0102;
    PRINT(port.octets[0], port.octets[1], SIZEOF(port)); // CHECK: 2 1 2
    PRINT(inlet = Valve.Open, TO_INT(inlet), SIZEOF(inlet), TO_INT(Open)); // CHECK: TRUE 7 1 0
    frame.value := -5;
    PRINT(frame.value, SIZEOF(Tight), SIZEOF(Even)); // CHECK: -5 7 8
    PRINT(dot.x, dot.shade); // CHECK: 1 2
    PRINT(SIZEOF(__XWORD) = SIZEOF(POINTER TO BYTE), SIZEOF(STRING(5))); // CHECK: TRUE 6
END_FUNCTION
