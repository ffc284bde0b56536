cmake_minimum_required(VERSION 3.18)
project(sm5dbg VERSION 0.1.0 DESCRIPTION "A debugger for Direct3D Shader Model 4 and 5 bytecode" LANGUAGES C)

option(SM5_STRICT "Make the compiler's warnings errors" OFF)
set(SM5_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release or RelWithDebInfo" FORCE)
endif()

include(TestBigEndian)
test_big_endian(big_endian)
if(big_endian)
  message(FATAL_ERROR "sm5dbg needs a little-endian host")
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
                    $<$<BOOL:${SM5_STRICT}>:-Werror>)
if(SM5_SANITIZE)
  add_compile_options(-fsanitize=${SM5_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SM5_SANITIZE})
endif()

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
find_package(Python3 3.8 REQUIRED COMPONENTS Interpreter)

add_subdirectory(src/core)
add_subdirectory(src/script)
add_subdirectory(src/ui)
add_subdirectory(bench)
add_subdirectory(packaging)

option(BUILD_TESTING "Build the tests" ON)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
