// RUN: %run %s --dialect codesys
{define FAST}
{define BOARD 'rev-b'}
{undefine TRACE}

FUNCTION main
VAR
    {IF defined (FAST)}
    period : TIME := T#1ms;
    {ELSE}
    period : TIME := T#1s;
    {END_IF}
END_VAR
    PRINT(period); // CHECK: T#1ms
    {IF hasvalue (BOARD, 'rev-a')}
        {define TRACE}
        {IF TRUE} this is ? not compiled {ELSE} nor this {END_IF}
        // {END_IF} in a comment, and '{END_IF}' in a string, close nothing.
        PRINT('{END_IF}');
    {ELSIF hasvalue (BOARD, 'rev-b') AND NOT (defined (TRACE) OR FALSE)}
        PRINT('second'); // CHECK: second
    {ELSIF defined (IsLittleEndian)}
        PRINT('third');
    {ELSE}
        PRINT('last');
    {END_IF}
END_FUNCTION
