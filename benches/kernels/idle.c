#include "twin.h"
void scan(void) {}
