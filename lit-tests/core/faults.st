// RUN: %S/../expect-faults %s
TYPE Digit : INT(0..9); Small : SINT(0..100); Item : STRUCT d : Digit; next : REF_TO Item; END_STRUCT; END_TYPE
FUNCTION Take : INT VAR_INPUT d : Digit; END_VAR Take := d; END_FUNCTION
FUNCTION Give VAR_OUTPUT o : INT; END_VAR o := 10; END_FUNCTION
FUNCTION Narrow : Digit VAR_INPUT x : INT; END_VAR
    Narrow := x;                            // FAULT 30: 10 is outside 0..9
END_FUNCTION
FUNCTION Open : INT VAR_IN_OUT a : ARRAY[*, *] OF INT; END_VAR
    Open := a[1, 4];                        // FAULT 31: index 4 is outside 1..3
END_FUNCTION
FUNCTION Touch VAR_IN_OUT x : INT; END_VAR END_FUNCTION
FUNCTION_BLOCK Block VAR_INPUT d : Digit; END_VAR VAR_OUTPUT o : INT := 10; END_VAR END_FUNCTION_BLOCK
FUNCTION main : DINT
VAR
    zero : INT; ten : INT := 10; four : INT := 4; huge : ULINT := 18446744073709551615; far : LINT := 4294967297;
    a : ARRAY[-1..3] OF INT; grid : ARRAY[1..3, 1..3] OF INT; d : Digit; small : Small := 100; item : Item; b : Block;
    s : STRING := 'a€'; w : WSTRING := "😀"; c : CHAR; wc : WCHAR; r : REF_TO INT; timer : REF_TO TON; t : TIME;
    real0 : LREAL; bcd : WORD := 16#1A; us : USINT := 255; blocks : ARRAY[1..3] OF Block; link : REF_TO Item;
END_VAR
    CASE Chosen() OF
    1: ten := ten MOD zero;                 // FAULT 1: zero
    2: huge := huge / INT_TO_ULINT(zero);   // FAULT 2: zero
    3: t := T#1s / zero;                    // FAULT 3: zero
    4: ten := a[huge];                      // FAULT 4: index 18446744073709551615 is outside -1..3
    5: ten := a[far];                       // FAULT 5: index 4294967297 is outside -1..3
    6: grid[1, four] := 1;                  // FAULT 6: index 4 is outside 1..3
    7: a[us] := 1;                          // FAULT 7: index 255 is outside -1..3
    8: d := ten;                            // FAULT 8: 10 is outside 0..9
    9: small := small + small + 56;         // FAULT 9: 256 is outside 0..100
    10: Take(                               // FAULT 10: 10 is outside 0..9
            d := ten);
    11: Give(                               // FAULT 11: 10 is outside 0..9
            o => d);
    12: b(                                  // FAULT 12: 10 is outside 0..9
            d := ten);
    13: b(                                  // FAULT 13: 10 is outside 0..9
            o => item.d);
    14: item.d :=                           // FAULT 14: 10 is outside 0..9
            ten;
    15: c := s[2];                          // FAULT 15: CHAR
    16: wc := w[1];                         // FAULT 16: WCHAR
    17: s[four - 1] := 'x';                 // FAULT 17: 3 is outside 1..2
    18: c := s[zero];                       // FAULT 18: 0 is outside 1..2
    19: Touch(r^);                          // FAULT 19: NULL
    20: timer^(IN := TRUE);                 // FAULT 20: NULL
    21: PRINT(REF(item.next^.d) = NULL);    // FAULT 21: NULL
    22: ten := LREAL_TO_INT(real0 / real0); // FAULT 22: NaN
    23: ten := LREAL_TO_INT(real0 + 32767.5); // FAULT 23: 32767.5
    24: huge := LREAL_TO_ULINT(real0 - 0.6); // FAULT 24: -0.6
    25: far := TRUNC(real0 + 9223372036854775808.0); // FAULT 25: LINT
    26: ten := MUX(four, 1, 2, 3, 4);       // FAULT 26: 4
    27: ten := MUX(zero - 1, 1, 2);         // FAULT 27: -1
    28: PRINT(WORD_BCD_TO_UINT(bcd));       // FAULT 28: BCD
    29: FOR ten := 1 TO 2 BY zero DO END_FOR; // FAULT 29: step
    30: Narrow(ten);
    31: Open(grid);
    32: FOR d := 5 TO ten DO END_FOR;       // FAULT 32: outside 0..9
    33: blocks[four]();                     // FAULT 33: index 4 is outside 1..3
    34: PRINT(USINT_TO_BCD_BYTE(us));       // FAULT 34: 255
    35: PRINT(CONCAT_DATE(2023, 2, 19 + ten)); // FAULT 35: 2023-2-29
    36: PRINT(CONCAT_TOD(20 + four, 0, 0, 0)); // FAULT 36: hour 24
    37: item := (d := ten);                 // FAULT 37: 10 is outside 0..9
    38: zero := 0 * (ten / zero);           // FAULT 38: zero
    39: a[four];                            // WARNING: does nothing // FAULT 39: index 4
    40: b.d := SEL(TRUE, d, ten);           // FAULT 40: 10 is outside 0..9
    41: main := 10 / zero;                  // FAULT 41: zero
    42: ten := LREAL_TO_INT(real0 + 40000.0); // FAULT 42: 40000
    43: c := s[four - 1];                   // FAULT 43: 3 is outside 1..2
    44: link := REF(item); link := link^.next; PRINT(link^.d); // FAULT 44: NULL
    END_CASE;
END_FUNCTION
