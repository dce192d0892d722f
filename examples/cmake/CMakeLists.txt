# The firmware example, built by CMake for this machine or for a Cortex-M4F:
#
#   cmake -G Ninja -B build
#   cmake -G Ninja -B build/m4 --toolchain cortex-m4.cmake
#
# Then `cmake --build build --target run`.
cmake_minimum_required(VERSION 3.21)
project(beacon C)

# The hint is for a checkout; an installed Ferrule needs none.
find_package(Ferrule REQUIRED HINTS ../../cmake NO_CMAKE_FIND_ROOT_PATH)

ferrule_add_library(logic SOURCES ../firmware/beacon.st)

add_executable(beacon ../firmware/board.c)
target_link_libraries(beacon PRIVATE logic)

# A toolchain file's CMAKE_CROSSCOMPILING_EMULATOR runs it.
add_custom_target(run COMMAND beacon USES_TERMINAL COMMENT "Running the beacon")
