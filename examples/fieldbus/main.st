FUNCTION main : DINT
VAR
    received : ARRAY[0..11] OF BYTE :=
        [16#07, 16#03, 16#00, 16#C0, 16#1D, 16#FE, 16#FF, 16#00, 16#00, 16#48, 16#41, 16#D1];
    frame : Telegram;
END_VAR
    frame.bytes := received;
    PRINT('intact:', IsIntact(frame));
    PRINT('station', frame.status.station, 'running:', frame.status.running, 'tripped:', frame.status.tripped);
    PRINT('position', frame.status.position, 'current', frame.status.current);

    // Writing a bit leaves the rest of its byte alone, and no longer matches the checksum.
    frame.status.tripped := TRUE;
    PRINT('flags', frame.bytes[1], 'intact:', IsIntact(frame));
END_FUNCTION
