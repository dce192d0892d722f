// RUN: %run %s
TYPE
    Guarded : STRUCT s : STRING[4]; guard : BYTE := 16#AA; w : WSTRING[3]; guard2 : WORD := 16#BBBB; END_STRUCT;
    Forged : STRUCT OVERLAP s AT %B0 : STRING[3]; w AT %B0 : WSTRING[2]; raw AT %B0 : ARRAY[0..7] OF BYTE; END_STRUCT;
    Name : STRING[5] := 'anon';
END_TYPE
FUNCTION Short : STRING[3] VAR_INPUT s : STRING[5]; END_VAR PRINT(s); Short := s; END_FUNCTION
FUNCTION Upper VAR_IN_OUT s : STRING[5]; END_VAR s[1] := 'A'; END_FUNCTION
FUNCTION Umlaut VAR_OUTPUT c : CHAR := 'ä'; END_VAR END_FUNCTION
FUNCTION main : DINT
VAR g : Guarded; s : STRING; w : WSTRING; c : CHAR; wc : WCHAR; f : Forged; n : Name; i : INT; END_VAR
    g.s := 'abc€'; PRINT(g.s); g.s := 'a€b'; PRINT(g.s);    // CHECK: abc
                                                            // CHECK: a€
    s := 'a😀'; g.s := s; w := "ab😀"; g.w := w;
    PRINT(g.s, g.w, g.guard, g.guard2);                     // CHECK: a ab 170 48059
    PRINT(Short('abcdefg'));                                // CHECK: abcde
                                                            // CHECK: abc
    Upper(n); PRINT(n);                                     // CHECK: Anon
    // A character may take more or fewer bytes than the one that it replaces.
    s := 'a€c'; s[2] := 'b'; PRINT(s, LEN(s));              // CHECK: abc 3
    c := 'ü'; s[1] := c; PRINT(s, LEN(s), s[1] = c, s[3]);  // CHECK: übc 3 TRUE c
    g.s := 'abcd'; g.s[1] := c; PRINT(g.s, g.guard);        // CHECK: übc 170
    g.s := 'abcd'; g.s[4] := c; PRINT(g.s, g.guard);        // CHECK: abc 170
    w := "😀😀x"; w[1] := "€"; PRINT(w, LEN(w), w[3]);      // CHECK: €😀x 3 x
    s := 'abc'; s[2] := '$00'; PRINT(s, LEN(s));            // CHECK: a 1
    s := 'ab$00cd'; PRINT(LEN(s), s = 'ab', LEN('ab$00cd'), CONCAT('a$00b', 'c')); // CHECK: 2 TRUE 2 ac
    // A stray byte is one character.
    s := 'a$FF$C3'; PRINT(LEN(s), CHAR_TO_BYTE(s[2]), CHAR_TO_BYTE(s[3]), RIGHT(s, 1) = '$C3'); // CHECK: 3 255 195 TRUE
    s := '$C0$80$ED$A0$80'; PRINT(LEN(s), LEN('$C0$80$ED$A0$80'), LEN("$D800x")); // CHECK: 5 5 2
    g.s := 'abc$FF$FF'; PRINT(LEN(g.s));                    // CHECK: 4
    s := 'abc'; w := "abc";
    PRINT(s < 'abd', s < 'abcd', s > 'ab', s > 'B', '' < s, s < 'ä', s <= s, s <> 'abc '); // CHECK: TRUE TRUE TRUE TRUE TRUE TRUE TRUE TRUE
    PRINT(w < "abd", w > "ab", w < "$0100", "$00FF" < "$0100", w >= "abc"); // CHECK: TRUE TRUE TRUE TRUE TRUE
    c := 'a'; wc := "a";
    PRINT(c < s, c = LEFT(s, 1), c >= 'a' AND c <= 'z', wc < w, c = 'ab'); // CHECK: TRUE TRUE TRUE TRUE FALSE
    s := c; w := wc; PRINT(s, w, CONCAT(c, c, s), CONCAT(wc, w)); // CHECK: a a aaa aa
    c := '$00'; s := c; PRINT(LEN(s));                      // CHECK: 0
    // A string with no terminator ends at its capacity.
    FOR i := 0 TO 7 DO f.raw[i] := 16#41; END_FOR;
    s := f.s; PRINT(f.s, LEN(f.s), s, f.s = 'AAA', LEN(f.w), CONCAT(f.s, f.s), FIND(f.s, 'AAAA')); // CHECK: AAA 3 AAA TRUE 2 AAAAAA 0
    s := 'abc'; Umlaut(c => s[1]); PRINT(s);                // CHECK: äbc
    Encodings();
END_FUNCTION

TYPE
    Narrow : STRUCT OVERLAP text AT %B0 : STRING[4]; raw AT %B0 : ARRAY[0..4] OF BYTE; END_STRUCT;
    Wide : STRUCT OVERLAP text AT %B0 : WSTRING[3]; raw AT %B0 : ARRAY[0..7] OF BYTE; END_STRUCT;
END_TYPE
FUNCTION Encodings
VAR str : STRING[10] := 'ABCD'; ch : CHAR; long : STRING := 'Grüße'; n : Narrow; w : Wide; END_VAR
    ch := str[2];
    str[3] := 'X';
    PRINT(ch, str, LEN(long), long[4], str < 'ABY');        // CHECK: B ABXD 5 ß TRUE
    n.text := long;
    PRINT(n.text, n.raw[2], n.raw[3], n.raw[4]);            // CHECK: Grü 195 188 0
    w.text := "€😀";
    PRINT(LEN(w.text), w.raw[0], w.raw[1], w.raw[2], w.raw[3], w.raw[6]); // CHECK: 2 172 32 61 216 0
END_FUNCTION
