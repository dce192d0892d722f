// RUN: %fault %s --dialect codesys
// Arithmetic counts bytes, a subscript counts elements, and any pointer converts to any other.
FUNCTION Total : DINT
VAR_INPUT values : POINTER TO ARRAY[0..999] OF INT; size : UDINT; END_VAR
VAR i : UDINT; END_VAR
    FOR i := 0 TO size / 2 - 1 DO
        Total := Total + values^[i];
    END_FOR
END_FUNCTION

FUNCTION main
VAR
    values : ARRAY[0..3] OF INT := [10, 20, 16#0102, 40];
    first, cursor : POINTER TO INT;
    octet : REF_TO BYTE;
    long : POINTER TO DWORD;
    address : LWORD;
END_VAR
    first := ADR(values);
    cursor := first + 2;
    PRINT(cursor^, first[3], cursor[-1], cursor - first, cursor > first); // CHECK: 20 40 10 2 TRUE
    octet := first + 4;
    PRINT(octet^, octet[1]); // CHECK: 2 1
    long := octet - 1;
    PRINT(long^ = 16#28010200); // CHECK: TRUE
    address := first;
    cursor := address + 6;
    cursor^ := 2;
    PRINT(Total(ADR(values), SIZEOF(values))); // CHECK: 290
    octet := ADR('abc');
    PRINT(octet[2]); // CHECK: 99
    cursor := 0;
    PRINT(cursor = 0, cursor = NULL); // CHECK: TRUE TRUE
    cursor^ := 1; // CHECK: pointers.st:[[@LINE]]:{{[0-9]+}}: fault: {{.+}}
END_FUNCTION
