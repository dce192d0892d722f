# Structured Text in a CMake project. Load it with find_package(Ferrule).
#
#   ferrule_add_library(<name> SOURCES <file>...
#                       [INCLUDES <file>...] [OPTIONS <option>...])
#
# makes a static library of the sources. What links it gets the runtime too,
# and can include "<name>.h" and "ferrule_rt.h". INCLUDES are files that another
# library compiles (-i), and OPTIONS are those of `ferrule build`.
#
# These variables hold for the whole project:
#
#   FERRULE_EXECUTABLE  The compiler; by default the one beside this file.
#   FERRULE_TARGET      The triple; by default the C compiler's. A Cortex-M
#                       needs it, as one C compiler serves them all.
#   FERRULE_CPU         --cpu
#   FERRULE_FEATURES    --features

# find_package prescribes the names of the Ferrule_ variables.
# cmake-lint: disable=C0103
if(CMAKE_VERSION VERSION_LESS 3.20)
  set(Ferrule_FOUND FALSE)
  set(Ferrule_NOT_FOUND_MESSAGE "Ferrule needs CMake 3.20 or later.")
  return()
endif()

find_program(
  FERRULE_EXECUTABLE ferrule
  HINTS "${CMAKE_CURRENT_LIST_DIR}/../../../bin"
  NO_CMAKE_FIND_ROOT_PATH)
if(NOT FERRULE_EXECUTABLE)
  set(Ferrule_FOUND FALSE)
  set(Ferrule_NOT_FOUND_MESSAGE
      "`ferrule` is not on the path; set FERRULE_EXECUTABLE.")
  return()
endif()

if(NOT CMAKE_C_COMPILER_LOADED)
  enable_language(C)
endif()

cmake_policy(PUSH)
cmake_policy(VERSION 3.20)

# Sets `out` to the options that say which processor the code is for.
function(_ferrule_target_options out)
  set(triple "${FERRULE_TARGET}")
  if(NOT triple AND CMAKE_CROSSCOMPILING)
    set(triple "${CMAKE_C_COMPILER_TARGET}")
    if(NOT triple)
      execute_process(
        COMMAND "${CMAKE_C_COMPILER}" -dumpmachine
        OUTPUT_VARIABLE triple
        OUTPUT_STRIP_TRAILING_WHITESPACE)
    endif()
    if(NOT triple MATCHES "linux|^thumb")
      message(FATAL_ERROR "Set FERRULE_TARGET, as to thumbv7em-none-eabihf.")
    endif()
  endif()
  set(options "")
  if(triple)
    list(APPEND options "--target=${triple}")
  endif()
  if(FERRULE_CPU)
    list(APPEND options "--cpu=${FERRULE_CPU}")
  endif()
  if(FERRULE_FEATURES)
    list(JOIN FERRULE_FEATURES "," features)
    list(APPEND options "--features=${features}")
  endif()
  set(${out} "${options}" PARENT_SCOPE)
endfunction()

# Writes the runtime into the build folder, and makes Ferrule::runtime of it.
function(_ferrule_add_runtime)
  set(folder "${CMAKE_BINARY_DIR}/ferrule-runtime")
  _ferrule_target_options(options)
  execute_process(
    COMMAND "${FERRULE_EXECUTABLE}" runtime ${options} -o "${folder}/new"
            COMMAND_ERROR_IS_FATAL ANY)
  # This keeps the dates of unchanged files, and so spares a rebuild.
  foreach(file libferrule_rt.a ferrule_rt.h)
    configure_file("${folder}/new/${file}" "${folder}/${file}" COPYONLY)
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
                                         "${FERRULE_EXECUTABLE}")

  add_library(Ferrule::runtime STATIC IMPORTED GLOBAL)
  set_target_properties(
    Ferrule::runtime PROPERTIES IMPORTED_LOCATION "${folder}/libferrule_rt.a"
                                INTERFACE_INCLUDE_DIRECTORIES "${folder}")
  target_link_libraries(Ferrule::runtime INTERFACE m)
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_libraries(Ferrule::runtime INTERFACE pthread)
  else()
    target_link_options(Ferrule::runtime INTERFACE "LINKER:--gc-sections")
  endif()
endfunction()

# See the top of this file.
function(ferrule_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;INCLUDES;OPTIONS")
  if(arg_UNPARSED_ARGUMENTS OR NOT arg_SOURCES)
    message(FATAL_ERROR "ferrule_add_library(${name}) needs SOURCES <file>...")
  endif()
  if(NOT TARGET Ferrule::runtime)
    _ferrule_add_runtime()
  endif()

  _ferrule_target_options(arguments)
  list(APPEND arguments
       "$<$<CONFIG:Debug>:-O0>"
       "$<$<CONFIG:Debug,RelWithDebInfo>:-g>"
       "$<$<CONFIG:MinSizeRel>:-Os>"
       ${arg_OPTIONS})
  set(inputs "${FERRULE_EXECUTABLE}")
  foreach(file IN LISTS arg_SOURCES arg_INCLUDES)
    get_filename_component(path "${file}" ABSOLUTE)
    if(IS_DIRECTORY "${path}")
      message(FATAL_ERROR "${file} is a folder: list its files, so that a new "
                          "one causes a rebuild.")
    endif()
    list(APPEND inputs "${path}")
    # Fault messages hold these paths, so they are kept short.
    file(RELATIVE_PATH relative "${CMAKE_CURRENT_SOURCE_DIR}" "${path}")
    string(REGEX REPLACE "^-" "./-" relative "${relative}")
    if(NOT file IN_LIST arg_SOURCES)
      list(APPEND arguments -i)
    endif()
    list(APPEND arguments "${relative}")
  endforeach()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${name}.ferrule/$<CONFIG>")
  add_custom_command(
    OUTPUT "${folder}/${name}.o" "${folder}/${name}.h"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${folder}"
    COMMAND "${FERRULE_EXECUTABLE}" build -c "${arguments}"
            -o "${folder}/${name}.o"
    COMMAND "${FERRULE_EXECUTABLE}" header -w "${arguments}"
            -o "${folder}/${name}.h"
    DEPENDS ${inputs}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "Building Structured Text library ${name}"
    COMMAND_EXPAND_LISTS VERBATIM)

  add_library(${name} STATIC "${folder}/${name}.o" "${folder}/${name}.h")
  set_target_properties(${name} PROPERTIES LINKER_LANGUAGE C)
  target_include_directories(${name} INTERFACE "$<BUILD_INTERFACE:${folder}>")
  # The runtime uses the program, and nothing names its constructors. So the
  # object goes to the linker itself, ahead of every archive.
  target_link_libraries(${name} INTERFACE Ferrule::runtime)
  target_link_options(${name} INTERFACE "${folder}/${name}.o")
endfunction()

cmake_policy(POP)
