cli_sources += files(
  'backlight.cpp', 'connection.cpp', 'kernels_panel.cpp',
  'lit_panel.cpp', 'pattern.cpp', 'status.cpp', 'switches.cpp',
  'up.cpp')
