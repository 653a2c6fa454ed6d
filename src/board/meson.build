board_lib = static_library('board', 'wiring.cpp', dependencies: [render_dep])
board_dep = declare_dependency(link_with: board_lib, dependencies: render_dep)
