render_lib = static_library('render', 'image.cpp', 'pattern.cpp', 'png.cpp',
  dependencies: [panel_dep, libpng])
render_dep = declare_dependency(link_with: render_lib, dependencies: panel_dep)
