render_lib = static_library('render',
  'benchmark.cpp', 'canvas.cpp', 'fault.cpp', 'font.cpp', 'image.cpp', 'kernels.cpp',
  'kernels_scalar.cpp', 'pattern.cpp', 'png.cpp', 'raster.cpp',
  'patterns/geometry.cpp', 'patterns/glass.cpp', 'patterns/levels.cpp', 'patterns/link.cpp',
  override_options: for_speed,
  dependencies: [panel_dep, libpng])
render_dep = declare_dependency(link_with: render_lib, dependencies: panel_dep)
