TYPE
    // What the drive sends: 12 bytes, little-endian, with nothing aligned.
    DriveStatus : STRUCT
        station  AT %B0   : USINT;
        ready    AT %X1.0 : BOOL;
        running  AT %X1.1 : BOOL;
        tripped  AT %X1.7 : BOOL;
        position AT %B3   : DINT; // increments
        current  AT %B7   : REAL; // A
        checksum AT %B11  : BYTE;
    END_STRUCT;

    // The same bytes, as they come off the wire and as they are meant.
    Telegram : STRUCT OVERLAP
        bytes  AT %B0 : ARRAY[0..11] OF BYTE;
        status AT %B0 : DriveStatus;
    END_STRUCT;
END_TYPE

FUNCTION IsIntact : BOOL
VAR_INPUT frame : Telegram; END_VAR
VAR sum : BYTE; i : INT; END_VAR
    FOR i := 0 TO 10 DO
        sum := sum XOR frame.bytes[i];
    END_FOR;
    IsIntact := sum = frame.status.checksum;
END_FUNCTION
