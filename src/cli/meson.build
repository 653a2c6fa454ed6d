cli_sources = files('board_flags.cpp', 'board_update.cpp', 'command.cpp', 'main.cpp',
  'mode_flags.cpp', 'output.cpp', 'parser.cpp', 'terminal.cpp')
subdir('run')
subdir('panels')
subdir('pictures')
subdir('convert')
subdir('bringup')
subdir('inspect')
