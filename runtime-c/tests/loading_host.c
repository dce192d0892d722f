/* Scans a program that it loads with dlopen. */
#include <dlfcn.h>
#include <stdio.h>

#include "../include/ferrule_rt.h"

#define FIND(function) ((__typeof__(&function))dlsym(library, #function))

int main(void) {
    void *library = dlopen("./program.so", RTLD_NOW);
    if (!library) return puts(dlerror());
    *FIND(ferrule_inputs)(NULL) = 21;
    FIND(ferrule_scan)();
    printf("%d\n", *FIND(ferrule_outputs)(NULL));
    return dlclose(library);
}
