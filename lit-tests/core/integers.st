// RUN: %run %s --allow W0812
FUNCTION Same : SINT VAR_INPUT x : SINT; END_VAR Same := x; END_FUNCTION
FUNCTION Wide : DINT VAR_INPUT x : DINT; END_VAR Wide := x; END_FUNCTION
FUNCTION Size : DINT VAR_INPUT x : ANY_NUM; END_VAR Size := SIZEOF(x); END_FUNCTION
FUNCTION main : DINT
VAR
    s : SINT := 100; us : USINT := 200; i : INT := 30000; ui : UINT := 65535; d : DINT := 2147483647;
    ud : UDINT := 4294967295; l : LINT := 9223372036854775807; ul : ULINT := 18446744073709551615;
    low : SINT := -128; lowest : LINT := -9223372036854775808; minus : LINT := -1; one : USINT := 1;
    wide : LINT; small : INT; r : REAL; lr : LREAL; table : ARRAY[0..400] OF INT;
END_VAR
    // Narrow operands are computed in DINT, and cut when stored or passed.
    PRINT(s + s, us + us, i + i, ui + ui);                  // CHECK: -56 144 -5536 65534
    PRINT((s + s) / 2, (us + us) / 2, (ui + ui) / 2);       // CHECK: 100 200 65535
    PRINT(Same(s + s), Wide(s + s), Wide(one - us));        // CHECK: -56 200 -199
    PRINT(s + s > 127, i * i > 0, one - us < 0, us + us = 400); // CHECK: TRUE TRUE TRUE TRUE
    small := s * s; wide := i * i;
    PRINT(small, wide);                                     // CHECK: 10000 900000000
    wide := ui * ui;
    PRINT(wide);                                            // CHECK: -131071
    wide := d + 1;
    PRINT(wide);                                            // CHECK: -2147483648
    r := i + i; lr := one - us;
    PRINT(r, lr);                                           // CHECK: 60000.0 -199.0
    table[us + us] := 7;
    PRINT(table[400], table[144]);                          // CHECK: 7 0
    CASE us + us OF 144: PRINT('cut'); ELSE PRINT('whole'); END_CASE; // CHECK: whole
    PRINT(INT_TO_DINT(i + i), TO_DINT(i + i), MAX(i + i, i)); // CHECK: -5536 -5536 30000
    PRINT(Wide(-low), -low, ABS(low), Wide(low / -1));      // CHECK: 128 -128 -128 128

    // Overflow wraps.
    PRINT(d + 1, ud + 1, l + 1, ul + 1);                    // CHECK: -2147483648 0 -9223372036854775808 0
    PRINT(lowest / minus, lowest MOD minus, -lowest);       // CHECK: -9223372036854775808 0 -9223372036854775808
    PRINT(DINT#2147483647 + DINT#1, DINT#-2147483648 / DINT#-1); // CHECK: -2147483648 -2147483648
    PRINT(ul / 10, ul MOD 10, ud / 2, ul > 1, ud > d);      // CHECK: 1844674407370955161 5 2147483647 TRUE TRUE
    PRINT(7 / 2, -7 / 2, 7 / -2, 7 MOD -2, -7 MOD 2, -7 MOD -2); // CHECK: 3 -3 -3 1 -1 -1

    // The narrowest type that holds both operands.
    PRINT(Size(s + us), Size(i + ui), Size(d + ud), Size(us + ui), Size(i + r), Size(d + r)); // CHECK: 2 4 8 2 4 8
    PRINT(s + us, i + ui, d + ud, low + ud);                // CHECK: 300 95535 6442450942 4294967167

    // Untyped literals.
    PRINT(Size(1), Size(2147483648), Size(-2147483648), Size(1.0), Size(s + 1), Size(s + 1000)); // CHECK: 4 8 4 8 1 4
    PRINT(s + 1000, i + 100000, d + 5000000000, us + -1, ud + -1); // CHECK: 1100 130000 7147483647 199 4294967294
    PRINT(us > -1, s < 1000, ud = -1, 9223372036854775808); // CHECK: TRUE TRUE FALSE 9223372036854775808
    wide := 2000000000 + 2000000000; ul := 16#FFFF_FFFF_FFFF_FFFF - 1;
    PRINT(wide, ul);                                        // CHECK: 4000000000 18446744073709551614
    r := 7 / 2; lr := 1 / 3 * 3.0;
    PRINT(r, lr);                                           // CHECK: 3.0 0.0
    r := r * 2; small := 3; PRINT(r);                       // CHECK: 6.0
    r := small * 0.5; PRINT(r);                             // CHECK: 1.5
    r := small / 2; PRINT(r);                               // CHECK: 1.0
    lr := small * 0.1; r := small * 0.1; PRINT(lr, r);      // CHECK: 0.30000000000000004 0.3

    // Precedence.
    PRINT(2 + 3 * 4 - 6 / 2, 10 - 3 - 2, 100 / 10 / 5, 2 * 7 MOD 4, - - 3, 2 - -3, +4); // CHECK: 11 5 2 2 3 5 4
    PRINT(-2.0 ** 2, 2.0 ** 3 ** 2, 2.0 * 3.0 ** 2, 2.0 ** -1, -r ** 0); // CHECK: 4.0 64.0 18.0 0.5 1.0
    PRINT(1 < 2 = TRUE, TRUE OR TRUE XOR TRUE, TRUE XOR TRUE AND FALSE, NOT FALSE = TRUE); // CHECK: TRUE TRUE TRUE TRUE
    PRINT(TRUE = 1 < 2, FALSE < TRUE, 1 <> 2 & 2 >= 2);     // CHECK: TRUE TRUE TRUE
    EverydayArithmetic();
END_FUNCTION

FUNCTION EverydayArithmetic
VAR
    a : INT := 30000; b : INT := 30000; small : SINT := 127; d : DINT;
    ticks : UDINT := 4000000000; two : UDINT := 2; minus : DINT := -7;
    lowest : DINT := -2147483648; one : DINT := -1; r : REAL := 1.5; huge : ULINT := 18446744073709551615;
END_VAR
    PRINT((a + b) / 2);                 // CHECK: 30000
    d := a + b;
    PRINT(d);                           // CHECK: 60000
    a := a + b;
    small := small + 1;
    PRINT(a, small);                    // CHECK: -5536 -128
    PRINT(ticks / two, ticks MOD 7);    // CHECK: 2000000000 3
    PRINT(minus / 2, minus MOD 2);      // CHECK: -3 -1
    PRINT(lowest / one, lowest MOD one); // CHECK: -2147483648 0
    PRINT(ticks > minus, huge);         // CHECK: TRUE 18446744073709551615
    PRINT(r * 2, -2.0 ** 2, 2 + 3 * 4); // CHECK: 3.0 4.0 14
    PRINT(TRUE OR FALSE AND FALSE, TRUE XOR TRUE, NOT TRUE & TRUE); // CHECK: TRUE FALSE FALSE
END_FUNCTION
