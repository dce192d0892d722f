(* Statistics of two trend buffers: small functions over ARRAY[*]. *)
FUNCTION Clamp : DINT
VAR_INPUT value, most : DINT; END_VAR
    Clamp := LIMIT(-most, value, most);
END_FUNCTION

FUNCTION Push
VAR_IN_OUT list : ARRAY[*] OF DINT; END_VAR
VAR_INPUT value : DINT; END_VAR
VAR i : DINT; END_VAR
    FOR i := UPPER_BOUND(list, 1) TO LOWER_BOUND(list, 1) + 1 BY -1 DO list[i] := list[i - 1]; END_FOR;
    list[LOWER_BOUND(list, 1)] := value;
END_FUNCTION

FUNCTION Total : DINT
VAR_INPUT list : ARRAY[*] OF DINT; END_VAR
VAR i : DINT; END_VAR
    FOR i := LOWER_BOUND(list, 1) TO UPPER_BOUND(list, 1) DO Total := Total + Clamp(list[i], 1500); END_FOR;
END_FUNCTION

FUNCTION Peak : DINT
VAR_IN_OUT list : ARRAY[*] OF DINT; END_VAR
VAR i : DINT; END_VAR
    Peak := LOWER_BOUND(list, 1);
    FOR i := LOWER_BOUND(list, 1) TO UPPER_BOUND(list, 1) DO
        IF list[i] > list[Peak] THEN Peak := i; END_IF;
    END_FOR;
END_FUNCTION

FUNCTION Distance : DINT
VAR_IN_OUT a, b : ARRAY[*] OF DINT; END_VAR
VAR i : DINT; END_VAR
    FOR i := LOWER_BOUND(a, 1) TO UPPER_BOUND(a, 1) DO Distance := Distance + ABS(a[i] - b[i]); END_FOR;
END_FUNCTION

FUNCTION_BLOCK Kernel
VAR_OUTPUT checksum : UDINT; END_VAR
VAR quick : ARRAY[1..20] OF DINT; slow : ARRAY[1..100] OF DINT; seed : UDINT := 1; END_VAR
    seed := seed * 1664525 + 1013904223;
    Push(quick, UDINT_TO_DINT(seed / 1048576) - 2048);
    Push(slow, Total(quick) / 20);
    checksum := checksum * 31 + DINT_TO_UDINT(Total(slow) + Peak(quick) + Peak(slow) + Distance(quick, slow));
END_FUNCTION_BLOCK
