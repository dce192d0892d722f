(* 128 debounced inputs, each a block instance with an on-delay and an edge: the standard blocks. *)
{external} FUNCTION ferrule_set_clock VAR_INPUT clock : POINTER TO __VOID; END_VAR END_FUNCTION
