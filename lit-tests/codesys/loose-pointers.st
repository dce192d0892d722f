// RUN: %run %s --dialect codesys
// What TwinCAT lets a pointer do.

// ADR of a BIT member of a union gives the address of the byte that holds it.
TYPE Cell : UNION flag : BIT; octet : BYTE; END_UNION END_TYPE
FUNCTION adr_of_bit_in_union
VAR box : Cell; one : BYTE := 1; END_VAR
    MEMCPY(ADR(box.flag), ADR(one), 1);
    PRINT(box.flag); // CHECK: TRUE
END_FUNCTION

// Binding a REFERENCE TO input to the first member behind a null pointer reads no memory: the callee sees an invalid reference.
TYPE Crate : STRUCT weight : DINT; END_STRUCT END_TYPE
FUNCTION Usable : BOOL
VAR_INPUT amount : REFERENCE TO DINT; END_VAR
    Usable := __ISVALIDREF(amount);
END_FUNCTION
FUNCTION null_member_as_reference_argument
VAR nowhere : POINTER TO Crate; END_VAR
    PRINT(Usable(nowhere^.weight)); // CHECK: FALSE
END_FUNCTION

// A pointer converts as a number does, also to a string, a real and a time.
FUNCTION pointer_converted_to_other_types
VAR spot : POINTER TO BYTE; moment : DT; span : LTIME; END_VAR
    moment := TO_DT(spot);
    span := TO_LTIME(spot);
    PRINT(TO_STRING(spot), TO_LREAL(spot)); // CHECK: 0 0.0
END_FUNCTION

// PVOID is an unsigned integer on TwinCAT, so it can be a subscript.
FUNCTION pvoid_as_subscript
VAR slot : PVOID := 1; shelf : ARRAY[0..2] OF INT := [4, 5, 6]; END_VAR
    PRINT(shelf[slot]); // CHECK: 5
END_FUNCTION

FUNCTION main
    adr_of_bit_in_union();
    null_member_as_reference_argument();
    pointer_converted_to_other_types();
    pvoid_as_subscript();
END_FUNCTION
