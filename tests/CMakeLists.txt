# Tests are found by name: core/**/test_*.c, lua/*.lua and */test_*.py.
pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(sm5_test_support STATIC ${support})
target_include_directories(sm5_test_support PUBLIC .)
target_compile_definitions(sm5_test_support PUBLIC TESTS_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(sm5_test_support PUBLIC sm5_core sm5_core_settings PkgConfig::cmocka m)

file(GLOB_RECURSE suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
foreach(source ${suites})
  string(REGEX REPLACE "/test_(.*)\\.c$" "/\\1" name ${source})
  string(REPLACE "/" "_" target "test_${name}")
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE sm5_test_support)
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME ${name} COMMAND ${target})
endforeach()

# This suite stands between the core and the allocator.
foreach(function malloc calloc realloc aligned_alloc strdup strndup)
  target_link_options(test_core_base_allocation PRIVATE LINKER:--wrap=${function})
endforeach()

# This stands between the whole program and the allocator, where a sanitizer would want to.
include(CheckFunctionExists)
check_function_exists(__libc_malloc HAS_GNU_ALLOCATOR)
if(HAS_GNU_ALLOCATOR AND NOT SM5_SANITIZE)
  add_library(failing_allocator MODULE allocation/preload.c)
  set_target_properties(failing_allocator PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

# The test of the installation builds this itself. Here it meets the warnings, and gives the linter its flags.
add_library(sm5_client OBJECT install/client/client.c)
target_link_libraries(sm5_client PRIVATE sm5_core)

add_subdirectory(fuzz)

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} lua/[a-z]*.lua)
foreach(source ${scripts})
  string(REGEX REPLACE "\\.lua$" "" name ${source})
  add_test(NAME ${name} COMMAND sm5dbg test --timeout 0 ${CMAKE_CURRENT_SOURCE_DIR}/${source})
endforeach()

file(GLOB programs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
foreach(source ${programs})
  string(REGEX REPLACE "/test_(.*)\\.py$" "/\\1" name ${source})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${source})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
                       "SM5DBG=$<TARGET_FILE:sm5dbg>;PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support")
endforeach()
