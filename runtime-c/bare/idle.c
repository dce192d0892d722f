#include "bare.h"

WEAK void ferrule_port_idle(int64_t deadline) { (void)deadline; }
