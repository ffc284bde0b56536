cmake_minimum_required(VERSION 3.18)
project(client C)

find_package(sm5dbg 0.1 REQUIRED)
add_executable(client client.c)
target_link_libraries(client PRIVATE sm5dbg::sm5dbg)
