/* Alone in its file, since every object calls it, whether or not the program scans. */
#include "../core/runtime.h"

ferrule_variable_list *ferrule_added_variables;

void ferrule_add_variables(ferrule_variable_list *list) {
    list->next = ferrule_added_variables;
    ferrule_added_variables = list;
}
