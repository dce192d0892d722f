(* Does nothing. Its firmware is what the others' sizes are counted from. *)
FUNCTION_BLOCK Kernel
VAR_OUTPUT checksum : UDINT; END_VAR
END_FUNCTION_BLOCK
