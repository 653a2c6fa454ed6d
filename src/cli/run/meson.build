cli_sources += files(
  'backlight.cpp', 'connection.cpp', 'panel_from_kernel.cpp',
  'lit_panel.cpp', 'pattern.cpp', 'status.cpp', 'switches.cpp',
  'up.cpp')
