# A toolchain file for a Cortex-M4F with picolibc, on QEMU's MPS2 board.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR arm)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

set(FERRULE_TARGET thumbv7em-none-eabihf)

set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_C_FLAGS_INIT
    "-mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16 --specs=picolibc.specs")
set(CMAKE_EXE_LINKER_FLAGS_INIT
    "\"-T${CMAKE_CURRENT_LIST_DIR}/../firmware/board.ld\" \
    --oslib=semihost --crt0=hosted")

set(CMAKE_CROSSCOMPILING_EMULATOR
    qemu-system-arm -M mps2-an386 -display none -nic none
    -chardev stdio,id=console -semihosting-config enable=on,chardev=console
    -kernel)
