// Fills the tank to 1.5 m, and holds it there when the drain opens wider.
FUNCTION main : DINT
VAR CONSTANT
    PERIOD : LREAL := 0.1;
END_VAR
VAR
    controller   : LevelController := (setpoint := 1.5, period := PERIOD);
    plant        : Tank := (drain := 0.004, period := PERIOD);
    second, tick : INT;
END_VAR
    FOR second := 0 TO 200 DO
        IF second = 100 THEN
            PRINT('        the drain opens wider');
            plant.drain := 0.011;
        END_IF;
        IF second MOD 10 = 0 THEN
            PRINT(Padded(second), 's  ', Bar(plant.level), Padded(TO_INT(plant.level * 100.0)), 'cm   valve',
                Padded(TO_INT(controller.valve * 100.0)), '%');
        END_IF;
        FOR tick := 1 TO 10 DO
            controller(level := plant.level);
            plant(valve := controller.valve);
        END_FOR;
    END_FOR;
END_FUNCTION

FUNCTION Padded : STRING[4]
VAR_INPUT number : INT; END_VAR
    Padded := RIGHT(CONCAT('   ', TO_STRING(number)), 4);
END_FUNCTION

// One cell for every 5 cm.
FUNCTION Bar : STRING[120]
VAR_INPUT level : LREAL; END_VAR
VAR cell : INT; END_VAR
    FOR cell := 1 TO 36 DO
        Bar := CONCAT(Bar, SEL(cell <= TO_INT(level * 20.0), '·', '█'));
    END_FOR;
END_FUNCTION
