/* System calls whose wrappers are missing from some C library, or differ with its version, its off_t
   or its time_t. Making them directly lets one archive serve glibc from 2.17 and musl. */
#include "posix.h"

#ifdef __arm__
#define SYS_MAP SYS_mmap2
#define SYS_STATUS SYS_fstatat64
#else
#define SYS_MAP SYS_mmap
#define SYS_STATUS SYS_newfstatat
#endif

void *ferrule_map(size_t size) {
    long flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK;
    long address = syscall(SYS_MAP, 0L, size, (long)(PROT_READ | PROT_WRITE), flags, -1L, 0L);
    return address == -1 ? NULL : (void *)address;
}

uint64_t ferrule_resource_limit(int resource) {
    uint64_t soft_and_hard[2];
    return syscall(SYS_prlimit64, 0L, (long)resource, NULL, soft_and_hard) ? UINT64_MAX : soft_and_hard[0];
}

bool ferrule_file_status(const char *path, struct stat64 *status) {
    return syscall(SYS_STATUS, (long)AT_FDCWD, path, status, 0L) == 0;
}
