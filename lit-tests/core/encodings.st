// The same program in each encoding, and with each line ending.
// RUN: iconv -f UTF-8 -t UTF-16 %s > %t.utf16.st
// RUN: %ferrule run -O0 %t.utf16.st | FileCheck %s
// RUN: iconv -f UTF-8 -t WINDOWS-1252 %s | tr '\n' '\r' > %t.windows.st
// RUN: %ferrule run -O0 %t.windows.st | FileCheck %s
// RUN: sed -e '1s/^/\xEF\xBB\xBF/' -e 's/$/\r/' %s > %t.marked.st
// RUN: %ferrule run -O0 %t.marked.st | FileCheck %s
FUNCTION main : DINT
    PRINT('größe €', LEN("ä€")); // CHECK: {{^}}größe € 2{{$}}
END_FUNCTION
