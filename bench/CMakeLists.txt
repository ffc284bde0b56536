add_executable(sm5_scaling scaling.c)
target_compile_definitions(sm5_scaling PRIVATE KERNELS="${CMAKE_CURRENT_SOURCE_DIR}/kernels")
target_link_libraries(sm5_scaling PRIVATE sm5_core)
set_target_properties(sm5_scaling PROPERTIES OUTPUT_NAME scaling RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
