// RUN: %exits 3 %s --allow W0816
FUNCTION main : INT
    main := 3;
    PRINT('leaving');   // CHECK: leaving
    RETURN;
    main := 4;
END_FUNCTION
