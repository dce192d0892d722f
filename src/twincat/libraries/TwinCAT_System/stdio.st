(* The C library's files, for the other built-in libraries. *)

NAMESPACE Ferrule_C
    {external} FUNCTION fopen : PVOID VAR_INPUT path, mode : PVOID; END_VAR END_FUNCTION
    {external} FUNCTION fclose : DINT VAR_INPUT file : PVOID; END_VAR END_FUNCTION
    {external} FUNCTION fflush : DINT VAR_INPUT file : PVOID; END_VAR END_FUNCTION
    {external} FUNCTION feof : DINT VAR_INPUT file : PVOID; END_VAR END_FUNCTION
    {external} FUNCTION ferror : DINT VAR_INPUT file : PVOID; END_VAR END_FUNCTION
    {external} FUNCTION ftell : __XINT VAR_INPUT file : PVOID; END_VAR END_FUNCTION
    {external} FUNCTION fseek : DINT VAR_INPUT file : PVOID; offset : __XINT; origin : DINT; END_VAR END_FUNCTION
    {external} FUNCTION fgets : PVOID VAR_INPUT line : PVOID; size : DINT; file : PVOID; END_VAR END_FUNCTION
    {external} FUNCTION fread : __UXINT VAR_INPUT data : PVOID; size, count : __UXINT; file : PVOID; END_VAR END_FUNCTION
    {external} FUNCTION fwrite : __UXINT VAR_INPUT data : PVOID; size, count : __UXINT; file : PVOID; END_VAR END_FUNCTION
    {external} FUNCTION remove : DINT VAR_INPUT path : PVOID; END_VAR END_FUNCTION
    {external} FUNCTION rename : DINT VAR_INPUT before, after : PVOID; END_VAR END_FUNCTION
    {external} FUNCTION getchar : DINT END_FUNCTION
END_NAMESPACE
