# 5.4.4 is the first Lua that can tell whether a finalizer is running.
pkg_search_module(lua REQUIRED IMPORTED_TARGET lua5.4>=5.4.4 lua-5.4>=5.4.4 lua54>=5.4.4 lua>=5.4.4)

# The parts of the module that are written in Lua are compiled in as text.
file(GLOB parts CONFIGURE_DEPENDS module/*.lua)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/parts.c)
add_custom_command(OUTPUT ${embedded} DEPENDS ${parts} embed.cmake VERBATIM
                   COMMAND ${CMAKE_COMMAND} "-DPARTS=${parts}" -DOUTPUT=${embedded}
                           -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)

file(GLOB sources CONFIGURE_DEPENDS module/*.c)
add_library(sm5_lua_objects OBJECT ${sources} ${embedded})
target_include_directories(sm5_lua_objects PRIVATE .. ${lua_INCLUDE_DIRS})
target_link_libraries(sm5_lua_objects PUBLIC sm5_core m)

# For a stock interpreter, which brings Lua's functions itself: a second copy of them would corrupt its state.
add_library(sm5_lua_module MODULE)
target_link_libraries(sm5_lua_module PRIVATE sm5_lua_objects)
target_link_options(sm5_lua_module PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(sm5_lua_module PROPERTIES OUTPUT_NAME sm5dbg PREFIX ""
                                                LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

file(GLOB sources CONFIGURE_DEPENDS *.c runner/*.c)
add_library(sm5_script STATIC ${sources})
target_include_directories(sm5_script PUBLIC ..)
target_link_libraries(sm5_script PUBLIC sm5_core PRIVATE sm5_lua_objects PkgConfig::lua)
