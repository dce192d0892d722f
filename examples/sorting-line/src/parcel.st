TYPE
    Lane : (Letters, Standard, Heavy);

    Parcel : STRUCT
        id    : UDINT; // 0 for an empty place on the belt
        grams : DINT;
    END_STRUCT;
END_TYPE
